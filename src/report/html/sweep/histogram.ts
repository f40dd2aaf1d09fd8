import * as Plot from "@observablehq/plot";
import { countText } from "../../../common/count-text.js";
import type { MeasureInfo } from "../../../engine/types.js";
import { shortNumber } from "../../text/terminal.js";
import { paragraph } from "../blocks.js";
import { COLOURS } from "../draw/colours.js";
import { drawFigure } from "../draw/figure.js";
import type { Swatch } from "../draw/legend.js";
import { levelMark } from "../draw/line-panel.js";
import { drawPanel, pixelsAcross } from "../draw/panel.js";
import { isFlat, labelled, linearTicks, type Range, scaleAround, wantsLog } from "../draw/scale.js";
import type { Markup } from "../markup.js";
import { isLikeR0 } from "./layers.js";

/** Round edges that cover a range. On a log scale they are round powers. */
function binEdges(range: Range, bins: number, log: boolean): number[] {
  if (log) return binEdges(range.map(Math.log10) as Range, bins, false).map((power) => 10 ** power);
  const inner = linearTicks(range, bins);
  const step = inner.length > 1 ? inner[1] - inner[0] : range[1] - range[0];
  const last = inner[inner.length - 1];
  return [...(inner[0] > range[0] ? [inner[0] - step] : []), ...inner, ...(last < range[1] ? [last + step] : [])];
}

/** The distribution of a measure. `basis` says which rows the values are from. */
export function histogramFigure(measure: MeasureInfo, values: readonly number[], basis: string): Markup {
  const { label } = measure;
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  if (sorted.length === 0) return paragraph(`${label} has no value in ${basis}.`);
  const range: Range = [sorted[0], sorted[sorted.length - 1]];
  if (isFlat(range)) return paragraph(`${label} is ${shortNumber(range[0])} wherever it has a value in ${basis}.`);
  const log = wantsLog(sorted);
  const edges = binEdges(range, Math.min(70, Math.max(8, 2 * Math.sqrt(sorted.length))), log);
  const bins = edges.slice(1).map((to, at) => ({ from: edges[at], to, count: 0 }));
  let bin = 0;
  for (const value of sorted) {
    while (bin < bins.length - 1 && value >= bins[bin].to) bin++;
    bins[bin].count++;
  }
  const isR0 = isLikeR0(measure);
  const isParted = isR0 && !bins.some(({ from, to }) => from < 1 && to > 1);
  const fill = ({ from }: { from: number }) => (isParted && from >= 1 ? COLOURS.vermilion : COLOURS.blue);
  const x = scaleAround(label, [edges[0], edges[edges.length - 1]], log);
  const domain: Range = [0, 1.06 * Math.max(...bins.map(({ count }) => count))];
  const y = { label: "points", domain, ticks: labelled(linearTicks(domain, 6).filter(Number.isInteger)) };
  const showsLevel = isR0 && range[0] < 1 && range[1] > 1;
  const marks = [
    Plot.rect(bins, { x1: "from", x2: "to", y1: () => 0, y2: "count", fill, stroke: "#fff", strokeWidth: 0.5 }),
    showsLevel ? levelMark(1, "x") : null,
  ];
  const frame = { width: 600, height: 220, x, y };
  const columns = [
    { name: `${label} from`, values: bins.map(({ from }) => from) },
    { name: "to", values: bins.map(({ to }) => to) },
    { name: "points", values: bins.map(({ count }) => count) },
  ];
  const middles = bins.map(({ from, to }) => (log ? Math.sqrt(from * to) : (from + to) / 2));
  const swatches: Swatch[] = showsLevel ? [{ label: `${label} = 1`, colour: COLOURS.ink, shape: "dashed" }] : [];
  const missing = values.length - sorted.length;
  return drawFigure({
    title: `Distribution of ${label}`,
    caption: `In ${basis}${missing > 0 ? `, less ${countText(missing)} without a value` : ""}.`,
    panels: [drawPanel({ ...frame, marks }, { columns, xs: pixelsAcross(frame, middles) })],
    swatches,
  });
}
