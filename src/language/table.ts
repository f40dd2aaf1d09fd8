import { closeSync, openSync, readSync } from "node:fs";
import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { decodeChunks, type OnAssumed } from "./decode.js";
import { cellError, decimalMark, type TableFormat } from "./table-cells.js";
import { declaredDelimiter, findDelimiter } from "./table-delimiter.js";
import { extent, trimTitles } from "./table-header.js";
import { type Row, splitLines, splitRows } from "./table-rows.js";

export { cellError, cellNumber, isLabel, looksNumeric, type TableFormat } from "./table-cells.js";
export type { Row } from "./table-rows.js";

/**
 * A table without its titles, comments and empty rows. There is at least one row; the first is the header, if the file
 * has one. Every row has `width` cells, and an unnamed column has "" in the header. `cellNumber` reads a cell.
 */
export interface Table<Rows extends Iterable<Row> = Row[]> {
  format: TableFormat;
  width: number;
  rows: Rows;
}

export interface TableOptions {
  /** What the caller expects, which settles whether `0,5` is two cells. A vector is one row or one column. */
  columns?: "several" | "vector";
  onAssumed?: OnAssumed;
}

/** The format is decided on this many lines, so that memory stays flat. */
const HEAD_LENGTH = 1000;
const CHUNK_BYTES = 2 ** 18;

/** The next items, until their sizes add up to `budget`. */
function take<T>(source: Iterator<T>, budget: number, sizeOf: (item: T) => number): T[] {
  const taken: T[] = [];
  for (let left = budget; left > 0; ) {
    const next = source.next();
    if (next.done) break;
    taken.push(next.value);
    left -= sizeOf(next.value);
  }
  return taken;
}

/** Very long lines count as several, which keeps the head of a file small. */
function sizeInLines(text: string): number {
  return Math.max(1, text.length / 1000);
}

function* chain<T>(head: T[], rest: Generator<T>): Generator<T> {
  try {
    yield* head;
    yield* rest;
  } finally {
    rest.return(undefined);
  }
}

function* evenRows(rows: Iterable<Row>, format: TableFormat, width: number): Generator<Row> {
  for (const row of rows) {
    if (row.cells.length > width && extent(row) > width) {
      const mend =
        format.delimiter === ","
          ? "Give every row the same columns. A decimal comma or a thousands separator splits a number in two."
          : "Give every row the same columns.";
      throw cellError(format, row, width, `this row has ${extent(row)} cells, but the table has ${width}.`, mend);
    }
    while (row.cells.length < width) row.cells.push("");
    row.cells.length = width;
    yield row;
  }
}

/** Reads a table of any size in flat memory, as in `streamTable(fileChunks(path), path)`. Its rows can be read once. */
export function streamTable(
  chunks: Iterable<Uint8Array>,
  file: string,
  { columns, onAssumed }: TableOptions = {},
): Table<Generator<Row>> {
  const lines = splitLines(decodeChunks(chunks, file, onAssumed), file);
  const firstLines = take(lines, HEAD_LENGTH, sizeInLines);
  const declared = declaredDelimiter(firstLines[0]);
  if (declared) firstLines[0] = "";
  const inOneRow = columns === "vector" && firstLines.filter((line) => /^[^\p{L}#]*\d/u.test(line)).length === 1;
  const severalColumns = columns === "several" || inOneRow;
  const delimiter = declared ?? findDelimiter(firstLines, file, severalColumns);
  const rows = splitRows(chain(firstLines, lines), delimiter, file);
  const firstRows = take(rows, HEAD_LENGTH, (row) => sizeInLines(row.text));
  if (firstRows.length === 0) throw new InputError(`${file} is empty.`, "It should hold a table of numbers.");
  const { rows: head, width } = trimTitles(firstRows, firstLines, delimiter, severalColumns);
  const format = { file, delimiter, decimal: decimalMark(head, delimiter) };
  return { format, width, rows: evenRows(chain(head, rows), format, width) };
}

/** Reads a whole table. */
export function readTable(bytes: Uint8Array, file: string, options?: TableOptions): Table {
  if (bytes.length > LIMITS.dataFileBytes) {
    throw new InputError(`${file} is larger than ${LIMITS.dataFileBytes / 2 ** 20} MB, the limit for a data file.`);
  }
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, i) =>
    bytes.subarray(i * CHUNK_BYTES, (i + 1) * CHUNK_BYTES),
  );
  const table = streamTable(chunks, file, options);
  const rows = take(table.rows, LIMITS.dataFileCells + 1, () => table.width);
  if (rows.length * table.width > LIMITS.dataFileCells) {
    throw new InputError(`${file} has more than ${LIMITS.dataFileCells} cells, the limit for a data file.`);
  }
  return { ...table, rows };
}

/** The bytes of a file, piece by piece. */
export function* fileChunks(path: string): Generator<Uint8Array> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(descriptor, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = code === "ENOENT" ? "there is no such file" : code === "EISDIR" ? "it is a folder" : message;
    throw new InputError(`Cannot read ${path}: ${reason}.`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
