import * as Plot from "@observablehq/plot";
import type { Simulation } from "../../../studies/simulate/result.js";
import { COLOURS } from "../draw/colours.js";
import { drawFigure } from "../draw/figure.js";
import { outline } from "../draw/line-panel.js";
import { drawPanel, pixelsAcross, pixelsDown } from "../draw/panel.js";
import { rangeOf, scaleAround } from "../draw/scale.js";
import { html, type Markup } from "../markup.js";
import { type Family, familyLabel, scenarioKey, totalOf } from "./series.js";

const MOST_POINTS = 8000;

/** The first uninfected compartment against I, or another infected one; in other systems, the first two. */
function planeOf(families: readonly Family[]): Family[] {
  const infected = families.filter(({ isInfected }) => isInfected);
  const up = infected.find(({ name }) => name.startsWith("I")) ?? infected[0] ?? families[1];
  const others = families.filter((family) => family !== up);
  const across = others.find(({ isInfected }) => !isInfected) ?? others[0];
  if (up && across) return [across, up];
  const members = families[0].members.slice(0, 2);
  return members.length < 2 ? [] : members.map((name) => ({ name, members: [name], isInfected: false }));
}

/** Up to `most` rows at even distances along a path. Even times would cut across its fast stretches. */
function alongPath(xs: Float64Array, ys: Float64Array, most: number): number[] {
  const [width, height] = [xs, ys].map((values) => {
    const [low, high] = rangeOf(values) ?? [0, 0];
    return high - low || 1;
  });
  let length = 0;
  const reached = xs.map((x, row) => {
    length += Math.hypot((x - xs[row - 1]) / width, (ys[row] - ys[row - 1]) / height) || 0;
    return length;
  });
  const markOf = (row: number) => Math.floor((most * reached[row]) / (length || 1));
  return [...xs.keys()].filter((row) => row > 0 && markOf(row) > markOf(row - 1));
}

export function portraitFigure(simulation: Simulation, families: readonly Family[]): Markup {
  const plane = planeOf(families);
  if (plane.length === 0) return html``;
  const { shown, note, swatches = [], ramp } = scenarioKey(simulation);
  const most = MOST_POINTS / shown.length;
  const orbits = shown.map(({ scenario, name, colour }) => {
    const [xs, ys] = plane.map((family) => totalOf(simulation, family, scenario));
    const kept = xs.length <= most ? xs.keys() : [...outline(ys, most / 2), ...alongPath(xs, ys, most / 2)];
    const rows = [...new Set(kept)].filter((row) => Number.isFinite(xs[row] + ys[row])).sort((a, b) => a - b);
    return rows.map((row) => ({ x: xs[row], y: ys[row], t: simulation.times[row], name, colour }));
  });
  const points = orbits.flat();
  const [xs, ys, times] = (["x", "y", "t"] as const).map((key) => points.map((point) => point[key]));
  const [across, up] = plane.map((family) => (simulation.sampling ? "mean " : "") + familyLabel(family));
  const frame = { width: 480, height: 380, x: scaleAround(across, rangeOf(xs)), y: scaleAround(up, rangeOf(ys)) };
  const at = { x: "x", y: "y" };
  const drawn = orbits.filter((orbit) => orbit.length > 0);
  const marks = [
    ...drawn.map((orbit) =>
      Plot.line(orbit, { ...at, stroke: orbit[0].colour, strokeWidth: shown.length > 12 ? 1 : 1.6 }),
    ),
    Plot.dot(
      drawn.map((orbit) => orbit[0]),
      { ...at, r: 4, fill: "#fff", stroke: COLOURS.ink },
    ),
    Plot.dot(
      drawn.map((orbit) => orbit[orbit.length - 1]),
      { ...at, r: 3.5, fill: "colour", stroke: COLOURS.ink, strokeWidth: 0.7 },
    ),
  ];
  const columns = [
    { name: "scenario", values: points.map(({ name }) => name) },
    { name: "t", values: times },
    { name: across, values: xs },
    { name: up, values: ys },
  ];
  return drawFigure({
    title: "Phase portrait",
    caption: `The path in the plane of ${across} and ${up}.${note}`,
    panels: [drawPanel({ ...frame, marks }, { columns, xs: pixelsAcross(frame, xs), ys: pixelsDown(frame, ys) })],
    swatches: [
      ...swatches,
      { label: "start", colour: COLOURS.ink, shape: "ring" },
      { label: "end", colour: shown.length > 1 ? COLOURS.ink : shown[0].colour, shape: "dot" },
    ],
    ramp,
  });
}
