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

/** How many rows stand above the table proper. */
function countTitleRows(rows: Row[], width: number): number {
  let start = 0;
  for (let i = 0; i < Math.min(MOST_TITLE_ROWS, rows.length - 1); i++) {
    const [row, next] = [rows[i], rows[i + 1]];
    const words = filled(row);
    if (!isLabel(words[0])) break;
    const apart = next.line > row.line + 1;
    const headerFollows = !next.cells.some(looksNumeric) && extent(next) >= width - 1;
    const alone = words.length === 1 && row.cells[0] !== "";
    if (extent(row) === width && !alone && !(headerFollows && (apart || (allNames(next) && !allNames(row))))) break;
    if (headerFollows || (alone && width > 2) || (apart && extent(row) !== width && !allNames(row))) start = i + 1;
  }
  return start;
}

/** R's `write.table` gives the column of row names no header cell, not even an empty one. */
function lacksCornerCell([header, ...body]: Row[], width: number): boolean {
  if (header.cells.length !== width - 1 || body.length === 0) return false;
  if (!header.cells.some(isLabel) && !body.every((row) => isLabel(row.cells[0]))) return false;
  const isRowName = (row: Row, i: number) =>
    row.text.startsWith('"') || isLabel(row.cells[0]) || Number(row.cells[0]) === i + Number(body[0].cells[0]);
  return body.every(isRowName) && (body[0].text.startsWith('"') || !(Number(body[0].cells[0]) > 1 || isLone(body)));
}

/** One unquoted number does not show that a column counts the rows. */
function isLone(body: Row[]): boolean {
  return body.length === 1 && !isLabel(body[0].cells[0]);
}

/** NumPy writes the header as a comment. */
function commentedHeader(lines: string[], first: Row, delimiter: Delimiter, width: number): Row | undefined {
  const text = lines[first.line - 2] ?? "";
  if (!isComment(text) || !first.cells.some(looksNumeric)) return undefined;
  const header = { line: first.line - 1, text, cells: splitCells(text.replace(/^\s*# */, ""), delimiter) ?? [] };
  return header.cells.length === width && allNames(header) && filled(first).every(looksNumeric) ? header : undefined;
}

/** The first rows of a file without the titles above them, and the number of columns. */
export function trimTitles(head: Row[], lines: string[], delimiter: Delimiter): { rows: Row[]; width: number } {
  const usual = usualWidth(head);
  const rows = head.slice(countTitleRows(head, usual));
  const commented = commentedHeader(lines, rows[0], delimiter, usual);
  if (commented) rows.unshift(commented);
  else if (lacksCornerCell(rows, usual)) rows[0] = { ...rows[0], cells: ["", ...rows[0].cells] };
  // A header may end in unnamed columns, but no row may have more cells than the first.
  const longest = rows.reduce((most, row) => Math.max(most, extent(row)), 0);
  return { rows, width: Math.min(longest, rows[0].cells.length) };
}
