import * as Plot from "@observablehq/plot";
import type { Bifurcation, BifurcationType, Branch } from "../../../studies/bifurcate/types.js";
import { COLOURS } from "../draw/colours.js";
import type { Swatch } from "../draw/legend.js";

export const BRANCH_COLOURS: Record<Branch["kind"], string> = {
  "disease-free": COLOURS.blue,
  endemic: COLOURS.vermilion,
  equilibrium: COLOURS.blue,
};

/** Each type has a shape of its own as well as a colour, for print in grey. */
export const TYPES: Record<BifurcationType, Swatch & { symbol: Plot.SymbolName }> = {
  transcritical: { label: "transcritical", colour: COLOURS.ink, shape: "dot", symbol: "circle" },
  fold: { label: "fold", colour: COLOURS.green, shape: "square", symbol: "square" },
  hopf: { label: "Hopf", colour: COLOURS.purple, shape: "diamond", symbol: "diamond" },
  pitchfork: { label: "pitchfork", colour: COLOURS.orange, shape: "dot", symbol: "circle" },
};

export function pointName({ type, direction }: Bifurcation): string {
  return direction ? `${TYPES[type].label}, ${direction}` : TYPES[type].label;
}

export function pointMarks(points: readonly Bifurcation[], xs: readonly number[], ys: readonly number[]): Plot.Markish {
  return points.map(({ type }, at) => {
    const { symbol, colour } = TYPES[type];
    return Plot.dot([[xs[at], ys[at]]], { symbol, fill: colour, r: 4.5, stroke: "#fff", strokeWidth: 0.8 });
  });
}

/** At most `most` points of a curve, with its ends and every point that matters. */
export function thinned<Point>(points: readonly Point[], most: number, matters = (_at: number) => false): Point[] {
  const stride = Math.ceil(points.length / Math.max(2, most));
  return points.filter((_, at) => at % stride === 0 || at === points.length - 1 || matters(at));
}
