import * as Plot from "@observablehq/plot";
import { clipped } from "../markup.js";
import { COLOURS } from "./colours.js";
import { drawPanel, type Panel, pixelsDown } from "./panel.js";
import type { Readings } from "./probe.js";
import { type Range, rangeOf, scaleAround } from "./scale.js";

/** One bar in each row. NaN leaves it out. */
export interface Bars {
  values: readonly number[];
  intervals?: readonly (Range | null | undefined)[];
  colour: string | ((value: number, row: number) => string);
}

export interface BarOptions {
  /** What the rows are, and their names from the top down. */
  rows: { name: string; values: readonly string[] };
  label: string;
  series: readonly Bars[];
  /** What the scale must reach, beside 0 and the bars. */
  reach?: readonly number[];
  readings: Readings[];
}

/** Blue for a fall and red for a rise. */
export const bySign = (value: number): string => (value < 0 ? COLOURS.blue : COLOURS.vermilion);

export function barPanel({ rows, label, series, reach = [], readings }: BarOptions): Panel {
  const positions = rows.values.map((_, row) => row);
  const ends = series.flatMap(({ values, intervals = [] }) => [...values, ...intervals.flatMap((pair) => pair ?? [])]);
  const x = scaleAround(label, rangeOf([0], reach, ends));
  const ticks = rows.values.map((name, value) => ({ value, text: clipped(name, 36) }));
  const y = { label: "", domain: [positions.length - 0.4, -0.6] as Range, ticks };
  const thickness = 0.72 / series.length;
  const marks = series.flatMap(({ values, intervals = [], colour }, at) => {
    const middle = (row: number) => row - 0.36 + (at + 0.5) * thickness;
    const fill = (row: number) => (typeof colour === "string" ? colour : colour(values[row], row));
    const [low, high] = [0, 1].map((end) => (row: number) => intervals[row]?.[end]);
    const [y1, y2] = [-1, 1].map((side) => (row: number) => middle(row) + (side * thickness) / 2);
    const caps = { y1: (row: number) => middle(row) - thickness / 4, y2: (row: number) => middle(row) + thickness / 4 };
    const bounded = positions.filter((row) => intervals[row]);
    return [
      Plot.rect(positions, { x1: () => 0, x2: (row) => values[row], y1, y2, fill }),
      Plot.ruleY(bounded, { y: middle, x1: low, x2: high }),
      ...[low, high].map((end) => Plot.ruleX(bounded, { x: end, ...caps })),
    ];
  });
  const frame = { width: 520, height: Math.round((positions.length + 0.2) * (14 + 9 * series.length)), x, y };
  const probe = { columns: [rows, ...readings], xs: positions.map(() => 0), ys: pixelsDown(frame, positions) };
  return drawPanel({ ...frame, marks: [...marks, Plot.ruleX([0])] }, probe);
}
