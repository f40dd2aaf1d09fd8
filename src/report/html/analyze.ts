import * as Plot from "@observablehq/plot";
import { listNames } from "../../common/suggest.js";
import type { AnalyzedEquilibrium, AnalyzeResult } from "../../studies/analyze/types.js";
import type { Formula } from "../../studies/check-types.js";
import { shortNumber } from "../text/terminal.js";
import { folded, paragraph, section, table } from "./blocks.js";
import { COLOURS } from "./draw/colours.js";
import { drawFigure, panelSize } from "./draw/figure.js";
import { levelMark } from "./draw/line-panel.js";
import { drawPanel, HALO, pixelsAcross, pixelsDown } from "./draw/panel.js";
import { type Range, rangeOf } from "./draw/scale.js";
import { html, type Markup } from "./markup.js";
import type { Page } from "./page.js";
import { elasticityFigure } from "./sensitivity.js";
import { equation, equationList, matrix } from "./typeset.js";

const MOST_EQUILIBRIA = 12;
const LARGEST_MATRIX = 8;
const MOST_STATES = 16;

const numberFormula = (value: number): Formula => {
  const text = shortNumber(value, 6);
  return { text, latex: text.replace(/e(.*)/, "\\times 10^{$1}") };
};

function namesOf(equilibria: readonly AnalyzedEquilibrium[]): string[] {
  return equilibria.map((equilibrium) => {
    const alike = equilibria.filter(({ kind }) => kind === equilibrium.kind);
    return alike.length > 1 ? `${equilibrium.kind} ${alike.indexOf(equilibrium) + 1}` : equilibrium.kind;
  });
}

function reproductionBlocks({ R0, formula, nextGeneration, diseaseFree, infected }: AnalyzeResult): Markup[] {
  if (R0 === null) return [];
  const value = numberFormula(R0);
  const right = formula
    ? { latex: `${formula.latex} = ${value.latex}`, text: `${formula.text} = ${value.text}` }
    : value;
  const states = Object.entries(diseaseFree?.formulas ?? {})
    .filter((_, __, all) => all.length <= MOST_STATES)
    .map(([name, state]) => equation({ latex: `{${state.symbol}}^{*}`, text: `${name}*` }, state));
  const matrices = (nextGeneration && infected.length <= LARGEST_MATRIX ? (["F", "V"] as const) : []).map((name) => {
    const entries = nextGeneration?.formulas?.[name] ?? nextGeneration?.[name].map((row) => row.map(numberFormula));
    return equation({ latex: name, text: name }, matrix(entries ?? []));
  });
  return [
    equation({ latex: "R_0", text: "R0" }, right),
    html`${states.length > 0 && [paragraph("At the disease-free equilibrium:"), states]}`,
    html`${matrices.length > 0 && [paragraph(`R0 is the spectral radius of F·V⁻¹, with rows and columns for ${infected.join(", ")}:`), matrices]}`,
  ];
}

function eigenvalueFigure(equilibria: readonly AnalyzedEquilibrium[], names: readonly string[]): Markup {
  const panels = equilibria.map(({ eigenvalues, stable }, at) => {
    const [xs, ys] = [eigenvalues.map(({ re }) => re), eigenvalues.map(({ im }) => im)];
    const [low, high] = rangeOf(xs, [0]) as Range;
    const tallest = rangeOf(ys)?.[1] || (high - low) / 4 || 1;
    const room = 0.1 * (high - low || tallest);
    const x = { label: "real part", domain: [low - room, high + room] as Range };
    const y = { label: "imaginary part", domain: [-1.25 * tallest, 1.6 * tallest] as Range };
    const size = equilibria.length === 1 ? { width: 420, height: 260 } : panelSize(equilibria.length);
    const frame = { ...size, x, y };
    const place = { x: "re", y: "im", stroke: "#fff", strokeWidth: 0.5, r: 4.5 };
    const marks = [
      Plot.ruleY([0], { stroke: "#ccc" }),
      levelMark(0, "x"),
      // A slow mode may lie too near the line for the eye to tell its side.
      Plot.text(xs.slice(0, 1), {
        text: (re) => `largest real part ${shortNumber(re, 3)}`,
        frameAnchor: "top-left",
        dx: 6,
        dy: 6,
        ...HALO,
      }),
      Plot.dot(
        eigenvalues.filter(({ re }) => re <= 0),
        { ...place, fill: COLOURS.blue },
      ),
      Plot.dot(
        eigenvalues.filter(({ re }) => re > 0),
        { ...place, fill: COLOURS.vermilion, symbol: "square" },
      ),
    ];
    const columns = [
      { name: "re", values: xs },
      { name: "im", values: ys },
    ];
    const title = `${names[at]}: ${stable === null ? "undecided" : stable ? "stable" : "unstable"}`;
    return drawPanel({ ...frame, title, marks }, { columns, xs: pixelsAcross(frame, xs), ys: pixelsDown(frame, ys) });
  });
  return drawFigure({
    title: "Eigenvalues",
    caption: "Of the Jacobian at each equilibrium, which is stable where all lie left of the dashed line.",
    panels,
    swatches: [
      { label: "real part ≤ 0", colour: COLOURS.blue, shape: "dot" },
      { label: "real part > 0", colour: COLOURS.vermilion, shape: "square" },
    ],
  });
}

function equilibriumBlocks({ compartments, equilibria: all, conserved, counters }: AnalyzeResult): Markup[] {
  if (all.length === 0) return compartments.length > 0 ? [paragraph("None was found.")] : [];
  const equilibria = all.slice(0, MOST_EQUILIBRIA);
  const names = namesOf(all).slice(0, MOST_EQUILIBRIA);
  const states = compartments.map((name) => [name, ...equilibria.map(({ state }) => shortNumber(state[name], 6))]);
  const spectra = Array.from(
    { length: Math.max(...equilibria.map(({ eigenvalues }) => eigenvalues.length)) },
    (_, row) =>
      equilibria.map(({ eigenvalues }) => {
        const { re, im } = eigenvalues[row] ?? { re: NaN, im: 0 };
        return shortNumber(re) + (im === 0 ? "" : ` ${im < 0 ? "-" : "+"} ${shortNumber(Math.abs(im))}i`);
      }),
  );
  const aside = [...conserved, ...counters];
  return [
    table(
      ["equilibrium", "stability"],
      namesOf(all).map((name, at) => [name, all[at].verdict]),
      2,
    ),
    table(["compartment", ...names], states),
    eigenvalueFigure(equilibria, names),
    folded("The eigenvalues", table(names, spectra, 0)),
    html`${aside.length > 0 && paragraph(`Stability leaves aside conserved totals and counters: ${listNames(aside, 6)}.`)}`,
  ];
}

export function analyzePage(result: AnalyzeResult): Page {
  const { model, R0, whyNoR0, regime, elasticities, arrayElasticities, parameters, notes } = result;
  const values = Object.entries(parameters).map(([name, value]) => [
    name,
    shortNumber(value, 7),
    Object.hasOwn(elasticities, name) ? shortNumber(elasticities[name]) : "",
  ]);
  const arrays = Object.entries(arrayElasticities).map(([name, elasticity]) => [`${name}, all entries`, elasticity]);
  return {
    title: `Analysis of ${model}`,
    lead: `${R0 === null ? "There is no R0" : `R0 = ${shortNumber(R0, 6)}`}.${regime ? ` The regime is ${regime}.` : ""}`,
    notes: [...(whyNoR0 ? [whyNoR0] : []), ...notes],
    blocks: [
      ...section("Equations", equationList(result.equations, result.definitions)),
      ...section(
        "R0",
        ...reproductionBlocks(result),
        elasticityFigure("R0", { ...elasticities, ...Object.fromEntries(arrays) }),
      ),
      ...section("Equilibria", ...equilibriumBlocks(result)),
      ...section("Parameters", table(["parameter", "value", "elasticity of R0"], values)),
    ],
  };
}
