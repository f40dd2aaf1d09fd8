import { isLabel, looksNumeric } from "./table-cells.js";
import { type Delimiter, isComment, type Row, splitCells } from "./table-rows.js";

const MOST_TITLE_ROWS = 30;

/** The number of cells up to the last that holds anything. */
export function extent({ cells }: Row): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

function filled({ cells }: Row): string[] {
  return cells.filter((cell) => cell !== "");
}

/** The commonest extent of the rows with numbers; the later row wins a tie, since titles come first. */
function usualWidth(rows: Row[]): number {
  const numeric = rows.filter((row) => row.cells.some(looksNumeric));
  const counts = new Map<number, number>();
  let usual = 0;
  for (const width of (numeric.length > 0 ? numeric : rows).map(extent)) {
    counts.set(width, (counts.get(width) ?? 0) + 1);
    if ((counts.get(width) ?? 0) >= (counts.get(usual) ?? 0)) usual = width;
  }
  return usual;
}

function allNames(row: Row): boolean {
  return filled(row).every((cell) => /^\p{L}\S*$/u.test(cell));
}

/** Whether a row could be a title: it starts with a word, and does not fill the table's width or stands apart. */
function mayBeTitle(row: Row, next: Row, width: number): boolean {
  if (!isLabel(filled(row)[0])) return false;
  if (extent(row) !== width || isAlone(row)) return true;
  return isHeader(next, width) && (next.line > row.line + 1 || (allNames(next) && !allNames(row)));
}

function isAlone(row: Row): boolean {
  return extent(row) === 1;
}

function isHeader(row: Row, width: number): boolean {
  return !row.cells.some(looksNumeric) && extent(row) >= width - 1;
}

/** Whether it surely is one, since it can be neither a short header nor a short row of numbers. */
function isTitle(row: Row, next: Row, width: number): boolean {
  if (isHeader(next, width) || (isAlone(row) && width > 2)) return true;
  if (extent(row) === width || allNames(row)) return false;
  return next.line > row.line + 1 || (row.cells.some(looksNumeric) && looksNumeric(next.cells[0]));
}

/** How many rows stand above the table proper. */
function countTitleRows(rows: Row[], width: number): number {
  let count = 0;
  for (let i = 0; i < Math.min(MOST_TITLE_ROWS, rows.length - 1) && mayBeTitle(rows[i], rows[i + 1], width); i++) {
    if (isTitle(rows[i], rows[i + 1], width)) count = i + 1;
  }
  return count;
}

/** R's `write.table` gives the column of row names no header cell, not even an empty one. */
function lacksCornerCell([header, ...body]: Row[], width: number): boolean {
  if (header.cells.length !== width - 1 || body.length === 0) return false;
  const quoted = (row: Row) => row.text.startsWith('"');
  if (body.every((row) => isLabel(row.cells[0]) || (quoted(row) && quoted(header)))) return true;
  return header.cells.some(isLabel) && body.length > 1 && body.every((row, i) => row.cells[0] === String(i + 1));
}

/** NumPy writes the header as a comment. */
function commentedHeader(lines: string[], first: Row, delimiter: Delimiter, width: number): Row | undefined {
  const text = lines[first.line - 2] ?? "";
  if (!isComment(text) || !first.cells.some(looksNumeric)) return undefined;
  const header = { line: first.line - 1, text, cells: splitCells(text.replace(/^\s*# */, ""), delimiter) ?? [] };
  return header.cells.length === width && allNames(header) && filled(first).every(looksNumeric) ? header : undefined;
}

/** The first rows of a file without the titles above them, and the number of columns. */
export function trimTitles(
  head: Row[],
  lines: string[],
  delimiter: Delimiter,
  severalColumns: boolean,
): { rows: Row[]; width: number } {
  const usual = usualWidth(head);
  const rows = head.slice(countTitleRows(head, usual));
  const commented = commentedHeader(lines, rows[0], delimiter, usual);
  if (commented) rows.unshift(commented);
  else if (lacksCornerCell(rows, usual)) rows[0] = { ...rows[0], cells: ["", ...rows[0].cells] };
  else if (severalColumns && rows.length > 1 && rows[0].cells.length === 1 && isLabel(rows[0].cells[0]) && usual > 1)
    rows.shift();
  // A header may end in unnamed columns, but no row may have more cells than the first.
  const longest = rows.reduce((most, row) => Math.max(most, extent(row)), 0);
  return { rows, width: Math.min(longest, rows[0].cells.length) };
}
