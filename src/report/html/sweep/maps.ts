import { countText, shortNumber } from "../../terminal.js";
import { paragraph } from "../blocks.js";
import { COLOURS, divergingRamp, type Ramp, sequentialRamp } from "../draw/colours.js";
import { drawFigure, panelSize } from "../draw/figure.js";
import type { Swatch } from "../draw/legend.js";
import { CELL_COLOURS, type MapOptions, mapPanel } from "../draw/map-panel.js";
import { isFlat, rangeOf, wantsLog } from "../draw/scale.js";
import type { Markup } from "../markup.js";
import type { GridData } from "./grid-rows.js";
import { type Lattice, positionsOf } from "./lattice.js";
import { CATEGORY_COLOURS, type Layer } from "./layers.js";

const WHOLE_MAP = { width: 560, height: 420 };
const FAILED: Swatch = { label: "failed", colour: CELL_COLOURS.failed, shape: "hatched" };

function rampOf({ label, kind, values }: Layer): Ramp {
  const range = rangeOf(values) ?? [0, 0];
  if (kind === "probability") return divergingRamp(label, [0, 1], 0.5);
  if (kind === "R0") return divergingRamp(label, range, 1);
  const changesSign = Math.min(-range[0], range[1]) > 1e-4 * (range[1] - range[0]);
  return changesSign ? divergingRamp(label, range, 0) : sequentialRamp(label, range, wantsLog(values));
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
  const ramp = layer.categories || !range ? undefined : rampOf(layer);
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
  const constant = range && ramp && isFlat(range) ? ` It is ${shortNumber(range[0])} wherever it has a value.` : "";
  return drawFigure({
    title: layer.label,
    caption: planeText(lattice) + constant + thinningText(lattice, layer.failures !== undefined),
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
