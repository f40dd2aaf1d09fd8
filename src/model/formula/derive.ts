import { symbolTex } from "../../language/latex.js";
import type { Algebra } from "../../symbolic/exact/algebra.js";
import { type Fraction, isZero, ZeroDivisor } from "../../symbolic/exact/fraction.js";
import { TooLarge } from "../../symbolic/exact/polynomial.js";
import { fractionText } from "../../symbolic/exact/text.js";
import type { SparseRows } from "../steady.js";
import type { Threshold } from "../threshold.js";
import { DiseaseFreeSolver } from "./disease-free.js";
import { backwards, byRoutes, type FormulaRows } from "./generations.js";
import { RadiusWriter } from "./radius.js";
import { FormulaReader, type Reading } from "./reader.js";
import { Symbols } from "./symbols.js";

/** Beyond these, no formula would be readable. */
const MOST_VARIABLES = 400;
const MOST_ENTRIES = 2500;
const MOST_CHARACTERS = 4000;
const MOST_SHOWN_ROWS = 12;
/** A longer formula is tried again with derived parameters under their own names. */
const COMFORTABLE_CHARACTERS = 200;

interface Typeset {
  text: string;
  latex: string;
}

export interface Formulas {
  R0: Typeset | undefined;
  /** What the names stand for that are not the model's own. */
  symbols: Record<string, string>;
  diseaseFree: Record<string, Typeset & { symbol: string }>;
  matrices: { F: Typeset[][]; V: Typeset[][] } | undefined;
  /** The value of every name in them. */
  values: Record<string, number>;
  /** True where R0's formula is that of the branch which a condition takes at these values. */
  isOneBranch: boolean;
}

/** What the kernel computed. Each formula must give its number. */
export interface Computed {
  R0: number;
  F: number[][];
  V: number[][];
}

interface Attempt {
  R0?: string;
  diseaseFree: Map<number, string>;
  matrices?: string[][][];
  isOneBranch: boolean;
}

/** Nothing, where the algebra gives up. */
function unlessStuck<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    const isTooDeep = error instanceof RangeError;
    if (error instanceof TooLarge || error instanceof ZeroDivisor || isTooDeep) return undefined;
    throw error;
  }
}

function radiusText(algebra: Algebra, F: FormulaRows, V: FormulaRows, holds: (text: string) => boolean) {
  const texts = [byRoutes, backwards].flatMap((matrixOf) => {
    algebra.startAfresh();
    return unlessStuck(() => new RadiusWriter(algebra).write(matrixOf(algebra, F, V))) ?? [];
  });
  // Routes say more about the model, so they win unless they are much longer.
  if (texts.length > 1 && texts[0].length > 1.5 * texts[1].length) texts.reverse();
  return texts.find(holds);
}

function attempt(threshold: Threshold, computed: Computed, symbols: Symbols, reading: Reading): Attempt {
  const { state } = threshold.point;
  const holds = (text: string, expected: number, scale?: number): boolean =>
    text.length <= MOST_CHARACTERS && symbols.gives(text, expected, scale);
  let reader = new FormulaReader(threshold, symbols, reading);
  const size = Math.max(...state.map(Math.abs));
  const solved = unlessStuck(() =>
    [...new DiseaseFreeSolver(threshold, reader).solve()].filter(([k, value]) =>
      holds(fractionText(value), state[k], Math.abs(state[k]) + 1e-4 * size),
    ),
  );
  if (!solved) reader = new FormulaReader(threshold, symbols, reading);
  reader.useSolved(new Map(solved));
  reader.hasChosen = false;
  const result: Attempt = {
    diseaseFree: new Map(solved?.map(([k, value]) => [k, fractionText(value)])),
    isOneBranch: false,
  };
  if (threshold.F.reduce((count, row) => count + row.size, 0) > MOST_ENTRIES) return result;

  const read = (rows: SparseRows): FormulaRows =>
    rows.map((row) => {
      const entries = [...row].map(([k, node]): [number, Fraction] => [k, reader.read(node)]);
      return new Map(entries.filter(([, entry]) => !isZero(entry)));
    });
  unlessStuck(() => {
    const [F, V] = [threshold.F, threshold.V].map(read);
    if (F.length <= MOST_SHOWN_ROWS) {
      const entryText = (entry?: Fraction): string => (entry ? fractionText(entry) : "0");
      const texts = [F, V].map((rows) => rows.map((row) => rows.map((_, k) => entryText(row.get(k)))));
      const isTrue = [computed.F, computed.V].every((numbers, m) =>
        numbers.every((row, i) =>
          row.every((entry, j) => holds(texts[m][i][j], entry, Math.max(...row.map(Math.abs)))),
        ),
      );
      if (isTrue) result.matrices = texts;
    }
    result.R0 = radiusText(reader.algebra, F, V, (text) => holds(text, computed.R0));
  });
  return { ...result, isOneBranch: reader.hasChosen };
}

function bestAttempt(threshold: Threshold, computed: Computed, symbols: Symbols): Attempt {
  const { steady, point } = threshold;
  const uninfected = steady.variables.length - steady.infectedCount;
  const shortfall = ({ R0, diseaseFree }: Attempt): number =>
    (R0 === undefined ? 2 * uninfected + 2 : 0) +
    uninfected -
    diseaseFree.size +
    Math.max(0, (R0?.length ?? 0) - COMFORTABLE_CHARACTERS) / MOST_CHARACTERS;
  const isParameter = [...threshold.system.scope.inputNumbers.keys()].map((name) => !name.endsWith("(0)"));
  const hasZeros = point.inputs.some((value, k) => value === 0 && isParameter[k]);
  let best: Attempt | undefined;
  for (const keepsDerived of [false, true]) {
    for (const dropsZeros of hasZeros ? [false, true] : [false]) {
      const next = attempt(threshold, computed, symbols, { keepsDerived, dropsZeros });
      if (!best || shortfall(next) < shortfall(best)) best = next;
      if (shortfall(best) === 0) return best;
    }
  }
  return best as Attempt;
}

/** R0, F, V and the disease-free point as formulas, where they have readable ones. */
export function deriveFormulas(threshold: Threshold, computed: Computed): Formulas {
  const { system, steady } = threshold;
  const symbols = new Symbols((name) => system.scope.defines(name));
  const isSmall = steady.variables.length <= MOST_VARIABLES;
  const found = isSmall ? bestAttempt(threshold, computed, symbols) : { diseaseFree: new Map(), isOneBranch: false };
  const { R0, diseaseFree, matrices, isOneBranch }: Attempt = found;
  const states = [...diseaseFree]
    .sort(([a], [b]) => steady.variables[a] - steady.variables[b])
    .map(([k, text]) => {
      const name = system.scope.declarations.compartments[steady.variables[k]];
      return [name, { ...symbols.typeset(text), symbol: symbolTex(name) }];
    });
  const used = symbols.usedIn([R0, ...diseaseFree.values(), ...(matrices?.flat(2) ?? [])].join(" "));
  const aliases = used
    .filter(([name, { standsFor }]) => name !== standsFor)
    .map(([name, { standsFor }]) => [name, standsFor]);
  const [F, V] = matrices?.map((rows) => rows.map((row) => row.map((text) => symbols.typeset(text)))) ?? [];
  return {
    R0: R0 === undefined ? undefined : symbols.typeset(R0),
    symbols: Object.fromEntries(aliases),
    diseaseFree: Object.fromEntries(states),
    matrices: matrices && { F, V },
    values: Object.fromEntries(used.map(([name, { value }]) => [name, value])),
    isOneBranch: isOneBranch && R0 !== undefined,
  };
}
