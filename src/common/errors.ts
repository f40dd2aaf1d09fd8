/** A stretch of one line of a file or flag. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
  length: number;
  /** The whole line, as the user wrote it. */
  text: string;
}

/** Something wrong with what the user gave. The command exits with 2. */
export class InputError extends Error {
  override name = "InputError";
  readonly problem: string;
  readonly mend: string | undefined;
  readonly place: Place | undefined;

  constructor(problem: string, mend?: string, place?: Place) {
    super(describeProblem(problem, mend, place));
    this.problem = problem;
    this.mend = mend;
    this.place = place;
  }
}

/** A run that could not finish although its input was sound. The command exits with 1. */
export class RunError extends Error {
  override name = "RunError";
}

const EXCERPT_WIDTH = 100;

function excerpt({ text, column, length }: Place): string[] {
  const start = Math.max(0, Math.min(column - 1 - EXCERPT_WIDTH / 2, text.length - EXCERPT_WIDTH));
  const shown = text.slice(start, start + EXCERPT_WIDTH).replace(/\p{Cc}/gu, " ");
  const indent = Math.max(0, column - 1 - start);
  return [
    `    ${shown}`,
    `    ${" ".repeat(indent)}${"^".repeat(Math.max(1, Math.min(length, shown.length - indent)))}`,
  ];
}

/** A flag needs no line and column beside its excerpt. */
function heading({ file, line, column }: Place): string {
  return /^-(-|n )/.test(file) ? file : `${file}:${line}:${column}`;
}

/** The text of an error or a warning: where, what, the line itself, and the mend. */
export function describeProblem(problem: string, mend?: string, place?: Place): string {
  const lines = place ? [`${heading(place)}: ${problem}`, ...excerpt(place)] : [problem];
  if (mend) lines.push(`  ${mend}`);
  return lines.join("\n");
}
