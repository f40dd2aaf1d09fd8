import * as Plot from "@observablehq/plot";
import { countText } from "../../common/count-text.js";
import type { Model } from "../../model/model.js";
import type { Indices, SensitivityMethod, SensitivityResult } from "../../studies/sensitivity/types.js";
import { counted, shortNumber } from "../text/terminal.js";
import { folded, paragraph, section, table } from "./blocks.js";
import { type Bars, barPanel, bySign } from "./draw/bar-panel.js";
import { COLOURS } from "./draw/colours.js";
import { drawFigure, panelSize } from "./draw/figure.js";
import { pointLabels } from "./draw/labels.js";
import type { Swatch } from "./draw/legend.js";
import { drawPanel, pixelsAcross, pixelsDown } from "./draw/panel.js";
import { type Range, rangeOf, scaleAround } from "./draw/scale.js";
import { html, type Markup } from "./markup.js";
import type { Page } from "./page.js";
import { priorSection } from "./priors.js";

const MOST_BARS = 30;

type Row = Record<string, number | Range | null>;

/** How one method's indices are drawn. The first of `bars` ranks the parameters. */
interface View {
  title: string;
  label: string;
  caption: string;
  bars: { key: string; interval?: string; colour: Bars["colour"]; meaning?: string }[];
  reach?: number[];
}

const VIEWS: Record<SensitivityMethod, View> = {
  sobol: {
    title: "Sobol indices",
    label: "share of the variance",
    caption: "The gap between a parameter's two bars is the part of its interactions.",
    bars: [
      { key: "ST", interval: "ST_ci", colour: COLOURS.orange, meaning: "ST, total" },
      { key: "S1", interval: "S1_ci", colour: COLOURS.sky, meaning: "S1, first order" },
    ],
  },
  prcc: {
    title: "Partial rank correlations",
    label: "PRCC",
    caption: "The strength of each monotonic effect, with the other parameters accounted for.",
    bars: [{ key: "prcc", interval: "ci", colour: bySign }],
    reach: [-1, 1],
  },
  morris: {
    title: "Morris effects",
    label: "μ*",
    caption: "The mean size of the change over a parameter's whole prior.",
    bars: [{ key: "mu_star", interval: "mu_star_ci", colour: COLOURS.sky }],
  },
  local: {
    title: "Elasticities",
    label: "elasticity",
    caption: "The change in per cent for a rise of 1 % in the parameter.",
    bars: [{ key: "elasticity", colour: bySign }],
  },
};

/** A measure that is 0 has derivatives but no elasticities. */
const DERIVATIVES: View = {
  title: "Derivatives",
  label: "derivative",
  caption: "The change for a unit rise in the parameter.",
  bars: [{ key: "derivative", colour: bySign }],
};

const numberOf = (value: Row[string]) => (typeof value === "number" ? value : NaN);

function cellText(value: Row[string]): string {
  return Array.isArray(value) ? `[${value.map((end) => shortNumber(end, 4)).join(", ")}]` : shortNumber(value, 4);
}

function ranked(byParameter: Record<string, Row>, { bars: [{ key }] }: View): [string, Row][] {
  const size = ([, row]: [string, Row]) => (row[key] === null ? -1 : Math.abs(numberOf(row[key])));
  return Object.entries(byParameter).sort((a, b) => size(b) - size(a));
}

function barFigure(measure: string, byParameter: Record<string, Row>, view: View): Markup {
  const all = ranked(byParameter, view).filter(([, row]) => row[view.bars[0].key] !== null);
  const rows = all.slice(0, MOST_BARS).map(([, row]) => row);
  if (rows.length === 0) return html``;
  const series = view.bars.map(({ key, interval, colour }) => ({
    colour,
    values: rows.map((row) => numberOf(row[key])),
    intervals: interval ? rows.map((row) => row[interval] as Range | null) : [],
  }));
  const readings = Object.keys(rows[0]).map((name) => ({
    name,
    values: name.endsWith("ci") ? rows.map((row) => cellText(row[name])) : rows.map((row) => numberOf(row[name])),
  }));
  const swatches = view.bars.flatMap(({ meaning, colour }): Swatch[] =>
    meaning ? [{ label: meaning, colour: String(colour), shape: "box" }] : [],
  );
  if (view.bars[0].interval) swatches.push({ label: "95 % interval", colour: COLOURS.ink, shape: "interval" });
  const names = { name: "parameter", values: all.slice(0, MOST_BARS).map(([name]) => name) };
  return drawFigure({
    title: `${view.title} of ${measure}`,
    caption: view.caption + (all.length > rows.length ? ` The largest ${rows.length} of ${all.length}.` : ""),
    panels: [barPanel({ rows: names, label: `${view.label} of ${measure}`, series, reach: view.reach, readings })],
    swatches,
  });
}

export function elasticityFigure(measure: string, elasticities: Record<string, number | null>): Markup {
  const rows = Object.entries(elasticities).map(([name, elasticity]) => [name, { elasticity }]);
  return barFigure(measure, Object.fromEntries(rows), VIEWS.local);
}

function morrisPlane(measure: string, byParameter: Record<string, Row>): Markup {
  const rows = ranked(byParameter, VIEWS.morris).filter(([, { sigma }]) => sigma !== null);
  if (rows.length === 0) return html``;
  const names = rows.map(([name]) => name);
  const [xs, ys] = ["mu_star", "sigma"].map((key) => rows.map(([, row]) => numberOf(row[key])));
  const top = rangeOf(xs, ys)?.[1] ?? 1;
  const frame = { ...panelSize(1), x: scaleAround("μ*", [0, 1.1 * top]), y: scaleAround("σ", [0, 1.1 * top]) };
  const marks = [
    Plot.line([0, top], { x: (at) => at, y: (at) => at, stroke: COLOURS.grey, strokeDasharray: "5 3" }),
    Plot.dot(xs, { x: xs, y: ys, fill: COLOURS.blue, r: 4 }),
    pointLabels(frame, xs, ys, names),
  ];
  const columns = [
    { name: "parameter", values: names },
    { name: "mu_star", values: xs },
    { name: "sigma", values: ys },
  ];
  return drawFigure({
    title: `Size and spread of the effects on ${measure}`,
    caption: "The higher a parameter lies, the more its effect is curved or depends on the others.",
    panels: [drawPanel({ ...frame, marks }, { columns, xs: pixelsAcross(frame, xs), ys: pixelsDown(frame, ys) })],
    swatches: [{ label: "σ = μ*", colour: COLOURS.grey, shape: "dashed" }],
  });
}

function measureSection(method: SensitivityMethod, measure: string, indices: Record<string, Indices>): Markup[] {
  const byParameter = indices as Record<string, Row>;
  const lacksElasticities = method === "local" && Object.values(byParameter).every((row) => row.elasticity === null);
  const view = lacksElasticities ? DERIVATIVES : VIEWS[method];
  const bars = barFigure(measure, byParameter, view);
  if (!bars.text) return section(measure, paragraph("It has no indices. The note above says why."));
  const rows = ranked(byParameter, view);
  const cells = rows.map(([name, row]) => [name, ...Object.values(row).map(cellText)]);
  const numbers = folded("The numbers", table(["parameter", ...Object.keys(rows[0][1])], cells));
  return section(measure, bars, method === "morris" && morrisPlane(measure, byParameter), numbers);
}

export function sensitivityPage(result: SensitivityResult, model: Model): Page {
  const { method, evaluations, failed, measures, sampling, point = {}, notes } = result;
  const values = Object.entries(point).map(([name, value]) => [name, shortNumber(value, 7)]);
  return {
    title: `Sensitivity of ${model.name}`,
    lead: `${VIEWS[method].title} from ${counted(evaluations, "evaluation")}, ${failed ? countText(failed) : "none"} failed.`,
    notes: [...notes, ...(result.warnings ?? [])],
    blocks: [
      ...Object.entries(measures).flatMap(([measure, indices]) => measureSection(method, measure, indices)),
      ...priorSection(sampling),
      ...section("Parameters", table(["parameter", "value"], values)),
    ],
  };
}
