import { InputError } from "../common/errors.js";
import { looksNumeric } from "./table-cells.js";
import { type Delimiter, isComment, rowPlace, splitCells } from "./table-rows.js";

const ONE_COLUMN = "\n";
/** In order of preference: a comma may be a decimal mark, and a blank part of a label. */
const CANDIDATES = ["\t", ";", "|", ",", " "];
const SCORED_LINES = 50;

/** Excel's way to name the delimiter, on the first line. */
export function declaredDelimiter(line: string): Delimiter | undefined {
  return /^"?sep=([^"])"?[\s,;]*$/i.exec(line)?.[1];
}

/** How many digits a delimiter leaves in cells that are numbers, or -1 where it does not split most lines. */
function score(lines: string[], delimiter: Delimiter): number {
  const rows = lines.map((line) => splitCells(line, delimiter) ?? []);
  const split = rows.filter((cells) => cells.length > 1).length;
  const rowsEndTheFile = rows[rows.length - 1].length > 1 && delimiter !== " ";
  if (split * 2 < rows.length && !rowsEndTheFile) return -1;
  let digits = 0;
  for (const cells of rows) {
    // A wrong delimiter leaves the right one inside cells: `1,5;2,5` cut at commas has `5;2`.
    for (const cell of cells) if (looksNumeric(cell)) digits += cell.replace(/\D/g, "").length;
  }
  return digits;
}

function countsUp(values: number[]): boolean {
  return values.length > 2 && values[0] <= 1 && values.every((value, i) => value === values[0] + i);
}

/** Whether lines such as `0,5` or `12 500` are one number each, although the delimiter splits them. */
function isOneColumn(lines: string[], delimiter: Delimiter, refuse: (line: string) => InputError): boolean {
  const first = lines.findIndex((line) => /^[\s"]*[-+−]?\d/.test(line));
  const body = lines.slice(first).map((line) => line.trim());
  if (first < 0 || !body.every(looksNumeric)) return false;
  const header = first > 0 ? splitCells(lines[first - 1], delimiter) : undefined;
  if (delimiter === " ") return header?.length !== 2;
  if (header && header.length > 1) return false;
  if (body.some((line) => line.includes(".") || line.split(",").length > 2)) return false;
  if (body.some((line) => !line.includes(","))) return true;
  const numbered = countsUp(body.map((line) => Number.parseInt(line, 10)));
  if (numbered !== (header !== undefined)) return !numbered;
  throw refuse(lines[first]);
}

/** Tells `Group 1,80` (a label and a number) from `child 0,5` (a decimal comma between blanks), where that can be done. */
function commaOrBlank(lines: string[]): Delimiter | undefined {
  const first = lines.findIndex((line) => /\d,\s*-?\d/.test(line));
  const header = lines[first - 1];
  if (first < 0 || header?.includes(",")) return ",";
  const rows = lines.slice(first).map((line) => splitCells(line, " ") ?? []);
  if (rows.some((cells) => cells.length !== rows[0].length)) return ",";
  if (rows.every((cells) => cells.filter(looksNumeric).length > 1)) return " ";
  if (header && splitCells(header, " ")?.length === rows[0].length) return " ";
  return new Set(rows.map(([word]) => word)).size < rows.length ? "," : undefined;
}

/** Finds what separates the cells from the first lines of a file. */
export function findDelimiter(head: string[], file: string, severalColumns: boolean): Delimiter {
  const trimmed = head.map((line) => line.trimEnd());
  const lines = trimmed.filter((line) => /[^\s,;]/.test(line) && !isComment(line)).slice(0, SCORED_LINES);
  if (lines.length === 0) return head.some((line) => line.includes(";")) ? ";" : ",";
  const refuse = (text: string) =>
    new InputError(
      `The comma in "${text.trim().slice(0, 40)}" could part two cells, or be within one number.`,
      "Name each column in a header row, and write numbers with a decimal point and no thousands separator.",
      rowPlace(file, { line: trimmed.indexOf(text) + 1, text }),
    );
  const scores = new Map(CANDIDATES.map((candidate) => [candidate, score(lines, candidate)]));
  const best = Math.max(...scores.values());
  let delimiter = CANDIDATES.find((candidate) => scores.get(candidate) === best);
  if (best < 0 || (best === 0 && delimiter === " ")) return ONE_COLUMN;
  if (delimiter === " " && Number(scores.get(",")) > 0) delimiter = commaOrBlank(lines);
  if (!delimiter) throw refuse(lines[lines.length - 1]);
  if (severalColumns || !", ".includes(delimiter)) return delimiter;
  return isOneColumn(lines, delimiter, refuse) ? ONE_COLUMN : delimiter;
}
