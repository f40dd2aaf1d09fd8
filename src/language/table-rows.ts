import { InputError, type Place } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";

/** A row of a table, with its cells unquoted and trimmed. */
export interface Row {
  /** Its line in the file, from 1. */
  line: number;
  /** The line as written. */
  text: string;
  cells: string[];
}

/** A space stands for any run of blanks, and a line end for a table of one column. */
export type Delimiter = string;

export function* splitLines(pieces: Iterable<string>, file: string): Generator<string> {
  let rest = "";
  for (const piece of pieces) {
    const lines = (rest + piece).split("\n");
    rest = lines.pop() ?? "";
    if (Math.max(rest.length, lines[0]?.length ?? 0) > LIMITS.tableLineLength) {
      throw new InputError(`${file} has a line of more than ${LIMITS.tableLineLength} characters.`, "Is it a table?");
    }
    yield* lines;
  }
  yield rest;
}

/** Or a Markdown fence. Spreadsheet errors (`#N/A`) and labels (`#3`) are no comments: their rows must not vanish. */
export function isComment(line: string): boolean {
  return /^```|^\s*#(?!N\/[AV]|NV\b|[A-Z]+(\/0)?[!?]|\d+[,;\t]|#+[,;\t])/.test(line);
}

export interface Cell {
  value: string;
  start: number;
  end: number;
}

/** The cells of a line with their positions, or nothing where a quote is still open at its end. */
export function scanCells(text: string, delimiter: Delimiter): Cell[] | undefined {
  const blanks = delimiter === " ";
  const isBlank = (at: number) => text[at] === " " || (text[at] === "\t" && delimiter !== "\t");
  const cells: Cell[] = [];
  for (let at = 0; at <= text.length; at++) {
    while (isBlank(at)) at++;
    const start = at;
    let quoted = "";
    while (text[at] === '"') {
      const close = text.indexOf('"', at + 1);
      if (close < 0) return undefined;
      quoted += text.slice(at > start ? at : at + 1, close);
      at = close + 1;
    }
    const rest = at;
    while (at < text.length && text[at] !== delimiter && !(blanks && isBlank(at))) at++;
    if (at > start || !blanks) cells.push({ value: (quoted + text.slice(rest, at)).trim(), start, end: at });
  }
  return cells;
}

export function splitCells(text: string, delimiter: Delimiter): string[] | undefined {
  if (delimiter === " " || text.includes('"')) return scanCells(text, delimiter)?.map((cell) => cell.value);
  return text.split(delimiter).map((cell) => cell.trim());
}

export function rowPlace(file: string, { line, text }: Omit<Row, "cells">): Place {
  return { file, line, column: 1, length: text.length, text };
}

const MOST_LINES_IN_A_CELL = 200;

/** The rows that hold anything. A quoted cell may span lines. */
export function* splitRows(lines: Iterable<string>, delimiter: Delimiter, file: string): Generator<Row> {
  let line = 0;
  let open: Omit<Row, "cells"> | undefined;
  for (const next of lines) {
    line++;
    if (!open && (next === "" || isComment(next))) continue;
    const start = open ? open.line : line;
    const text: string = open ? `${open.text}\n${next}` : next;
    const cells = splitCells(text, delimiter);
    open = cells ? undefined : { line: start, text };
    if (cells?.some((cell) => cell !== "")) yield { line: start, text, cells };
    if (open && (line - start > MOST_LINES_IN_A_CELL || text.length > LIMITS.tableLineLength)) break;
  }
  if (open) {
    const place = rowPlace(file, { line: open.line, text: open.text.split("\n")[0] });
    throw new InputError("A quote in this row is never closed.", 'Close it; a quote inside a cell is "".', place);
  }
}
