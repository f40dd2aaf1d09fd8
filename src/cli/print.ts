import { paint, styleOf, type TerminalStyle } from "../report/text/terminal.js";

function printLabelled(label: string, colour: "red" | "yellow" | "dim", message: string): void {
  // Clears the progress bar, if there is one.
  const clear = process.stderr.isTTY && process.env.TERM !== "dumb" ? "\r\x1b[K" : "";
  process.stderr.write(`${clear}${paint(styleOf(process.stderr), colour, `${label}:`)} ${message}\n`);
}

export function printError(message: string): void {
  printLabelled("error", "red", message);
}

/** A note on the model comes again among the warnings of a job that it bears on. */
const noted = new Set<string>();

export function printWarning(message: string): void {
  if (!noted.has(message)) printLabelled("warning", "yellow", message);
}

export function printNote(message: string): void {
  if (!noted.has(message)) printLabelled("note", "dim", message);
  noted.add(message);
}

/** Prints a command's result as JSON or as text: on standard output, unless `--out -` has taken that. */
export function printResult(
  flags: { json?: boolean; out?: string },
  json: object,
  text: (style: TerminalStyle) => string,
): void {
  const stream = flags.out === "-" ? process.stderr : process.stdout;
  stream.write(`${flags.json ? JSON.stringify(json, null, 2) : text(styleOf(stream)).trimEnd()}\n`);
}
