import { InputError, type Place } from "../common/errors.js";
import { cellError, cellNumber, isLabel, looksNumeric, type Row, readTable, type Table } from "./table.js";

/** The part of a table that holds its numbers. */
interface Block {
  header?: Row;
  rows: Row[];
  columns: number[];
}

function mostlyLabels(cells: string[]): boolean {
  return cells.filter(isLabel).length > cells.filter(looksNumeric).length;
}

/** Leaves out the header rows, and the columns of words or of nothing. */
function numericBlock({ rows, width }: Table): Block {
  const isHeader = ({ cells }: Row) =>
    cells.some(isLabel) && !cells.slice(Math.min(1, width - 1)).some(looksNumeric) && !looksNumeric(cells[0]);
  const found = rows.findIndex((row) => !isHeader(row));
  const start = found < 0 ? rows.length : found;
  const body = rows.slice(start);
  const columns = Array.from({ length: width }, (_, column) => column).filter((column) => {
    const cells = body.map((row) => row.cells[column]);
    return cells.some((cell) => cell !== "") && !mostlyLabels(cells);
  });
  return { header: rows[start - 1], rows: body, columns };
}

const NAMES_OF_LABELS = /^(|ages?|.*group|.*class|id|index|i|no\.?|#|row|stratum|patch|region|year|label|from)$/i;

/**
 * Whether cells that hold numbers are labels all the same. Being one row or column too many is not enough: a table of
 * the wrong shape would pass. `corner` is the cell that heads them, and `across` the labels of the other side.
 */
function areLabels(cells: string[], corner: string | undefined, across: string[]): boolean {
  if (corner === "") return true;
  if (cells.length < 2 || looksNumeric(corner ?? "")) return false;
  const values = cells.map((cell) => Number.parseFloat(cell));
  if (!values.every((value, i) => Number.isInteger(value) && (i === 0 || value > values[i - 1]))) return false;
  if (cells.some(isLabel) || (corner !== undefined && NAMES_OF_LABELS.test(corner))) return true;
  if (corner !== undefined && isLabel(corner) && cells.join() === across.join()) return true;
  return values[0] === 0 || values.every((value, i) => value === i + 1);
}

/** The block with `height` rows and `width` columns, where numeric labels are all that is too much. */
function fit(block: Block, height: number, width: number): Block | undefined {
  const [extraRows, extraColumns] = [block.rows.length - height, block.columns.length - width];
  if (![0, 1].includes(extraRows) || ![0, 1].includes(extraColumns)) return undefined;
  const header = extraRows ? block.rows[0] : block.header;
  const [rows, columns] = [block.rows.slice(extraRows), block.columns.slice(extraColumns)];
  const top = columns.map((column) => header?.cells[column] ?? "");
  const side = rows.map((row) => row.cells[columns[0] - 1] ?? "");
  const corner = header?.cells[columns[0] - 1];
  if (extraRows && (block.header || !areLabels(top, corner, side))) return undefined;
  if (extraColumns && !areLabels(side, corner, top)) return undefined;
  return { header, rows, columns };
}

/** A matrix whose columns have the rows' labels in another order would be read askew. */
function checkLabelOrder({ format }: Table, { header, rows, columns }: Block): void {
  if (!header || rows.length !== columns.length) return;
  const top = columns.map((column) => header.cells[column]);
  const side = rows.map((row) => row.cells.at(columns[0] - 1) ?? "");
  const odd = top.findIndex((label, i) => label !== side[i]);
  if (odd < 0 || top.toSorted().join() !== side.toSorted().join()) return;
  const problem = `the column "${top[odd]}" stands where the rows have "${side[odd]}".`;
  throw cellError(format, header, columns[odd], problem, "Put the rows and the columns in the same order.");
}

/** A wrong size often comes from one odd row, which then is the thing to report. */
function checkRows({ format, rows }: Table, { columns }: Block): void {
  for (const row of rows.slice(1)) {
    if (/^(totals?|sum|all)\b/i.test(row.cells[0]) && row === rows.at(-1)) {
      throw cellError(format, row, 0, "this looks like a row of totals.", "Remove it.");
    }
    for (const column of columns) cellNumber(format, row, column);
  }
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

function describeSize(height: number, width: number): string {
  return `${count(height, "row")} of ${count(width, "number")}`;
}

/**
 * The numbers of `table("…")`, with the last index running fastest. A vector may be a row or a column. Otherwise the
 * last index is the column, and the others together count the rows.
 */
export function readArray(bytes: Uint8Array, file: string, shape: number[], place: Place): Float64Array {
  const width = shape.at(-1) ?? 1;
  const height = shape.slice(0, -1).reduce((product, size) => product * size, 1);
  const isVector = shape.length === 1;
  const table = readTable(bytes, file, { columns: width === 1 ? undefined : isVector ? "vector" : "several" });
  const numbers = numericBlock(table);
  const block = (isVector ? fit(numbers, width, 1) : undefined) ?? fit(numbers, height, width);
  if (!block) {
    checkRows(table, numbers);
    const { rows, columns } = numbers;
    const found = describeSize(rows.length, columns.length);
    const expected = shape.length > 1 ? describeSize(height, width) : `${count(width, "number")} in one row or column`;
    const swapped = shape.length > 1 && rows.length === width && columns.length === height;
    const mend = swapped
      ? "The first index is the row: swap the indices, or transpose the table."
      : "Match the table to the range of each index. A header row and a column of labels may be added; totals may not.";
    throw new InputError(
      `${file} has ${found}, but ${expected} ${height * width === 1 ? "was" : "were"} expected.`,
      mend,
      place,
    );
  }
  checkLabelOrder(table, block);
  const { rows, columns } = block;
  return Float64Array.from(rows.flatMap((row) => columns.map((column) => cellNumber(table.format, row, column))));
}

/** The columns of time and value. Row names and columns of words beside them are left out. */
function seriesColumns(table: Table, { header, columns }: Block): number[] {
  const rowNames = header?.cells[0] === "" && table.width > 2;
  const all = Array.from({ length: table.width }, (_, column) => column).slice(rowNames ? 1 : 0);
  const numeric = all.filter((column) => columns.includes(column));
  // Dates in the first column must not let the next two pass for time and value.
  const dated = /^\d/.test(table.rows[table.rows.length - 1].cells[all[0]]) && numeric[0] !== all[0];
  const isTime = (column: number) => /^(t|time|day|week|month|year)$/i.test(header?.cells[column] ?? "");
  const chosen = all.length === 2 || (dated && !isTime(numeric[0])) ? all.slice(0, 2) : numeric;
  return isTime(chosen[1]) && !isTime(chosen[0]) && columns.includes(chosen[0]) ? chosen.toReversed() : chosen;
}

/** The points of `series("…")` or `steps("…")`, by rising time. */
export function readSeries(bytes: Uint8Array, file: string, place: Place): { times: number[]; values: number[] } {
  const table = readTable(bytes, file, { columns: "several" });
  const { format } = table;
  const block = numericBlock(table);
  const columns = seriesColumns(table, block);
  if (columns.length !== 2 || block.rows.length === 0) {
    const found = describeSize(block.rows.length, block.columns.length);
    const mend = "Keep two columns: the time, then the value.";
    throw new InputError(`${file} has ${found}, but a series needs rows of 2 numbers.`, mend, place);
  }
  const { rows } = block;
  const times = rows.map((row) => cellNumber(format, row, columns[0]));
  const values = rows.map((row) => cellNumber(format, row, columns[1]));
  const odd = times.findIndex((time, i) => i > 0 && time <= times[i - 1]);
  if (odd < 0) return { times, values };
  const earlier = `row ${rows[odd - 1].line}`;
  const [problem, mend] =
    times[odd] === times[odd - 1]
      ? [
          `the time ${times[odd]} is in ${earlier} too.`,
          "Give each time once. For a jump, use steps() in place of series().",
        ]
      : [`the time ${times[odd]} comes after ${times[odd - 1]} in ${earlier}.`, "Sort the rows by rising time."];
  throw cellError(format, rows[odd], columns[0], problem, mend);
}
