import { countText } from "../../../common/count-text.js";
import { shortNumber } from "../../text/terminal.js";
import { paragraph } from "../blocks.js";
import { COLOURS, divergingRamp, type Ramp, sequentialRamp } from "../draw/colours.js";
import { drawFigure, panelSize } from "../draw/figure.js";
import type { Swatch } from "../draw/legend.js";
import { CELL_COLOURS, type MapOptions, mapPanel } from "../draw/map-panel.js";
import { isFlat, type Range, rangeOf, wantsLog } from "../draw/scale.js";
import type { Markup } from "../markup.js";
import type { GridData } from "./grid-rows.js";
import { type Lattice, positionsOf } from "./lattice.js";
import { CATEGORY_COLOURS, type Layer } from "./layers.js";

const WHOLE_MAP = { width: 560, height: 420 };
const FAILED: Swatch = { label: "failed", colour: CELL_COLOURS.failed, shape: "hatched" };

/** Without the outer 1 % at each end where those would take up the scale, as they do beside a pole. */
function colourRange(values: Float64Array): Range {
  const sorted = values.filter(Number.isFinite).sort();
  const outer = Math.floor(sorted.length / 100);
  const whole: Range = [sorted[0], sorted[sorted.length - 1]];
  const inner: Range = [sorted[outer], sorted[sorted.length - 1 - outer]];
  return !isFlat(inner) && whole[1] - whole[0] > 5 * (inner[1] - inner[0]) ? inner : whole;
}

function rampOf({ label, kind, values }: Layer, whole: Range): Ramp {
  if (kind === "probability") return divergingRamp(label, [0, 1], 0.5);
  if (kind === "R0") return divergingRamp(label, whole, 1);
  if (wantsLog(values)) return sequentialRamp(label, whole, true);
  const [low, high] = colourRange(values);
  const changesSign = Math.min(-low, high) > 1e-4 * (high - low);
  return changesSign ? divergingRamp(label, [low, high], 0) : sequentialRamp(label, [low, high]);
}

function rangeText(range: Range, { position }: Ramp): string {
  const [low, high] = range.map((end) => shortNumber(end));
  if (isFlat(range)) return ` It is ${low} wherever it has a value.`;
  const isCut = range.some((end) => Math.abs(position(end) - 0.5) > 0.501);
  return isCut
    ? ` A few values, from ${low} to ${high}, lie beyond the colour scale and get the colours of its ends.`
    : "";
}

function regionsOf({ label, kind, values, categories }: Layer): MapOptions["regions"] {
  if (categories) return { values, labels: categories };
  if (kind !== "R0") return undefined;
  return { values: values.map((value) => Math.sign(value - 1) / 2 + 0.5), labels: [`${label} < 1`, `${label} > 1`] };
}

/** A layer's own dividing line, else that of R0. */
function contourOf(layer: Layer, r0: Layer | undefined) {
  const [source, level] = layer.kind === "probability" ? [layer, 0.5] : [layer.kind === "R0" ? layer : r0, 1];
  const [low, high] = rangeOf(source?.values ?? []) ?? [level, level];
  if (!source || low > level || high <= level) return undefined;
  return { values: source.values, level, label: `${source.label} = ${level}` };
}

function swatchesOf({ kind, values, categories = [], failures, band, shares }: Layer): Swatch[] {
  const swatches: Swatch[] = categories.flatMap((label, at) =>
    values.includes(at) ? [{ label, colour: CATEGORY_COLOURS[at], shape: "box" }] : [],
  );
  if (failures)
    swatches.push(band || shares || kind === "probability" ? { ...FAILED, label: "some or all draws failed" } : FAILED);
  if (values.some((value, cell) => Number.isNaN(value) && !failures?.[cell])) {
    swatches.push({ label: "no value: it never happens", colour: CELL_COLOURS.empty, shape: "box" });
  }
  return swatches;
}

function crossKey(panels: readonly { hasCrosses: boolean }[]): Swatch[] {
  return panels.some(({ hasCrosses }) => hasCrosses)
    ? [{ label: "a lone failure", colour: COLOURS.ink, shape: "cross" }]
    : [];
}

/** How the figure stands to the whole grid. */
export function thinningText({ tracks }: Lattice, hasFailures: boolean): string {
  const thinned = tracks.filter(({ values, count }) => values.length < count);
  const parts = thinned.map(
    ({ name, values, count }) => `${values.length} of the ${countText(count)} values of ${name}`,
  );
  if (parts.length === 0) return "";
  return ` It shows ${parts.join(" and ")}.${hasFailures && tracks.indexOf(thinned[0]) < 2 ? " A failure between them is marked at the nearest." : ""}`;
}

function planeText({ tracks: [across, up] }: Lattice): string {
  const listed = [across, up].filter(({ spacing }) => spacing === "listed").map(({ name }) => name);
  const spacing = listed.length > 0 ? ` The listed values of ${listed.join(" and ")} are evenly spaced.` : "";
  return `Over ${across.name} and ${up.name}.${spacing}`;
}

/** One map of a layer, or one for each slice. */
export function mapFigure(lattice: Lattice, layer: Layer, r0: Layer | undefined): Markup {
  const [across, up, ...others] = lattice.tracks;
  const area = across.values.length * up.values.length;
  const slices = lattice.cells / area;
  const range = rangeOf(layer.values);
  if (range && isFlat(range) && layer.kind === "number" && !layer.failures && !layer.values.includes(NaN)) {
    return paragraph(`${layer.label} is ${shortNumber(range[0])} all over the map.`);
  }
  const ramp = layer.categories || !range ? undefined : rampOf(layer, range);
  const [contour, regions] = [contourOf(layer, r0), regionsOf(layer)];
  const panels = Array.from({ length: slices }, (_, slice) => {
    const part = <Values extends { slice(from: number, to: number): Values }>(values: Values) =>
      values.slice(slice * area, (slice + 1) * area);
    const held = positionsOf(others, slice).map(
      (at, i) => `${others[i].name} = ${shortNumber(others[i].values[at], 4)}`,
    );
    return mapPanel({
      ...(slices === 1 ? WHOLE_MAP : panelSize(slices)),
      across,
      up,
      title: held.join(", ") || undefined,
      values: part(layer.values),
      colours: ramp ?? CATEGORY_COLOURS,
      failures: layer.failures && part(layer.failures),
      contour: contour && { ...contour, values: part(contour.values) },
      regions: regions && { ...regions, values: part(regions.values) },
      readings: layer.readings.map(({ name, values }) => ({ name, values: part(values as Float64Array) })),
    });
  });
  const line: Swatch[] = contour ? [{ label: contour.label, colour: COLOURS.ink, shape: "line" }] : [];
  const ends = range && ramp ? rangeText(range, ramp) : "";
  const ragged = panels.some(({ lacksContour }) => lacksContour)
    ? ` The line ${contour?.label} is too ragged to draw.`
    : "";
  return drawFigure({
    title: layer.label,
    caption: planeText(lattice) + ends + ragged + thinningText(lattice, layer.failures !== undefined),
    panels,
    swatches: [...line, ...swatchesOf(layer), ...crossKey(panels)],
    ramp,
  });
}

/** Failures in every slice, for a grid of which some slices are not shown. */
export function failureMap({ lattice, allFailures }: GridData): Markup {
  const [across, up, ...others] = lattice.tracks;
  const ramp = sequentialRamp("failed points", rangeOf(allFailures.filter(Boolean)) ?? [0, 0]);
  const values = allFailures.map((count) => count || NaN);
  const readings = [{ name: "failed points", values: allFailures }];
  const panels = [mapPanel({ ...WHOLE_MAP, across, up, values, colours: ramp, failures: allFailures, readings })];
  return drawFigure({
    title: "Where points failed",
    caption: `${planeText(lattice)} Counted over all values of ${others.map(({ name }) => name).join(", ")}.`,
    panels,
    swatches: [FAILED, { label: "none failed", colour: CELL_COLOURS.empty, shape: "box" }, ...crossKey(panels)],
    ramp,
  });
}
