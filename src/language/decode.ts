import { isUtf8 } from "node:buffer";
import { InputError } from "../common/errors.js";

/** Files that people take for text, by their first bytes in hex. */
const NOT_TEXT: [signature: string, what: string][] = [
  ["504b0304", "a workbook, a Word document or a zip archive"],
  ["d0cf11e0", "an Excel or Word file"],
  ["255044462d", "a PDF"],
  ["7b5c727466", "a rich text (RTF) document"],
  ["1f8b", "a gzip archive"],
  ["5041523115", "a Parquet file"],
  ["fffe0000", "UTF-32 text"],
  ["0000feff", "UTF-32 text"],
];
const SAVE_AS_TEXT = 'Save it as plain text in UTF-8 (in a spreadsheet: "CSV UTF-8").';
const SNIFFED_BYTES = 4096;

function utf16Kind(head: Buffer): "utf-16le" | "utf-16be" | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  // Without a mark, the high bytes of ASCII characters tell.
  const zeros = [0, 0];
  const sample = head.subarray(0, SNIFFED_BYTES);
  for (let i = 0; i < sample.length; i++) if (sample[i] === 0) zeros[i % 2]++;
  if (Math.max(...zeros) < sample.length / 8 || Math.min(...zeros) * 4 >= Math.max(...zeros)) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** Hears each stretch of text whose code page had to be assumed. */
export type OnAssumed = (text: string) => void;

/** Line by line, since an editor may have added a line in its code page to a file in UTF-8. */
function decodeEightBit(bytes: Buffer, onAssumed?: OnAssumed): string {
  if (isUtf8(bytes)) return bytes.toString("utf8");
  const windows = new TextDecoder("windows-1252");
  return bytes.toString("latin1").replace(/[\x80-\xff][^\n\r]*/g, (rest) => {
    const line = Buffer.from(rest, "latin1");
    // "×µ" happens to be valid UTF-8.
    if (isUtf8(line) && !rest.includes("×")) return line.toString("utf8");
    // Unless it streams, Node 20 takes Windows-1252 for Latin-1, which has no dashes.
    const text = windows.decode(line, { stream: true });
    onAssumed?.(text);
    return text;
  });
}

/** Cuts chunks anew so that no character is split, and the first piece is long enough to tell the encoding. */
function* wholeCharacters(chunks: Iterable<Uint8Array>): Generator<Buffer> {
  let held = Buffer.alloc(0);
  for (const chunk of chunks) {
    if (held.length > SNIFFED_BYTES) {
      let cut = held.length;
      while (cut > held.length - SNIFFED_BYTES && held[cut - 1] >= 0x80) cut--;
      yield held.subarray(0, cut);
      held = held.subarray(cut);
    }
    held = Buffer.concat([held, chunk]);
  }
  yield held;
}

function decoderFor(head: Buffer, file: string, onAssumed?: OnAssumed): (piece: Buffer) => string {
  const start = head.subarray(0, 8).toString("hex");
  const known = NOT_TEXT.find(([signature]) => start.startsWith(signature));
  if (known) throw new InputError(`${file} is ${known[1]}, which cannot be read.`, SAVE_AS_TEXT);
  const kind = utf16Kind(head);
  if (!kind) return (piece) => decodeEightBit(piece, onAssumed);
  const decoder = new TextDecoder(kind);
  return (piece) => decoder.decode(piece, { stream: true });
}

/** The text of a file that comes in chunks, as `decodeText` gives it. */
export function* decodeChunks(chunks: Iterable<Uint8Array>, file: string, onAssumed?: OnAssumed): Generator<string> {
  let decode: ((piece: Buffer) => string) | undefined;
  let afterReturn = false;
  for (const piece of wholeCharacters(chunks)) {
    decode ??= decoderFor(piece, file, onAssumed);
    const text = decode(piece);
    if (text.includes("\0")) throw new InputError(`${file} is not a text file: it holds zero bytes.`, SAVE_AS_TEXT);
    yield plainLines(afterReturn && text.startsWith("\n") ? text.slice(1) : text);
    afterReturn = text.endsWith("\r");
  }
}

/** Text with `\n` for every kind of line end, and without byte-order marks or the end-of-file mark of DOS. */
export function plainLines(text: string): string {
  return text
    .replace(/\r\n?|[\u0085\u2028\u2029]/g, "\n")
    .replace(/\ufeff/g, "")
    .replaceAll("\x1a", "");
}

/** Reads UTF-8, UTF-16 with or without a byte-order mark, and else Windows-1252. Lines end in `\n`. */
export function decodeText(bytes: Uint8Array, file: string): string {
  return [...decodeChunks([bytes], file)].join("");
}

/** The note on text whose code page was assumed, unless that made no visible difference. */
export function codePageNote(text: string, file: string): string | undefined {
  const assumed = /[^\p{ASCII}\s]/u.exec(text);
  if (!assumed) return undefined;
  return `${file} is not UTF-8 and was read as Windows-1252. If "${assumed[0]}" is not what you wrote, save it as UTF-8.`;
}

/** The same for a model file, where more than comments depend on the code page. */
export function encodingNote(bytes: Uint8Array, file: string): string | undefined {
  if (isUtf8(bytes) || utf16Kind(Buffer.from(bytes))) return undefined;
  const code = Buffer.from(Buffer.from(bytes).toString("latin1").replace(/#.*/g, ""), "latin1");
  return isUtf8(code) ? undefined : codePageNote(decodeEightBit(code), file);
}
