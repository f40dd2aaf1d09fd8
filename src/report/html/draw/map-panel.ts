import * as Plot from "@observablehq/plot";
import { html, type Markup } from "../markup.js";
import { COLOURS, type Ramp } from "./colours.js";
import { contourLines, type Point } from "./contour.js";
import { drawPanel, type Panel, type Size } from "./panel.js";
import { pngUrl } from "./png.js";
import type { Readings } from "./probe.js";
import { labelSpot } from "./regions.js";
import { labelled, type Scale, textWidth } from "./scale.js";
import { specksOf } from "./specks.js";

/** Rising values, each with a cell of the same size. */
export interface MapAxis {
  name: string;
  values: readonly number[];
  spacing: "linear" | "log" | "listed";
}

export interface MapOptions extends Size {
  across: MapAxis;
  up: MapAxis;
  title?: string;
  /** By cell, along `across` first. Numbers on a ramp, or positions in a list of colours. */
  values: Float64Array;
  colours: Ramp | readonly string[];
  /** Cells with a count above 0 are hatched, and get a cross where that alone would be overlooked. */
  failures?: Float64Array;
  contour?: { values: Float64Array; level: number };
  /** Each cell's region, as a position in `labels`. */
  regions?: { values: Float64Array; labels: readonly string[] };
  readings: Readings[];
}

export const CELL_COLOURS = { failed: "#a0a0a0", empty: "#e4e4e4" };

const SHADES = 250;
/** Pixels of the image for each of the frame, so that cells stay sharp in viewers that smooth images. */
const DENSITY = 2;
const HATCH_PITCH = 7 * DENSITY;
/** Beyond this a contour is noise, which would blacken the map. */
const MOST_CONTOUR_POINTS = 8000;

function scaleOf({ name, values, spacing }: MapAxis, pixels: number, isAcross: boolean): Scale {
  const [low, high, steps] = [values[0], values[values.length - 1], values.length - 1];
  if (spacing === "log" && steps > 4) {
    const half = (high / low) ** (0.5 / steps);
    return { label: name, log: true, domain: [low / half, high * half] };
  }
  const half = (high - low) / steps / 2;
  if (spacing === "linear" && steps > 4) return { label: name, domain: [low - half, high + half] };
  const texts = labelled(values.map((value) => Number(value.toPrecision(4)))).map(({ text }) => text);
  const room = isAcross ? Math.max(...texts.map((text) => textWidth(text))) + 10 : 16;
  const stride = Math.ceil((room * values.length) / pixels);
  const ticks = texts.map((text, value) => ({ value, text })).filter(({ value }) => value % stride === 0);
  return { label: name, domain: [-0.5, steps + 0.5], ticks };
}

/** The value at a share of a scale's length. */
function along({ domain: [low, high], log }: Scale, share: number): number {
  return log ? low * (high / low) ** share : low + (high - low) * share;
}

function cellImage({ width, height, across, up, values, colours, failures }: MapOptions): Markup {
  const isRamp = "position" in colours;
  const shades = isRamp ? Array.from({ length: SHADES }, (_, at) => colours.colour(at / (SHADES - 1))) : colours;
  const [failed, empty, hatch] = [0, 1, 2].map((at) => shades.length + at);
  const cells = Uint8Array.from(values, (value, cell) => {
    if (Number.isNaN(value)) return failures?.[cell] ? failed : empty;
    return isRamp ? Math.round((SHADES - 1) * Math.max(0, Math.min(1, colours.position(value)))) : value;
  });
  const [columns, rows, nx, ny] = [DENSITY * width, DENSITY * height, across.values.length, up.values.length];
  const palette = [...shades, CELL_COLOURS.failed, CELL_COLOURS.empty, COLOURS.ink];
  const url = pngUrl(columns, rows, palette, (x, y) => {
    const cell = Math.floor(((rows - y - 0.5) * ny) / rows) * nx + Math.floor(((x + 0.5) * nx) / columns);
    return failures?.[cell] && (x + y) % HATCH_PITCH < 1.5 * DENSITY ? hatch : cells[cell];
  });
  return html`<image width="${width}" height="${height}" preserveAspectRatio="none" href="${url}"/>`;
}

export function mapPanel(options: MapOptions): Panel & { hasCrosses: boolean; lacksContour: boolean } {
  const { across, up, failures, contour, regions, readings } = options;
  const [x, y] = [scaleOf(across, options.width, true), scaleOf(up, options.height, false)];
  const [width, height] = [across.values.length, up.values.length];
  const fromShares = ([u, v]: Point): Point => [along(x, u), along(y, v)];
  const fromCells = ([i, j]: Point) => fromShares([(i + 0.5) / width, (j + 0.5) / height]);

  const lines = contour ? contourLines({ width, height, values: contour.values }, contour.level) : [];
  const path = lines.flatMap((line) => [...line.map(fromCells), [NaN, NaN]]);
  const shownPath = path.length <= MOST_CONTOUR_POINTS ? path : [];
  const crosses = failures ? specksOf({ width, height, values: failures }, options).map(fromCells) : [];
  const labels = (regions?.labels ?? []).flatMap((label, region) => {
    const spot = regions && labelSpot({ width, height, values: regions.values }, region, label, options);
    if (!spot) return [];
    const [u, v] = [(textWidth(label, 13) / 2 + 5) / options.width, 10 / options.height];
    const [[x1, y1], [x2, y2]] = [-1, 1].map((side) => fromShares([spot[0] + side * u, spot[1] + side * v]));
    return [
      Plot.rect([{ x1, y1, x2, y2 }], {
        x1: "x1",
        y1: "y1",
        x2: "x2",
        y2: "y2",
        fill: "#fff",
        fillOpacity: 0.85,
        r: 3,
      }),
      Plot.text([fromShares(spot)], { text: () => label, fontSize: 13 }),
    ];
  });
  const marks = [
    Plot.line(shownPath, { stroke: "#fff", strokeWidth: 3.2 }),
    Plot.line(shownPath, { stroke: COLOURS.ink, strokeWidth: 1.6, ariaDescription: "contour" }),
    Plot.dot(crosses, { symbol: "times", r: 3.5, stroke: "#fff", strokeWidth: 3.5 }),
    Plot.dot(crosses, { symbol: "times", r: 3, stroke: COLOURS.ink }),
    ...labels,
  ];
  const probe = { columns: readings, cells: { width, height, across, up } };
  return {
    ...drawPanel({ ...options, x, y, marks, backdrop: cellImage(options) }, probe),
    hasCrosses: crosses.length > 0,
    lacksContour: shownPath.length < path.length,
  };
}
