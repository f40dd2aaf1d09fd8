import { writeAscii, writeDecimal } from "./decimal.js";
import { DecimalMemo } from "./decimal-memo.js";
import type { Chunk, Frame } from "./format.js";
import type { Field, Rows } from "./rows.js";

const COMMA = 0x2c;
const NEWLINE = 0x0a;
/** The longest number, as in -0.0000012345678901234567, and its separator. */
const NUMBER_BYTES = 26;

const FORMULA_START = /^\s*[=+\-@]|^[\t\r]/;
const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function quoted(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A leading apostrophe makes a spreadsheet show as text what it would otherwise run. */
function textCell(text: string): string {
  return quoted(FORMULA_START.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text);
}

/** How one column is written: as its cells, as its categories, or as numbers. */
interface Source {
  cells: readonly string[] | undefined;
  categories: readonly string[] | undefined;
  memo: DecimalMemo | undefined;
}

function writeRows(space: Buffer, count: number, columns: Rows["columns"], sources: readonly Source[]): number {
  const out = new DataView(space.buffer, space.byteOffset, space.length);
  let at = 0;
  for (let row = 0; row < count; row++) {
    for (let column = 0; column < columns.length; column++) {
      const { cells, categories, memo } = sources[column];
      const values = columns[column] as Float64Array;
      if (cells) at += space.write(cells[row], at);
      else if (categories) at = writeAscii(categories[columns[column][row] as number] ?? "", out, at);
      else if (!Number.isNaN(values[row]))
        at = memo ? memo.write(values, row, out, at) : writeDecimal(values, row, out, at);
      out.setUint8(at++, COMMA);
    }
    out.setUint8(at - 1, NEWLINE);
  }
  return at;
}

export function encoder(fields: readonly Field[]): (rows: Rows) => Chunk {
  const memos = fields.map(({ repeats }) => (repeats ? new DecimalMemo() : undefined));
  const widths = fields.map(({ categories = [] }) => Math.max(NUMBER_BYTES, ...categories.map((c) => c.length + 1)));
  let space = Buffer.alloc(0);
  return ({ count, columns }) => {
    const texts = columns.map((column) => (ArrayBuffer.isView(column) ? undefined : column.map(textCell)));
    const most = texts.reduce(
      (sum, cells, i) => sum + (cells ? cells.reduce((all, cell) => all + 3 * cell.length + 1, 0) : count * widths[i]),
      0,
    );
    if (space.length < most) space = Buffer.allocUnsafeSlow(most);
    const sources = fields.map(({ categories }, i) => ({ cells: texts[i], categories, memo: memos[i] }));
    const end = writeRows(space, count, columns, sources);
    return { bytes: new Uint8Array(space.subarray(0, end)) };
  };
}

export function frame(fields: readonly Field[]): Frame {
  const header = fields.map(({ name, carried }) => (carried ? textCell(name) : quoted(name)));
  return { head: Buffer.from(`${header.join(",")}\n`), place() {}, tail: () => new Uint8Array(0) };
}
