import { InputError, type Place } from "../common/errors.js";
import { plainSigns, scaled } from "./numbers.js";
import { type Delimiter, type Row, rowPlace, scanCells } from "./table-rows.js";

/** How a file writes its table. Plain data, so it can be sent to a worker. */
export interface TableFormat {
  file: string;
  delimiter: Delimiter;
  /** The decimal mark that settles `1,234` and `1.234`; `unknown` where the file does not tell. */
  decimal: "." | "," | "unknown";
}

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const DECIMAL = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))(?:e([+-]?\d+))?\s?(%)?$/i;
const THREE_DIGITS_AFTER_MARK = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,'’_\s])(\d{2,3}\1)*\d{3}((?!\1)[.,]\d+)?$/;
const MISSING = /^(|-|\.|\?|na|n\/a|nan|null|none|[+-]?inf(inity)?|#[a-z/0]+[!?]?)$/i;
const DATE = /^\d{1,4}([-/.])(\d{1,2}|[a-z]{3})\1\d{1,4}|^\d{4}-W?\d\d$/i;

/** Without what spreadsheets put around a number (`="1"`, `'1`), and with an ASCII minus. */
function bare(cell: string): string {
  return plainSigns(cell)
    .replace(/\p{Cf}|\s#.*/gu, "")
    .replace(/^="(.*)"$|^'([^']*)'?$/, "$1$2")
    .trim();
}

/** True for any spelling of a number, also one that `cellNumber` refuses as ambiguous. */
export function looksNumeric(cell: string): boolean {
  if (PLAIN.test(cell)) return true;
  const text = bare(cell);
  return (DECIMAL.test(text) && !text.endsWith(",")) || GROUPED.test(text);
}

/** True for a name or a label: neither a number nor a sign for a missing one. */
export function isLabel(cell: string): boolean {
  return !MISSING.test(cell) && !looksNumeric(cell);
}

export function decimalMark(rows: Row[], delimiter: Delimiter): TableFormat["decimal"] {
  const seen = new Set<string>();
  for (const { cells } of rows) {
    for (const cell of cells) {
      const text = bare(cell);
      if (DECIMAL.test(text) && !THREE_DIGITS_AFTER_MARK.test(text)) seen.add(/[.,](?=\d)/.exec(text)?.[0] ?? "");
    }
  }
  if (seen.has(",")) return seen.has(".") ? "unknown" : ",";
  return seen.has(".") || delimiter !== ";" ? "." : "unknown";
}

/** An error about one cell. `column` counts from 0. */
export function cellError(format: TableFormat, row: Row, column: number, problem: string, mend?: string): InputError {
  const cell = scanCells(row.text, format.delimiter)?.[column] ?? { start: row.text.length, end: row.text.length };
  const place: Place = { ...rowPlace(format.file, row), column: cell.start + 1, length: cell.end - cell.start };
  return new InputError(`Row ${row.line}, column ${column + 1}: ${problem}`, mend, place);
}

function whyNoNumber(text: string): [problem: string, mend: string] {
  const shown = `"${text.slice(0, 40)}"`;
  if (text === "") return ["the cell is empty.", "Fill in a number, or remove the row."];
  if (GROUPED.test(text)) return [`${shown} has thousands separators.`, "Write the number without them."];
  if (DATE.test(text)) {
    return [`${shown} is a date, not a number.`, "Give times as numbers in the model's unit, such as days from t = 0."];
  }
  return [`${shown} is not a number.`, "Write a plain number, such as 0.25, 1e-3 or 5%."];
}

/** The number in a cell, or an InputError with its row and column. `column` counts from 0. */
export function cellNumber(format: TableFormat, row: Row, column: number): number {
  const cell = row.cells[column] ?? "";
  const plain = PLAIN.test(cell);
  const text = plain ? cell : bare(cell);
  const refuse = (problem: string, mend: string) => cellError(format, row, column, problem, mend);

  const mark = plain && format.decimal === "." ? undefined : THREE_DIGITS_AFTER_MARK.exec(text)?.[1];
  if (mark && mark !== format.decimal) {
    const [whole, fraction] = [text.replace(mark, ""), `${text.replace(mark, ".")}0`];
    throw refuse(`"${text}" could mean ${whole} or ${Number(fraction)}.`, `Write ${whole} or ${fraction}.`);
  }
  if (text.length === 3 && /^0\d\d/.test(text) && ", ".includes(format.delimiter)) {
    const before = row.cells[column - 1] ?? "";
    if (/^-?\d{1,3}$/.test(before)) {
      const joined = `"${before}${format.delimiter}${text}"`;
      throw refuse(`${joined} looks like one number that was split in two.`, "Write it without thousands separators.");
    }
  }
  const parts = plain ? undefined : DECIMAL.exec(text);
  if (parts === null) throw refuse(...whyNoNumber(text));
  const value = parts ? scaled(parts[1].replace(",", "."), Number(parts[2] ?? 0) - (parts[3] ? 2 : 0)) : Number(text);
  if (!Number.isFinite(value)) throw refuse(`${text.slice(0, 40)} is too large.`, "Numbers end near 1.8e308.");
  return value;
}
