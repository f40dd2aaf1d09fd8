import { setImmediate as breathe } from "node:timers/promises";
import { InputError } from "../common/errors.js";
import { codePageNote } from "../language/decode.js";
import { cellError, cellNumber, fileChunks, type Row, streamTable, type TableFormat } from "../language/table.js";
import type { Model } from "../model/model.js";
import { readHeader, type TableHeader } from "./table-columns.js";
import { appendPage, closeSpool, openSpool, PAGE_ROWS, type Spool } from "./table-spool.js";
import { judgeLastRow } from "./table-total.js";

/** The points of a `--table`. Close its spool after use. */
export interface PointTable {
  spool: Spool;
  /** The parameters that it gives, and the columns that are only carried along. */
  names: string[];
  carried: string[];
  /** The rows at which some parameter is least or greatest. */
  extremeRows: number[];
  notes: string[];
}

/** A number that loses nothing by being stored as one, unlike 007 or an id of 20 digits. */
const CARRIED_NUMBER = /^-?(0|[1-9]\d{0,14})([.,]\d+)?(e[+-]?[012]?\d{1,2})?$/i;

function isCarriedNumber(cell: string, { decimal }: TableFormat): boolean {
  if (cell === "") return true;
  const mark = CARRIED_NUMBER.exec(cell)?.slice(2, 3).join("");
  // In "1,234" the mark may part thousands, unless the file shows it to be the decimal one.
  return mark !== undefined && (mark === "" || mark[0] === decimal || (mark[0] === "." && mark.length !== 4));
}

interface Extreme {
  value: number;
  row: number;
}

/** What is known of the parameter columns so far. */
interface Seen {
  /** The least and then the greatest value of each. */
  extremes: Extreme[];
  sums: number[];
}

function addPage(spool: Spool, rows: Row[], header: TableHeader, format: TableFormat, seen: Seen): void {
  const { extremes, sums } = seen;
  const numbers = header.inputs.map(() => new Float64Array(rows.length));
  rows.forEach((row, at) => {
    header.inputs.forEach(({ position }, i) => {
      const value = cellNumber(format, row, position);
      numbers[i][at] = value;
      sums[i] += value;
      if (!(value >= extremes[2 * i]?.value)) extremes[2 * i] = { value, row: spool.count + at };
      if (!(value <= extremes[2 * i + 1]?.value)) extremes[2 * i + 1] = { value, row: spool.count + at };
    });
    const stray = header.unnamed.find((position) => row.cells[position] !== "");
    if (stray !== undefined) throw cellError(format, row, stray, "this column has no name.", "Name it, or remove it.");
  });
  const texts = header.carried.map(({ position }) => rows.map(({ cells }) => cells[position]));
  texts.forEach((cells, i) => {
    spool.isNumeric[i] &&= cells.every((cell) => isCarriedNumber(cell, format));
  });
  appendPage(spool, numbers, texts);
}

/** Takes a row of totals off the end of the last page. Gives the note on it, if there is one. */
function dropTotal(page: Row[], { inputs }: TableHeader, format: TableFormat, { sums }: Seen): string[] {
  const above = page.slice(0, -1);
  const sumOf = (input: number) =>
    above.reduce((sum, row) => sum + cellNumber(format, row, inputs[input].position), sums[input]);
  const { isTotal, note } = judgeLastRow(page[page.length - 1], inputs, sumOf, format);
  if (isTotal) page.pop();
  return note === undefined ? [] : [note];
}

/** Reads and checks a whole table in flat memory, so that a bad cell is found before any work is done. */
export async function readPointTable(model: Model, path: string): Promise<PointTable> {
  if (typeof path !== "string") throw new InputError("The option table must be the path of a file.");
  let encodingNote: string | undefined;
  const onAssumed = (text: string) => {
    encodingNote ??= codePageNote(text, path);
  };
  const { format, rows } = streamTable(fileChunks(path), path, { onAssumed });
  let spool: Spool | undefined;
  try {
    const header = readHeader(model, rows.next().value, format);
    spool = openSpool(header.inputs.length, header.carried.length);
    const seen: Seen = { extremes: [], sums: header.inputs.map(() => 0) };
    const page: Row[] = [];
    for (const row of rows) {
      // One row is held back, as the last may be a total.
      if (page.push(row) <= PAGE_ROWS) continue;
      addPage(spool, page.splice(0, PAGE_ROWS), header, format, seen);
      await breathe();
    }
    const totalNotes = spool.count + page.length > 1 ? dropTotal(page, header, format, seen) : [];
    if (page.length > 0) addPage(spool, page, header, format, seen);
    if (spool.count === 0) throw new InputError(`${path} has a header but no rows.`, "Add one row for each point.");
    const [names, carried] = [header.inputs, header.carried].map((columns) => columns.map(({ name }) => name));
    const extremeRows = seen.extremes.map(({ row }) => row);
    // Only carried text can come out wrong: a name that is misread is carried too, and a number is refused.
    const textNotes = encodingNote && carried.length > 0 ? [encodingNote] : [];
    return { spool, names, carried, extremeRows, notes: [...header.notes, ...totalNotes, ...textNotes] };
  } catch (error) {
    rows.return(undefined);
    if (spool) closeSpool(spool);
    throw error;
  }
}
