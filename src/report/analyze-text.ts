import { listNames } from "../common/suggest.js";
import type { Eigenvalue } from "../engine/steady-types.js";
import type { AnalyzedEquilibrium, AnalyzeResult } from "../studies/analyze-types.js";
import { firstLines, section } from "./sections.js";
import { alignColumns, paint, shortNumber, type TerminalStyle } from "./terminal.js";

const MOST_LINES = 24;
const MOST_SHOWN_ROWS = 8;
const BAR = 12;

const REGIME_WORDS: Record<NonNullable<AnalyzeResult["regime"]>, string> = {
  "disease-free": "a few cases die out, and no endemic state was found that attracts",
  endemic: "the disease settles at an endemic level",
  bistable: "a few cases die out, but the disease persists once it is established",
  oscillating: "the disease persists, but no equilibrium attracts; simulate shows what it does instead",
  outbreak: "a few cases grow into an epidemic, and no endemic equilibrium was found",
};

function headline({ model, R0, formula, whyNoR0, diseaseFree, parameters }: AnalyzeResult): string[] {
  if (R0 === null) return [`${model}: no R0`, `  ${whyNoR0}`];
  const side = Math.abs(R0 - 1) < 1e-9 ? "at the threshold" : R0 > 1 ? "above 1" : "below 1";
  const texts = [formula, ...Object.values(diseaseFree?.formulas ?? {})].map((written) => written?.text);
  const words = new Set(texts.join(" ").split(/[^\p{L}\p{N}_]+/u));
  const symbols = Object.entries(formula?.symbols ?? {}).filter(([name]) => words.has(name));
  const meanings = symbols.map(
    ([name, meaning]) => `where ${name} = ${shortNumber(parameters[name], 8)} is ${meaning}`,
  );
  return [
    `${model}: R0 = ${shortNumber(R0, 10)}, ${side}`,
    formula ? `  R0 = ${formula.text}` : "  It is the spectral radius of F·V⁻¹, for which no short formula was found.",
    ...firstLines(meanings, 6).map((line) => `  ${line}`),
  ];
}

function matrixLines({ nextGeneration, infected }: AnalyzeResult, style: TerminalStyle): string[] {
  if (!nextGeneration) return [];
  if (infected.length > MOST_SHOWN_ROWS) return [`F and V have ${infected.length} rows; --json has them.`];
  return (["F", "V"] as const).flatMap((name) => {
    const table = (cells: string[][]): string[] =>
      alignColumns([[name, ...infected], ...cells.map((row, k) => [infected[k], ...row])], infected.length + 1);
    const written =
      nextGeneration.formulas && table(nextGeneration.formulas[name].map((row) => row.map(({ text }) => text)));
    const fits = written?.every((line) => line.length <= Math.max(style.width, 110));
    const numbers = table(nextGeneration[name].map((row) => row.map((entry) => shortNumber(entry))));
    return [...(name === "V" ? [""] : []), ...(written && fits ? written : numbers)];
  });
}

function elasticityLines({ elasticities, arrayElasticities }: AnalyzeResult, style: TerminalStyle): string[] {
  const isMany = Object.keys(elasticities).length > MOST_LINES;
  const isFolded = (name: string): boolean => isMany && Object.hasOwn(arrayElasticities, name.replace(/\[.*\]$/, ""));
  const all = [
    ...Object.entries(arrayElasticities).map(([name, value]) => [`${name}[all]`, value] as const),
    ...Object.entries(elasticities).filter(([name]) => !isFolded(name)),
  ];
  const moving = all.filter(([, value]) => value !== 0).sort(([, a], [, b]) => Math.abs(b ?? 0) - Math.abs(a ?? 0));
  const largest = Math.abs(moving[0]?.[1] ?? 1);
  const lines = alignColumns(moving.map(([name, value]) => [name, value === null ? "none" : value.toFixed(4)])).map(
    (line, k) => {
      const value = moving[k][1] ?? 0;
      const bar = (value > 0 ? "+" : "-").repeat(Math.round((BAR * Math.abs(value)) / largest));
      return `${line}  ${paint(style, value > 0 ? "orange" : "blue", bar)}`;
    },
  );
  const idle = all.filter(([, value]) => value === 0).map(([name]) => name);
  return [...firstLines(lines, MOST_LINES), ...(idle.length > 0 ? [`0 for ${listNames(idle)}`] : [])];
}

/** A pair of complex eigenvalues is written once. */
function eigenvalueText(eigenvalues: readonly Eigenvalue[]): string {
  const written = eigenvalues
    .filter(({ im }) => im >= 0)
    .map(({ re, im }) => shortNumber(re) + (im > 0 ? ` ± ${shortNumber(im)}i` : ""));
  return listNames(written, 10);
}

function equilibriumLines({ kind, state, eigenvalues }: AnalyzedEquilibrium, { diseaseFree }: AnalyzeResult): string[] {
  const isThePoint = Object.entries(diseaseFree?.state ?? {}).every(
    ([name, value]) => Math.abs((value ?? 0) - (state[name] ?? 0)) <= 1e-9 * Math.abs(value ?? 0),
  );
  const formulas = new Map(kind === "disease-free" && isThePoint ? Object.entries(diseaseFree?.formulas ?? {}) : []);
  const rows = Object.entries(state).flatMap(([name, value]) => {
    const text = formulas.get(name)?.text ?? "0";
    return value === null ? [] : [[name, shortNumber(value, 8), Number.isNaN(Number(text)) ? `= ${text}` : ""]];
  });
  const spectrum = eigenvalues.length > 0 ? [`Eigenvalues: ${eigenvalueText(eigenvalues)}`] : [];
  return [...firstLines(alignColumns(rows, 3), MOST_LINES), ...spectrum];
}

function equilibriaLines(result: AnalyzeResult, style: TerminalStyle): string[] {
  const { equilibria, infected, regime, conserved, counters } = result;
  const sections = equilibria.flatMap((equilibrium, k) => {
    const kind = equilibrium.kind === "endemic" ? "Endemic" : "Disease-free";
    const name = infected.length > 0 ? `${kind} equilibrium` : `Equilibrium ${k + 1}`;
    return section(style, `${name}: ${equilibrium.verdict}`, equilibriumLines(equilibrium, result));
  });
  if (equilibria.length === 0) return ["", "No equilibrium was found."];
  const lacksEndemic = infected.length > 0 && equilibria.every(({ kind }) => kind !== "endemic");
  const closing = [
    regime ? `Regime: ${regime}; ${REGIME_WORDS[regime]}.` : lacksEndemic && "No endemic equilibrium was found.",
    conserved.length > 0 && `Conserved, and left out of the eigenvalues: ${listNames(conserved, 3)}.`,
    counters.length > 0 && `Left out because nothing depends on them: ${listNames(counters, 6)}.`,
  ].filter((line) => typeof line === "string");
  return [...sections, ...(closing.length > 0 ? ["", ...closing] : [])];
}

export function analyzeText(result: AnalyzeResult, style: TerminalStyle): string {
  const [first, ...rest] = headline(result);
  return [
    paint(style, "bold", first),
    ...rest,
    ...section(style, "New infections F and transitions V, without disease", matrixLines(result, style)),
    ...section(style, "Elasticities: the % change in R0 for 1 % more", elasticityLines(result, style)),
    ...equilibriaLines(result, style),
    ...section(
      style,
      "Notes",
      result.notes.flatMap((note) => `- ${note}`.split("\n")),
    ),
  ].join("\n");
}
