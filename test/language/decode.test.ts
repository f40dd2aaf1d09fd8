import fc from "fast-check";
import { expect, it } from "vitest";
import { decodeChunks, decodeText, encodingNote } from "../../src/language/decode.js";
import { refusal } from "./helpers.js";

const TEXT = "β = 2×𝜇 − 1\nx = 5\n";
const ENCODINGS: [string, (text: string) => Buffer][] = [
  ["UTF-8", (text) => Buffer.from(text)],
  ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16LE", (text) => Buffer.from(text, "utf16le")],
  ["UTF-16LE with a mark", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16BE", (text) => Buffer.from(text, "utf16le").swap16()],
  ["UTF-16BE with a mark", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
];

it.each(ENCODINGS)("reads %s with any line end, in chunks of any size", (_, encode) => {
  const property = fc.property(fc.constantFrom("\n", "\r\n", "\r"), fc.integer({ min: 20, max: 6000 }), (end, size) => {
    const bytes = encode(TEXT.repeat(600).replaceAll("\n", end));
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
      bytes.subarray(i * size, (i + 1) * size),
    );
    expect([...decodeChunks(chunks, "f")].join("")).toBe(TEXT.repeat(600));
    expect(encodingNote(bytes, "f")).toBeUndefined();
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it("reads Windows-1252, and says so where more than a comment depends on it", () => {
  const bytes = Buffer.from("x = 2\xd7\xb5\ny = 1 \x96 I\xb2", "latin1");
  expect(decodeText(bytes, "f")).toBe("x = 2×µ\ny = 1 – I²");
  expect(encodingNote(bytes, "f")).toContain("Windows-1252");
});

it("keeps the UTF-8 of a file that has a comment in a code page", () => {
  const bytes = Buffer.concat([Buffer.from("β = 1\n"), Buffer.from("# caf\xe9", "latin1")]);
  expect(decodeText(bytes, "f")).toBe("β = 1\n# café");
  expect(encodingNote(bytes, "f")).toBeUndefined();
});

it.each([
  ["PK\x03\x04", "workbook"],
  ["%PDF-1.7", "PDF"],
  ["some bytes\0\0 of a program", "not a text file"],
])("names what %j is", (start, words) => {
  expect(refusal(() => decodeText(Buffer.from(start), "f")).message).toContain(words);
});
