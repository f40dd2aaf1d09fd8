import { countText } from "../../../common/count-text.js";
import type { Sampling } from "../../../design/draws.js";
import type { Model } from "../../../model/model.js";
import type { MeasureSummary, SweepResult, SweepSummary } from "../../../studies/sweep/summary.js";
import { statusWarnings, sweepText } from "../../text/sweep.js";
import { percentText, shortNumber } from "../../text/terminal.js";
import { paragraph, section, table } from "../blocks.js";
import { barPanel } from "../draw/bar-panel.js";
import { COLOURS } from "../draw/colours.js";
import { drawFigure } from "../draw/figure.js";
import type { Markup } from "../markup.js";
import type { Page } from "../page.js";
import { priorSection } from "../priors.js";
import { curveFigure, familyFigure } from "./curves.js";
import type { GridData } from "./grid-rows.js";
import { histogramFigure } from "./histogram.js";
import type { KeptData } from "./kept-rows.js";
import { layersOf } from "./layers.js";
import { failureMap, mapFigure } from "./maps.js";
import type { EnsembleData } from "./sample-rows.js";
import { scatterFigure } from "./scatter.js";
import { MOST_MEASURES } from "./shape.js";

/** In all scatter plots together. Each costs about 70 bytes. */
const MOST_DOTS = 18_000;

function gridFigures(grid: GridData, summary: SweepSummary): Markup[] {
  const { lattice } = grid;
  const layers = layersOf(grid, summary);
  const r0 = layers.find(({ kind }) => kind === "R0");
  const lacksProbability = r0?.band && !layers.some(({ kind }) => kind === "probability");
  const hint = lacksProbability ? [paragraph('For the probability that R0 is above 1, add --measure "R0>1".')] : [];
  if (lattice.tracks.length === 1) return [...layers.map((layer) => curveFigure(lattice, layer)), ...hint];
  const maps = layers.flatMap((layer) => [mapFigure(lattice, layer, r0), familyFigure(lattice, layer)]);
  const hidesSlices = lattice.tracks.slice(2).some(({ values, count }) => values.length < count);
  return [...(hidesSlices && summary.failed > 0 ? maps.toSpliced(1, 0, failureMap(grid)) : maps), ...hint];
}

function countFigure(label: string, counts: Record<string, number>): Markup {
  const values = Object.values(counts);
  const rows = { name: label, values: Object.keys(counts) };
  const series = [{ values, colour: COLOURS.blue }];
  const panel = barPanel({ rows, label: "points", series, readings: [{ name: "points", values }] });
  return drawFigure({ title: `Points by ${label}`, caption: "Over all points.", panels: values.length ? [panel] : [] });
}

function ensembleFigures(data: EnsembleData, summary: SweepSummary, sampling?: Sampling): Markup[] {
  const { measures } = data;
  const logInputs = sampling?.factors
    .filter(({ distribution }) => distribution === "loguniform")
    .map(({ name }) => name);
  const { count, columns } = data.sample;
  const all = `${countText(summary.points)} points`;
  const basis = count < summary.points ? `a random ${countText(count)} of the ${all}` : `all ${all}`;
  return measures.flatMap((measure, at) => {
    const column = data.inputs.length + at;
    const { counts, mean, failed, empty = 0 } = summary.measures[measure.label];
    const known = summary.points - failed - empty;
    const holds = Math.round((mean ?? 0) * known);
    const tally = measure.isCondition ? { true: holds, false: known - holds } : counts;
    return [
      tally ? countFigure(measure.label, tally) : histogramFigure(measure, columns[column], basis),
      scatterFigure(data, measure, column, Math.min(6000, MOST_DOTS / measures.length), logInputs),
    ];
  });
}

function summaryTables({ points, measures, status, R0 }: SweepSummary): Markup[] {
  const all = Object.entries(measures);
  if (points === 1) {
    const textOf = ({ failed, counts, mean }: MeasureSummary) =>
      failed > 0 ? "failed" : (Object.keys(counts ?? {})[0] ?? (mean === null ? "never" : shortNumber(mean, 7)));
    return [
      table(
        ["measure", "value"],
        all.map(([label, measure]) => [label, textOf(measure)]),
      ),
    ];
  }
  const statistics = all
    .filter(([, { counts }]) => !counts)
    .map(([label, { mean, sd, min, q025, q50, q975, max, failed, empty }]) => [
      label,
      ...[mean, sd, min, q025, q50, q975, max].map((value) => shortNumber(value)),
      countText(failed),
      empty !== undefined && countText(empty),
    ]);
  const named = (prefix: string, counts: object = {}) =>
    Object.entries(counts).map(([name, count]): [string, number] => [`${prefix} ${name}`, count]);
  const shares = [
    ...named("R0", R0 && { "< 1": R0.below, "> 1": R0.above }),
    ...all.flatMap(([label, { counts }]) => named(label, counts)),
    ...named("status", status.ok === points ? {} : status),
  ].map(([name, count]) => [name, countText(count), percentText(count, points)]);
  return [
    table(["measure", "mean", "sd", "min", "2.5 %", "median", "97.5 %", "max", "failed", "never"], statistics),
    table(["", "points", "share of all"], shares),
  ];
}

export function sweepPage(result: SweepResult & KeptData, model: Model): Page {
  const { summary, measures, grid, ensemble, sampling } = result;
  const figures = [
    ...(grid ? gridFigures(grid, summary) : []),
    ...(ensemble ? ensembleFigures(ensemble, summary, sampling) : []),
  ];
  const unshown = measures.length > MOST_MEASURES ? [`Only the first ${MOST_MEASURES} measures are drawn.`] : [];
  return {
    title: `Sweep of ${model.name}`,
    lead: `${sweepText(result, { colour: false, width: 80 }).split("\n", 1)[0]}.`,
    notes: [...statusWarnings(summary), ...summary.warnings, ...unshown],
    blocks: [
      ...section("Summary", ...summaryTables(summary)),
      ...section("Figures", ...figures),
      ...priorSection(sampling),
    ],
  };
}
