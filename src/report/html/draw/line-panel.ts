import * as Plot from "@observablehq/plot";
import { COLOURS } from "./colours.js";
import { drawPanel, type Panel, pixelsAcross, type Size } from "./panel.js";
import type { Readings } from "./probe.js";
import { rangeOf, type Scale, scaleAround, spreadIndices } from "./scale.js";

export interface Line {
  name: string;
  values: Float64Array;
  colour: string;
  dashed?: boolean;
}

export interface Band {
  names: [low: string, high: string];
  low: Float64Array;
  high: Float64Array;
  colour: string;
  opacity: number;
}

export interface LineOptions extends Size {
  title?: string;
  x: Scale;
  /** Or its label, for a scale that fits the values. */
  y: Scale | string;
  xs: ArrayLike<number>;
  lines: readonly Line[];
  bands?: readonly Band[];
  /** Of each line. Beyond it a line is thinned, with its extremes kept. */
  mostPoints: number;
  /** Drawn under the lines. */
  marks?: Plot.Markish[];
  readings?: Readings[];
}

const MOST_READINGS = 16;
const MOST_DOTS = 40;

/** The ends, and in each stretch the lowest point, the highest and the first gap: peaks and failures stay in view. */
export function outline(values: Float64Array, most: number): number[] {
  if (values.length <= most) return [...values.keys()];
  const edges = spreadIndices(values.length + 1, Math.max(2, most / 2));
  const kept = edges.slice(1).flatMap((end, stretch) => {
    let [low, high, gap] = [edges[stretch], edges[stretch], edges[stretch]];
    for (let at = edges[stretch]; at < end; at++) {
      if (values[at] < values[low]) low = at;
      if (values[at] > values[high]) high = at;
      if (Number.isNaN(values[at]) && !Number.isNaN(values[gap])) gap = at;
    }
    return Number.isNaN(values[gap]) ? [low, high, gap] : [low, high];
  });
  return [...new Set([0, ...kept, values.length - 1])].sort((a, b) => a - b);
}

/** Lines and bands over one set of x values. The pointer reads them all at the nearest x. */
export function linePanel(options: LineOptions): Panel {
  const { x, xs, lines, bands = [], mostPoints, marks = [], readings = [] } = options;
  const edges = bands.flatMap(({ names, low, high }) => [
    { name: names[0], values: low },
    { name: names[1], values: high },
  ]);
  const all = [...lines, ...edges].map(({ values }) => values);
  const y = typeof options.y === "string" ? scaleAround(options.y, rangeOf(...all)) : options.y;
  const at = (values: ArrayLike<number>) => (row: number) => values[row];
  const bandMarks = bands.map(({ low, high, colour, opacity }) => {
    const rows = [...new Set([...outline(low, mostPoints / 2), ...outline(high, mostPoints / 2)])];
    const channels = { x: at(xs), y1: at(low), y2: at(high), fill: colour, fillOpacity: opacity };
    return Plot.areaY(xs.length <= mostPoints ? [...low.keys()] : rows.sort((a, b) => a - b), channels);
  });
  const lineMarks = lines.flatMap(({ values, colour, dashed }) => {
    const rows = outline(values, mostPoints);
    const channels = { x: at(xs), y: at(values) };
    const strokeWidth = lines.length > 12 ? 1 : 1.8;
    return [
      Plot.line(rows, { ...channels, stroke: colour, strokeWidth, strokeDasharray: dashed ? "5 4" : undefined }),
      xs.length <= MOST_DOTS && !dashed ? Plot.dot(rows, { ...channels, fill: colour, r: 2.5 }) : null,
    ];
  });
  const rows = spreadIndices(xs.length, mostPoints + 1);
  const read = [...spreadIndices(lines.length, MOST_READINGS).map((line) => lines[line]), ...edges, ...readings];
  const columns = [{ name: x.label, values: xs }, ...read].map(({ name, values }: Readings) => ({
    name,
    values: rows.map((row) => values[row]) as number[],
  }));
  const probe = { columns, xs: pixelsAcross(options, rows.map(at(xs))) };
  return drawPanel({ ...options, y, marks: [...marks, ...bandMarks, ...lineMarks] }, probe);
}

/** A dashed rule at a level that matters, such as R0 = 1. */
export function levelMark(level: number, direction: "x" | "y" = "y"): Plot.Markish {
  return (direction === "x" ? Plot.ruleX : Plot.ruleY)([level], { stroke: COLOURS.ink, strokeDasharray: "5 3" });
}
