import { listNames } from "../../common/suggest.js";
import type { Eigenvalue } from "../../engine/steady-types.js";
import type { AnalyzedEquilibrium, AnalyzeResult } from "../../studies/analyze/types.js";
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

const WORD = /[\p{L}\p{N}_]+/gu;

/** A formula with `S(0)` and `beta[3]` as the model writes them. A meaning in words stays a symbol. */
function inModelNames(text: string, { diseaseFree }: AnalyzeResult): string {
  const symbols = new Map(Object.entries(diseaseFree?.symbols ?? {}).filter(([, meaning]) => !meaning.includes(" ")));
  return text.replace(WORD, (word) => symbols.get(word) ?? word);
}

function headline(result: AnalyzeResult): string[] {
  const { model, R0, formula, whyNoR0, parameters } = result;
  if (R0 === null) return [`${model}: no R0`, `  ${whyNoR0}`];
  const side = Math.abs(R0 - 1) < 1e-9 ? "at the threshold" : R0 > 1 ? "above 1" : "below 1";
  const first = `${model}: R0 = ${shortNumber(R0, 10)}, ${side}`;
  if (!formula) return [first, "  It is the spectral radius of F·V⁻¹, for which no short formula was found."];
  const text = inModelNames(formula.text, result);
  const words = new Set(text.match(WORD));
  const meanings = Object.entries(formula.symbols)
    .filter(([name]) => words.has(name))
    .map(([name, meaning]) => `where ${name} = ${shortNumber(parameters[name], 8)} is ${meaning}`);
  return [first, ...[`R0 = ${text}`, ...firstLines(meanings, 6)].map((line) => `  ${line}`)];
}

function matrixLines(result: AnalyzeResult, style: TerminalStyle): string[] {
  const { nextGeneration, infected } = result;
  if (!nextGeneration) return [];
  if (infected.length > MOST_SHOWN_ROWS) return [`F and V have ${infected.length} rows; --json has them.`];
  return (["F", "V"] as const).flatMap((name) => {
    const table = (cells: string[][]): string[] =>
      alignColumns([[name, ...infected], ...cells.map((row, k) => [infected[k], ...row])], infected.length + 1);
    const written =
      nextGeneration.formulas &&
      table(nextGeneration.formulas[name].map((row) => row.map(({ text }) => inModelNames(text, result))));
    const fits = written?.every((line) => line.length <= Math.max(style.width, 110));
    const numbers = table(nextGeneration[name].map((row) => row.map((entry) => shortNumber(entry))));
    return [...(name === "V" ? [""] : []), ...(written && fits ? written : numbers)];
  });
}

function elasticityText(value: number | null): string {
  if (value === null) return "none";
  return Math.abs(value) < 1e-3 ? value.toExponential(1) : value.toFixed(4);
}

function bySize(entries: (readonly [string, number | null])[]): (readonly [string, number | null])[] {
  return entries.filter(([, value]) => value !== 0).sort(([, a], [, b]) => Math.abs(b ?? 0) - Math.abs(a ?? 0));
}

function elasticityLines({ elasticities, arrayElasticities }: AnalyzeResult, style: TerminalStyle): string[] {
  const isMany = Object.keys(elasticities).length > MOST_LINES;
  const isFolded = (name: string): boolean => isMany && Object.hasOwn(arrayElasticities, name.replace(/\[.*\]$/, ""));
  const all = [
    ...Object.entries(arrayElasticities).map(([name, value]) => [`${name}[all]`, value] as const),
    ...Object.entries(elasticities).filter(([name]) => !isFolded(name)),
  ];
  const moving = bySize(all);
  const largest = Math.abs(moving[0]?.[1] ?? 1);
  const lines = alignColumns(moving.map(([name, value]) => [name, elasticityText(value)])).map((line, k) => {
    const value = moving[k][1] ?? 0;
    const bar = (value > 0 ? "+" : "-").repeat(Math.round((BAR * Math.abs(value)) / largest));
    return `${line}  ${paint(style, value > 0 ? "orange" : "blue", bar)}`;
  });
  const idle = all.filter(([, value]) => value === 0).map(([name]) => name);
  const entries = bySize(Object.entries(elasticities).filter(([name]) => isFolded(name)));
  const largestEntries = entries.slice(0, 4).map(([name, value]) => `${name} ${elasticityText(value)}`);
  return [
    ...firstLines(lines, MOST_LINES),
    ...(idle.length > 0 ? [`0 for ${listNames(idle)}`] : []),
    ...(entries.length > 0 ? [`The largest of single entries: ${largestEntries.join(", ")}`] : []),
  ];
}

/** A pair of complex eigenvalues is written once. */
function eigenvalueText(eigenvalues: readonly Eigenvalue[]): string {
  const written = eigenvalues
    .filter(({ im }) => im >= 0)
    .map(({ re, im }) => shortNumber(re) + (im > 0 ? ` ± ${shortNumber(im)}i` : ""));
  return listNames(written, 10);
}

function equilibriumLines({ kind, state, eigenvalues }: AnalyzedEquilibrium, result: AnalyzeResult): string[] {
  const { diseaseFree } = result;
  const isThePoint = Object.entries(diseaseFree?.state ?? {}).every(
    ([name, value]) => Math.abs((value ?? 0) - (state[name] ?? 0)) <= 1e-9 * Math.abs(value ?? 0),
  );
  const formulas = new Map(kind === "disease-free" && isThePoint ? Object.entries(diseaseFree?.formulas ?? {}) : []);
  const rows = Object.entries(state).flatMap(([name, value]) => {
    const text = formulas.get(name)?.text ?? "0";
    return value === null
      ? []
      : [[name, shortNumber(value, 8), Number.isNaN(Number(text)) ? `= ${inModelNames(text, result)}` : ""]];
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
