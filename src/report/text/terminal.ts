import { countText } from "../../common/count-text.js";

/** What a stream can show. */
export interface TerminalStyle {
  colour: boolean;
  /** In characters. */
  width: number;
}

export function styleOf(stream: { isTTY?: boolean; columns?: number }, env = process.env): TerminalStyle {
  const forced = env.FORCE_COLOR !== undefined && !["0", "false"].includes(env.FORCE_COLOR);
  const colour = !env.NO_COLOR && (forced || (stream.isTTY === true && env.TERM !== "dumb"));
  return { colour, width: stream.columns || 80 };
}

/** Blue and orange stay apart for colour-blind readers. */
const CODES = {
  bold: "1",
  dim: "2",
  red: "31",
  yellow: "33",
  blue: "38;5;32",
  orange: "38;5;208",
  green: "38;5;36",
  purple: "38;5;175",
};

export type Colour = keyof typeof CODES;

export function paint(style: TerminalStyle, colour: Colour, text: string): string {
  return style.colour ? `\x1b[${CODES[colour]}m${text}\x1b[0m` : text;
}

/** A number to a few significant digits, or "-" where there is none. */
export function shortNumber(value: number | null | undefined, digits = 5): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "-";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size !== 0 && (size < 1e-4 || size >= 1e7)) return rounded.toExponential().replace("e+", "e");
  return String(size >= 10 ** digits ? Math.round(value) : rounded);
}

/** "1 point", "2,500 points". */
export function counted(count: number, noun: string): string {
  return `${countText(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** A share that reads 0 % or 100 % only where it is exactly that. */
export function percentText(part: number, whole: number): string {
  const percent = (100 * part) / whole;
  if (part > 0 && percent < 0.1) return "<0.1 %";
  if (part < whole && percent > 99.9) return ">99.9 %";
  return `${Number(percent.toFixed(1))} %`;
}

export function durationText(seconds: number): string {
  if (seconds < 59.5) return `${Number(seconds.toPrecision(2))} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** Lines up cells in columns: the first `leftColumns` to the left, the others to the right. */
export function alignColumns(rows: readonly (readonly string[])[], leftColumns = 1): string[] {
  const widths: number[] = [];
  for (const row of rows) for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, cell.length);
  const pad = (cell: string, i: number) => (i < leftColumns ? cell.padEnd(widths[i]) : cell.padStart(widths[i]));
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}
