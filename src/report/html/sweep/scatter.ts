import * as Plot from "@observablehq/plot";
import { countText } from "../../../common/count-text.js";
import type { MeasureInfo } from "../../../engine/types.js";
import { STATUS_NAMES } from "../../../kernel/status.js";
import { averageRanks } from "../../../stats/prcc.js";
import { COLOURS } from "../draw/colours.js";
import { drawFigure, panelSize } from "../draw/figure.js";
import type { Swatch } from "../draw/legend.js";
import { levelMark } from "../draw/line-panel.js";
import { drawPanel, pixelsAcross, pixelsDown } from "../draw/panel.js";
import { isFlat, rangeOf, type Scale, scaleAround, wantsLog } from "../draw/scale.js";
import { html, type Markup } from "../markup.js";
import { isLikeR0 } from "./layers.js";
import { type EnsembleData, type Sample, someRows } from "./sample-rows.js";

const MOST_PANELS = 6;
const RANKED_ROWS = 4000;
const FEWEST_OF_A_KIND = 20;

/** The inputs that vary, by falling size of their rank correlation with a column. */
function rankedInputs({ inputs, sample }: EnsembleData, values: readonly number[]): number[] {
  const rows = someRows(sample, RANKED_ROWS).filter((row) => Number.isFinite(values[row]));
  const centred = (column: readonly number[]) =>
    averageRanks(Float64Array.from(rows, (row) => column[row])).map((rank) => rank - (rows.length + 1) / 2);
  const ranks = centred(values);
  const strengths = inputs.map((_, input) =>
    Math.abs(centred(sample.columns[input]).reduce((sum, rank, at) => sum + rank * ranks[at], 0)),
  );
  const varied = [...inputs.keys()].filter((input) => !isFlat(rangeOf(sample.columns[input]) ?? [0, 0]));
  return varied.sort((a, b) => strengths[b] - strengths[a]);
}

function upScale(measure: MeasureInfo, values: readonly number[]): Scale {
  const words = measure.categories ?? (measure.isCondition ? ["false", "true"] : undefined);
  if (!words) return scaleAround(measure.label, rangeOf(values), wantsLog(values));
  return {
    label: measure.label,
    domain: [-0.5, words.length - 0.5],
    ticks: words.map((text, value) => ({ value, text })),
  };
}

/** The same scale with a free strip at its top, and the middle of that strip. */
function withStrip(scale: Scale): [Scale, number] {
  const [low, high] = scale.domain;
  const beyond = (share: number) => (scale.log ? high * (high / low) ** share : high + share * (high - low));
  return [{ ...scale, domain: [low, beyond(0.08)] }, beyond(0.035)];
}

/** The rows to draw: about `most` at random, and more of any category that would else hardly be seen. */
function shownRows(sample: Sample, values: readonly number[], most: number, hasCategories: boolean) {
  const chosen = new Set(someRows(sample, most).filter((row) => Number.isFinite(values[row])));
  const atRandom = chosen.size;
  const counts = new Map<number, number>();
  const count = (value: number) => counts.set(value, (counts.get(value) ?? 0) + 1);
  for (const row of chosen) count(values[row]);
  for (const [row, value] of hasCategories ? values.entries() : []) {
    if (chosen.has(row) || Number.isNaN(value) || (counts.get(value) ?? 0) >= FEWEST_OF_A_KIND) continue;
    chosen.add(row);
    count(value);
  }
  return { rows: [...chosen], favoursRare: chosen.size > atRandom };
}

/**
 * A measure, at `column` of the samples, against the inputs that move it most. `dots` is for all panels together, and
 * `logInputs` get a log axis whatever their range.
 */
export function scatterFigure(
  data: EnsembleData,
  measure: MeasureInfo,
  column: number,
  dots: number,
  logInputs: readonly string[] = [],
): Markup {
  const { inputs, sample, failed } = data;
  const values = sample.columns[column];
  const failedRows = someRows(failed, dots / MOST_PANELS).filter((row) => Number.isNaN(failed.columns[column][row]));
  if (isFlat(rangeOf(values) ?? [0, 0]) && failedRows.length === 0) return html``;
  const ranked = rankedInputs(data, values);
  const shown = ranked.slice(0, MOST_PANELS);
  const hasCategories = measure.isCondition || measure.categories !== undefined;
  const { rows, favoursRare } = shownRows(sample, values, Math.min(2500, dots / shown.length), hasCategories);
  const ys = rows.map((row) => values[row]);
  const plain = upScale(measure, ys);
  const [y, strip] = failedRows.length > 0 ? withStrip(plain) : [plain, NaN];
  // Categories are spread a little, so that their density shows.
  const heights = y.ticks ? ys.map((value, at) => value + 0.5 * (((at * 0.618) % 1) - 0.5)) : ys;
  const allYs = [...ys, ...failedRows.map(() => NaN)];
  const reading = y.ticks ? allYs.map((value) => y.ticks?.[value]?.text ?? "none") : allYs;
  const status = [...rows.map(() => ""), ...failedRows.map((row) => STATUS_NAMES[failed.status[row]])];
  const showsLevel = isLikeR0(measure) && y.domain[0] < 1 && y.domain[1] > 1;
  const panels = shown.map((input) => {
    const xs = rows.map((row) => sample.columns[input][row]);
    const failedXs = failedRows.map((row) => failed.columns[input][row]);
    const allXs = [...xs, ...failedXs];
    const log = logInputs.includes(inputs[input]) || wantsLog(allXs);
    const frame = { ...panelSize(shown.length), x: scaleAround(inputs[input], rangeOf(allXs), log), y };
    const dot = rows.length > 200 ? { r: 1.7, fillOpacity: 0.4 } : { r: 3, fillOpacity: 0.8 };
    const marks = [
      Plot.dot(xs, { x: xs, y: heights, fill: COLOURS.blue, ...dot }),
      Plot.dot(failedXs, { x: failedXs, y: () => strip, symbol: "times", r: 2.5, stroke: COLOURS.vermilion }),
      showsLevel ? levelMark(1) : null,
    ];
    const columns = [
      { name: inputs[input], values: allXs },
      { name: measure.label, values: reading },
      { name: "status", values: status },
    ];
    const tops = pixelsDown(frame, [...heights, ...failedRows.map(() => strip)]);
    return drawPanel({ ...frame, marks }, { columns, xs: pixelsAcross(frame, allXs), ys: tops });
  });
  const swatches: Swatch[] = [];
  if (showsLevel) swatches.push({ label: `${measure.label} = 1`, colour: COLOURS.ink, shape: "dashed" });
  if (failedRows.length > 0)
    swatches.push({ label: "failed (along the top)", colour: COLOURS.vermilion, shape: "cross" });
  const which = shown.length < ranked.length ? `The first ${shown.length} of ${ranked.length} inputs` : "Inputs";
  const order = ranked.length > 1 ? ` ${which} are in order of their rank correlation with it.` : "";
  return drawFigure({
    title: `${measure.label} against its inputs`,
    caption: `${countText(rows.length)} points${favoursRare ? ", with more than their share of the rare kinds" : ""}.${order}`,
    panels,
    swatches,
  });
}
