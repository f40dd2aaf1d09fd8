import { setImmediate as breathe } from "node:timers/promises";
import { InputError } from "../common/errors.js";
import { cellError, cellNumber, fileChunks, type Row, streamTable, type TableFormat } from "../language/table.js";
import type { Model } from "../model/model.js";
import { readHeader, type TableHeader } from "./table-columns.js";
import { appendPage, closeSpool, openSpool, PAGE_ROWS, type Spool } from "./table-spool.js";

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

function addPage(spool: Spool, rows: Row[], header: TableHeader, format: TableFormat, extremes: Extreme[]): void {
  const numbers = header.inputs.map(() => new Float64Array(rows.length));
  rows.forEach((row, at) => {
    header.inputs.forEach(({ position }, i) => {
      const value = cellNumber(format, row, position);
      numbers[i][at] = value;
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

/** Reads and checks a whole table in flat memory, so that a bad cell is found before any work is done. */
export async function readPointTable(model: Model, path: string): Promise<PointTable> {
  if (typeof path !== "string") throw new InputError("The option table must be the path of a file.");
  const { format, rows } = streamTable(fileChunks(path), path);
  let spool: Spool | undefined;
  try {
    const header = readHeader(model, rows.next().value, format);
    spool = openSpool(header.inputs.length, header.carried.length);
    const extremes: Extreme[] = [];
    const page: Row[] = [];
    for (const row of rows) {
      if (page.push(row) < PAGE_ROWS) continue;
      addPage(spool, page.splice(0), header, format, extremes);
      await breathe();
    }
    if (page.length > 0) addPage(spool, page, header, format, extremes);
    if (spool.count === 0) throw new InputError(`${path} has a header but no rows.`, "Add one row for each point.");
    const [names, carried] = [header.inputs, header.carried].map((columns) => columns.map(({ name }) => name));
    return { spool, names, carried, extremeRows: extremes.map(({ row }) => row), notes: header.notes };
  } catch (error) {
    rows.return(undefined);
    if (spool) closeSpool(spool);
    throw error;
  }
}
