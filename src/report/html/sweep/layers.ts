import type { MeasureInfo } from "../../../engine/types.js";
import { STATUS_NAMES } from "../../../kernel/status.js";
import type { SweepSummary } from "../../../studies/sweep/summary.js";
import { COLOURS } from "../draw/colours.js";
import type { Readings } from "../draw/probe.js";
import type { GridData } from "./grid-rows.js";

/** One thing to draw over a grid, with a value in each cell. */
export interface Layer {
  label: string;
  kind: "R0" | "number" | "probability" | "category";
  values: Float64Array;
  /** For `category`: the names that the values are positions in. */
  categories?: readonly string[];
  /** Over draws: the central 95 %, or each category's share. */
  band?: [low: Float64Array, high: Float64Array];
  shares?: Float64Array[];
  /** Absent where this measure never failed. */
  failures?: Float64Array;
  readings: Readings[];
}

/** In the order of the regimes, and for a condition that fails or holds. */
export const CATEGORY_COLOURS = [COLOURS.sky, COLOURS.vermilion, "#f0e442", COLOURS.purple, COLOURS.green];

/** A model may define its own R0, which deserves the same scale. */
export const isLikeR0 = ({ isR0, label }: MeasureInfo): boolean => isR0 || label === "R0";

function categoryLayer(label: string, values: Float64Array, categories: readonly string[]): Layer {
  const words = Array.from(values, (value) => categories[value] ?? "none");
  return { label, kind: "category", values, categories, readings: [{ name: label, values: words }] };
}

function plainLayer(measure: MeasureInfo, values: Float64Array): Layer {
  const { label, categories, isCondition } = measure;
  if (categories) return categoryLayer(label, values, categories);
  if (isCondition) return { ...categoryLayer(label, values, ["false", "true"]), categories: [`not ${label}`, label] };
  return { label, kind: isLikeR0(measure) ? "R0" : "number", values, readings: [{ name: label, values }] };
}

function drawnLayer(measure: MeasureInfo, columnOf: (statistic: string) => Float64Array): Layer {
  const { label, categories, isCondition } = measure;
  const reading = (statistic: string) => ({ name: `${label}.${statistic}`, values: columnOf(statistic) });
  if (isCondition) {
    const probability = { name: `P(${label})`, values: columnOf("mean") };
    return { label: probability.name, kind: "probability", values: probability.values, readings: [probability] };
  }
  if (categories) {
    const shares = categories.map(columnOf);
    const values = shares[0].map((_, cell) => {
      const here = shares.map((share) => share[cell]);
      return Number.isNaN(here[0]) ? NaN : here.indexOf(Math.max(...here));
    });
    const occurring = categories.filter((_, at) => shares[at].some((share) => share > 0));
    const layer = categoryLayer(`most likely ${label}`, values, categories);
    return { ...layer, shares, readings: [...layer.readings, ...occurring.map(reading)] };
  }
  return {
    label: `median ${label}`,
    kind: isLikeR0(measure) ? "R0" : "number",
    values: columnOf("q50"),
    band: [columnOf("q025"), columnOf("q975")],
    readings: ["q50", "mean", "q025", "q975"].map(reading),
  };
}

/** A layer for each measure, R0 and probabilities first. */
export function layersOf(grid: GridData, summary: SweepSummary): Layer[] {
  const { measures, columns, status, failures } = grid;
  const column = (name: string) => columns.get(name) as Float64Array;
  const statusWords = status?.some(Boolean) && Array.from(status, (code) => (code ? STATUS_NAMES[code] : ""));
  const layers = measures.map((measure, at) => {
    const layer = status
      ? plainLayer(measure, column(measure.label))
      : drawnLayer(measure, (statistic) => column(`${measure.label}.${statistic}`));
    if (statusWords) layer.readings.push({ name: "status", values: statusWords });
    if (summary.measures[measure.label]?.failed === 0 || !failures[at].some(Boolean)) return layer;
    const counts = Array.from(failures[at], (count) => (count > 0 ? String(count) : ""));
    const isTold = status && failures[at].every((count, cell) => count === Number(Number.isNaN(layer.values[cell])));
    if (!isTold) layer.readings.push({ name: "failed here", values: counts });
    return { ...layer, failures: failures[at] };
  });
  const rank = ({ kind }: Layer) => ["probability", "R0", "category", "number"].indexOf(kind);
  return layers.sort((a, b) => rank(a) - rank(b));
}
