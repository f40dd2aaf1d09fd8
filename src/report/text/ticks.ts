import { type Axis, axisValue } from "../../design/grid.js";
import { linearTicks, logTicks } from "../html/draw/scale.js";
import { shortNumber } from "./terminal.js";

/** With fewer values, a round number would lie visibly between two cells. */
const DENSE_COUNT = 20;
const MOST_TICKS = 6;

/** Cells and their values: round ones on a dense axis, and else those of evenly spaced cells. */
function innerTicks(axis: Axis, cells: number): [cell: number, value: number][] {
  const { from, to, count, log, values } = axis;
  if (values || count < DENSE_COUNT || from === to) {
    const spaced = [1, 2, 3].map((step) => Math.round((step * (cells - 1)) / 4));
    return spaced.map((cell) => [cell, axisValue(axis, Math.floor(((cell + 0.5) * count) / cells))]);
  }
  const along = log ? Math.log : (value: number) => value;
  return (log ? logTicks : linearTicks)([Math.min(from, to), Math.max(from, to)], MOST_TICKS).map((value) => {
    const index = Math.round(((along(value) - along(from)) / (along(to) - along(from))) * (count - 1));
    return [Math.floor((index * cells) / count), value];
  });
}

/** The labels of an axis by cell, in order, with both ends, and with the digits that tell them apart. */
export function axisLabels(axis: Axis, cells: number): Map<number, string> {
  const ends: [number, number][] = [
    [0, axisValue(axis, 0)],
    [cells - 1, axisValue(axis, axis.count - 1)],
  ];
  const ticks = [...new Map([...innerTicks(axis, cells), ...ends])].sort(([a], [b]) => a - b);
  const values = [...new Set(ticks.map(([, value]) => value))].sort((a, b) => a - b);
  const closeness = values.slice(1).map((value, at) => Math.abs(value) / (value - values[at]));
  const digits = Math.min(14, Math.max(3, 2 + Math.floor(Math.log10(Math.max(1, ...closeness)))));
  return new Map(ticks.map(([cell, value]) => [cell, shortNumber(value, digits)]));
}
