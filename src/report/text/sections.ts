import { countText } from "../../common/count-text.js";
import { paint, type TerminalStyle } from "./terminal.js";

const LONGEST_LINE = 400;

/** The first lines of a list, and how many more the JSON has. */
export function firstLines(lines: readonly string[], most: number): string[] {
  const shown = lines.length > most + 1 ? lines.slice(0, most) : lines;
  const more = lines.length - shown.length;
  return [
    ...shown.map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line)),
    ...(more > 0 ? [`… and ${countText(more)} more; --json has them all`] : []),
  ];
}

/** A heading over indented lines, after an empty one; nothing where there are no lines. */
export function section(style: TerminalStyle, heading: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ["", paint(style, "bold", heading), ...lines.map((line) => `  ${line}`.trimEnd())];
}
