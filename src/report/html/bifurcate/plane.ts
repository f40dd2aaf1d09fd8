import * as Plot from "@observablehq/plot";
import type { BifurcationCurve, BifurcationResult, Location } from "../../../studies/bifurcate/types.js";
import { shortNumber } from "../../text/terminal.js";
import { COLOURS } from "../draw/colours.js";
import { drawFigure } from "../draw/figure.js";
import { pointLabels } from "../draw/labels.js";
import type { Swatch } from "../draw/legend.js";
import { drawPanel, pixelsAcross, pixelsDown } from "../draw/panel.js";
import { type Range, rangeOf } from "../draw/scale.js";
import type { Markup } from "../markup.js";
import { TYPES, thinned } from "./style.js";

const MOST_POINTS = 4000;

function curveName({ type, points }: BifurcationCurve): string {
  const isThreshold = points.every(({ R0 }) => R0 !== null && Math.abs(R0 - 1) < 1e-4);
  return type === "transcritical" && isThreshold ? "transcritical, R0 = 1" : TYPES[type].label;
}

/** The curves of bifurcations in the plane of two parameters. */
export function planeFigure({ vary, curves, held = {} }: BifurcationResult): Markup {
  const [x, y] = vary.map(({ name, from, to }) => ({ label: name, domain: rangeOf([from, to]) as Range }));
  const [xOf, yOf] = vary.map(
    ({ name }) =>
      (point: Location) =>
        point.parameters[name],
  );
  const frame = { width: 560, height: 420, x, y };
  const shown = curves
    .filter(({ points }) => points.length > 0)
    .map((curve) => ({
      ...TYPES[curve.type],
      name: curveName(curve),
      points: thinned(curve.points, MOST_POINTS / curves.length),
    }));
  const all = shown.flatMap(({ label, points }) => points.map((point) => ({ ...point, label })));
  const [xs, ys] = [all.map(xOf), all.map(yOf)];
  const middles = shown.map(({ points }, at) => points[Math.floor(points.length * [0.5, 0.35, 0.65][at % 3])]);
  const level = held[y.label];
  const isHeldInView = level > y.domain[0] && level < y.domain[1];
  const marks = [
    Plot.ruleY(isHeldInView ? [level] : [], { stroke: COLOURS.grey, strokeDasharray: "5 3" }),
    ...shown.map(({ points, colour }) => Plot.line(points, { x: xOf, y: yOf, stroke: colour, strokeWidth: 2 })),
    pointLabels(
      frame,
      middles.map(xOf),
      middles.map(yOf),
      shown.map(({ name }) => name),
      { xs, ys },
    ),
  ];
  const columns = [
    { name: "curve", values: all.map(({ label }) => label) },
    { name: x.label, values: xs },
    { name: y.label, values: ys },
  ];
  const colours = new Map(shown.map(({ name, colour }) => [name, colour]));
  const swatches = [...colours].map(([label, colour]): Swatch => ({ label, colour, shape: "line" }));
  const slice: Swatch = {
    label: `${y.label} = ${shortNumber(level)}, as below`,
    colour: COLOURS.grey,
    shape: "dashed",
  };
  return drawFigure({
    title: `Bifurcations over ${x.label} and ${y.label}`,
    caption: shown.length > 0 ? "Equilibria appear, vanish or change stability on these curves." : "None was found.",
    panels: [drawPanel({ ...frame, marks }, { columns, xs: pixelsAcross(frame, xs), ys: pixelsDown(frame, ys) })],
    swatches: isHeldInView ? [...swatches, slice] : swatches,
  });
}
