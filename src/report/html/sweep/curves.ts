import * as Plot from "@observablehq/plot";
import { shortNumber } from "../../text/terminal.js";
import { COLOURS, distinctColours } from "../draw/colours.js";
import { drawFigure, panelSize } from "../draw/figure.js";
import type { Swatch } from "../draw/legend.js";
import { type Band, type Line, levelMark, linePanel } from "../draw/line-panel.js";
import { rangeOf, type Scale, scaleAround, wantsLog } from "../draw/scale.js";
import { html, type Markup } from "../markup.js";
import type { Lattice, Track } from "./lattice.js";
import { CATEGORY_COLOURS, type Layer } from "./layers.js";
import { thinningText } from "./maps.js";

const LEVEL: Swatch = { label: "R0 = 1", colour: COLOURS.ink, shape: "dashed" };
const MOST_CURVES = 6;
const FAILED_COLOUR = "#b0b0b0";

/** Stretches of equal value, each reaching half-way to its neighbours, and no further than the grid. */
function stretches(xs: readonly number[], values: ArrayLike<number>, { domain, log }: Scale) {
  const edge = (at: number) => {
    if (xs.length === 1) return domain[at];
    if (at === 0 || at === xs.length) return xs[Math.min(at, xs.length - 1)];
    return log ? Math.sqrt(xs[at - 1]) * Math.sqrt(xs[at]) : xs[at - 1] / 2 + xs[at] / 2;
  };
  const starts = [...xs.keys()].filter((at) => at === 0 || !Object.is(values[at], values[at - 1]));
  return starts.map((at, i) => ({ from: edge(at), to: edge(starts[i + 1] ?? xs.length), value: values[at] }));
}

function linesOf({ label, values, categories, shares }: Layer): Line[] {
  if (!categories) return [{ name: label, values, colour: COLOURS.blue }];
  // Yellow serves as an area, but is too faint for a line.
  const colours = CATEGORY_COLOURS.with(2, COLOURS.orange);
  const lines = (shares ?? []).map((share, at) => ({ name: categories[at], values: share, colour: colours[at] }));
  return lines.filter((line) => line.values.some((share) => share > 0));
}

function acrossScale({ name, values, spacing }: Track): Scale {
  return scaleAround(name, rangeOf(values), spacing === "log" || (spacing === "listed" && wantsLog(values)));
}

function upScale({ label, kind, values, band = [values, values], shares }: Layer): Scale {
  if (shares) return scaleAround("share of the draws", [0, 1]);
  if (kind === "category") return { label: "", domain: [0, 1], ticks: [] };
  if (kind === "probability") return scaleAround(label, [0, 1]);
  const all = [...values, ...band[0], ...band[1], ...(kind === "R0" ? [1] : [])];
  return scaleAround(band[0] === values ? label : label.replace(/^median /, ""), rangeOf(all), wantsLog(all));
}

/** A layer along a grid's only axis: a curve, or a strip of categories. */
export function curveFigure(lattice: Lattice, layer: Layer): Markup {
  const [{ name, values: xs }] = lattice.tracks;
  const { label, kind, values, categories, shares, failures } = layer;
  const x = acrossScale(lattice.tracks[0]);
  const lines = linesOf(layer);
  const swatches: Swatch[] = shares ? lines.map(({ name, colour }) => ({ label: name, colour, shape: "line" })) : [];
  const marks: Plot.Markish[] = [];
  const bands: Band[] = [];
  const isStrip = categories !== undefined && !shares;
  if (isStrip) {
    const known = stretches(xs, values, x).filter(({ value }) => !Number.isNaN(value));
    marks.push(Plot.rect(known, { x1: "from", x2: "to", fill: ({ value }) => CATEGORY_COLOURS[value] }));
    for (const [at, label] of categories.entries()) {
      if (values.includes(at)) swatches.push({ label, colour: CATEGORY_COLOURS[at], shape: "box" });
    }
  }
  if (failures) {
    const failed = stretches(xs, failures.map(Math.sign), x).filter(({ value }) => value > 0);
    // The outline keeps a single failure visible.
    marks.push(Plot.rect(failed, { x1: "from", x2: "to", fill: FAILED_COLOUR, stroke: FAILED_COLOUR, opacity: 0.6 }));
    swatches.push({
      label: layer.band || shares || kind === "probability" ? "some or all draws failed" : "failed",
      colour: FAILED_COLOUR,
      shape: "box",
    });
  }
  if (layer.band) {
    const [low, high] = layer.band;
    bands.push({ names: ["2.5 %", "97.5 %"], low, high, colour: COLOURS.blue, opacity: 0.2 });
    swatches.unshift(
      { label: "median", colour: COLOURS.blue, shape: "line" },
      { label: "central 95 % of the draws", colour: COLOURS.blue, opacity: 0.2, shape: "box" },
    );
  }
  if (kind === "R0") {
    marks.push(levelMark(1));
    swatches.push(LEVEL);
  }
  const drawn = [values, ...(layer.band ?? []), ...(shares ?? [])];
  const readings = layer.readings.filter((reading) => isStrip || !drawn.includes(reading.values as Float64Array));
  const size = { ...panelSize(1), ...(isStrip && { height: 70 }) };
  const options = { ...size, x, y: upScale(layer), xs, lines, bands, marks, readings, mostPoints: xs.length };
  const hasGaps = values.some((value, at) => Number.isNaN(value) && !failures?.[at]);
  const gaps = hasGaps ? " Where there is a gap, it never happens." : "";
  const caption = `Along ${name}.${gaps}${thinningText(lattice, failures !== undefined)}`;
  const title = shares ? label.replace(/^most likely /, "probability of each ") : label;
  return drawFigure({ title, caption, panels: [linePanel(options)], swatches });
}

/** Where one of two axes has only a few values: a curve for each of them, which is easier to read than the map. */
export function familyFigure({ tracks }: Lattice, layer: Layer): Markup {
  const [few, many] = tracks.toSorted((a, b) => a.count - b.count);
  if (tracks.length !== 2 || few.count > MOST_CURVES || many.count <= MOST_CURVES || layer.categories) return html``;
  const cellOf = (curve: number, at: number) =>
    few === tracks[0] ? at * few.values.length + curve : curve * many.values.length + at;
  const lines = distinctColours(few.values.length).map((colour, curve) => ({
    name: `${few.name} = ${shortNumber(few.values[curve], 4)}`,
    values: Float64Array.from(many.values, (_, at) => layer.values[cellOf(curve, at)]),
    colour,
  }));
  const swatches = lines.map(({ name, colour }): Swatch => ({ label: name, colour, shape: "line" }));
  const scales = { x: acrossScale(many), y: upScale({ ...layer, band: undefined }) };
  const marks = layer.kind === "R0" ? [levelMark(1)] : [];
  const named = lines.map((line) => ({ ...line, name: `${layer.label} at ${line.name}` }));
  return drawFigure({
    title: `${layer.label} along ${many.name}`,
    caption: `The same values as in the map.${layer.failures ? " Failures are marked there." : ""}`,
    panels: [linePanel({ ...panelSize(1), ...scales, xs: many.values, lines: named, marks, mostPoints: many.count })],
    swatches: layer.kind === "R0" ? [...swatches, LEVEL] : swatches,
  });
}
