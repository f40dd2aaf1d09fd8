import type { Chunk, Frame } from "./format.js";
import type { Field, Rows } from "./rows.js";

const COMMA = 0x2c;
const NEWLINE = 0x0a;
/** The longest number, as in -0.0000012345678901234567, and its separator. */
const NUMBER_BYTES = 26;
const REMEMBERED_VALUES = 65_536;

const FORMULA_START = /^\s*[=+\-@]|^[\t\r]/;
const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function quoted(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A leading apostrophe makes a spreadsheet show as text what it would otherwise run. */
function textCell(text: string): string {
  return quoted(FORMULA_START.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text);
}

/** The shortest text that reads back to the same bits. */
function numberCell(value: number): string {
  if (value === 0) return 1 / value < 0 ? "-0" : "0";
  return Number.isNaN(value) ? "" : `${value}`;
}

/** A function from a number column's value, or a category's position, to its cell in ASCII. */
function cellMaker({ categories, repeats }: Field): (value: number) => string {
  if (categories) return (position) => categories[position] ?? "";
  if (!repeats) return numberCell;
  const known = new Map<number, string>();
  return (value) => {
    let cell = value === 0 ? numberCell(value) : known.get(value);
    if (cell === undefined) {
      cell = numberCell(value);
      if (known.size < REMEMBERED_VALUES) known.set(value, cell);
    }
    return cell;
  };
}

export function encoder(fields: readonly Field[]): (rows: Rows) => Chunk {
  const makers = fields.map(cellMaker);
  const widths = fields.map(({ categories = [] }) => Math.max(NUMBER_BYTES, ...categories.map((c) => c.length + 1)));
  let space = Buffer.alloc(0);
  return ({ count, columns }) => {
    const texts = columns.map((column) => (ArrayBuffer.isView(column) ? undefined : column.map(textCell)));
    const most = texts.reduce(
      (sum, cells, i) => sum + (cells ? cells.reduce((all, cell) => all + 3 * cell.length + 1, 0) : count * widths[i]),
      0,
    );
    if (space.length < most) space = Buffer.allocUnsafeSlow(most);
    const out = space;
    let at = 0;
    for (let row = 0; row < count; row++) {
      for (let column = 0; column < columns.length; column++) {
        const cells = texts[column];
        if (cells) at += out.write(cells[row], at);
        else {
          const cell = makers[column](columns[column][row] as number);
          for (let i = 0; i < cell.length; i++) out[at++] = cell.charCodeAt(i);
        }
        out[at++] = COMMA;
      }
      out[at - 1] = NEWLINE;
    }
    return { bytes: new Uint8Array(out.subarray(0, at)) };
  };
}

export function frame(fields: readonly Field[]): Frame {
  const header = fields.map(({ name, carried }) => (carried ? textCell(name) : quoted(name)));
  return { head: Buffer.from(`${header.join(",")}\n`), place() {}, tail: () => new Uint8Array(0) };
}
