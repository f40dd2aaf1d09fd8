import { inspect } from "node:util";
import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { didYouMean, listNames } from "../common/suggest.js";
import type { Model, Parameter, Prior } from "../model/model.js";
import { canonicalName, findParameters } from "../model/settings.js";
import type { Distribution } from "./distributions.js";
import { parsePrior } from "./flags.js";
import { checkPrior, negativePriorWarning } from "./priors.js";
import { SEQUENCE_KINDS, type Sequence, type SequenceKind } from "./sequences.js";
import { checkSobolSize } from "./sobol-sequence.js";

export interface DrawOptions {
  /** Priors by parameter name, such as `"uniform(0.1, 1)"`. They are drawn in place of the model's own. */
  sample?: Readonly<Record<string, string | Prior>>;
  /** Gives every plain parameter a uniform prior of this half-width around its value: 0.2 for 20 %. */
  spread?: number;
  /** The number of draws. Alone, it draws from the model's priors. */
  n?: number;
  design?: SequenceKind;
  seed?: number;
}

/** A parameter, or a whole array, with the distribution that it is drawn from. */
export interface Factor extends Distribution {
  name: string;
}

export interface Sampling extends Sequence {
  factors: Factor[];
}

const DEFAULT_DRAWS = 1000;

function checkDrawOptions({ n, seed, design, spread }: DrawOptions): void {
  if (n !== undefined && !(Number.isInteger(n) && n >= 1 && n <= LIMITS.points)) {
    throw new InputError(`-n is ${inspect(n)}.`, `Give a whole number from 1 to ${LIMITS.points.toExponential()}.`);
  }
  if (seed !== undefined && !Number.isSafeInteger(seed)) {
    throw new InputError(`--seed is ${inspect(seed)}.`, "Give a whole number of at most 15 digits.");
  }
  if (design !== undefined && !SEQUENCE_KINDS.includes(design)) {
    const mend = didYouMean(String(design), SEQUENCE_KINDS) ?? `Choose from ${SEQUENCE_KINDS.join(", ")}.`;
    throw new InputError(`There is no design "${design}".`, mend);
  }
  if (spread !== undefined && !(typeof spread === "number" && spread > 0 && spread <= 1)) {
    throw new InputError(
      `--spread is ${inspect(spread)}, and must be above 0 and at most 1 (100%).`,
      "Write --spread 20% or 0.2.",
    );
  }
}

const namesOf = (parameters: readonly Parameter[]) => listNames([...new Set(parameters.map((p) => p.array ?? p.name))]);

function spreadPriors(free: readonly Parameter[], spread: number, warnings: string[]): [string, Prior][] {
  const plain = free.filter(({ kind }) => kind === "plain");
  const tabled = plain.filter(({ fromTable }) => fromTable);
  const zero = plain.filter(({ fromTable, value }) => !fromTable && value === 0);
  if (tabled.length > 0) {
    warnings.push(`--spread leaves out what tables give: ${namesOf(tabled)}. Use --sample to draw an entry.`);
  }
  if (zero.length > 0) {
    const names = listNames(zero.map(({ name }) => name));
    warnings.push(`--spread leaves out parameters whose value is 0: ${names}. Use --sample to draw them.`);
  }
  return plain
    .filter(({ fromTable, value }) => !fromTable && value !== 0)
    .map(({ name, value }) => {
      const ends = [1 - spread, 1 + spread].map((factor) => Number((value * factor).toPrecision(15)));
      return [name, { distribution: "uniform", args: ends.sort((a, b) => a - b) }];
    });
}

/** What is drawn: `sample`, then `spread`; with neither, the model's priors. `taken` names what has a value already. */
function choosePriors(model: Model, options: DrawOptions, taken: readonly string[], warnings: string[]) {
  const priors = Object.entries(options.sample ?? {}).map(([name, prior]): [string, Prior] => [
    canonicalName(name),
    typeof prior === "string" ? parsePrior(prior, `--sample ${name}~${prior}`) : prior,
  ]);
  const claimed = new Set([...taken, ...priors.map(([name]) => name)].map(canonicalName));
  const free = model.parameters.filter(({ name, array }) => !claimed.has(name) && !claimed.has(array ?? name));
  if (priors.length === 0 && options.spread === undefined) {
    return free.flatMap(({ name, prior }): [string, Prior][] => (prior ? [[name, prior]] : []));
  }
  const chosen = options.spread === undefined ? priors : priors.concat(spreadPriors(free, options.spread, warnings));
  const drawn = new Set(chosen.map(([name]) => name));
  const unused = free.filter(({ name, prior }) => prior && !drawn.has(name));
  if (unused.length > 0) {
    warnings.push(
      `The model's prior on ${namesOf(unused)} is not drawn, as the flags name others. Add it with --sample.`,
    );
  }
  return chosen;
}

export function planDraws(
  model: Model,
  options: DrawOptions,
  taken: readonly string[],
): { sampling?: Sampling; warnings: string[] } {
  checkDrawOptions(options);
  const { n = DEFAULT_DRAWS, design: kind = "lhs", seed = 1 } = options;
  const warnings: string[] = [];
  if (options.n === undefined && options.spread === undefined && Object.keys(options.sample ?? {}).length === 0) {
    if (options.design !== undefined)
      warnings.push("Nothing is drawn, so --design has no effect. Add -n 1000 to draw.");
    return { warnings };
  }
  const factors = choosePriors(model, options, taken, warnings).map(([name, prior]) => {
    const distribution = checkPrior(prior, name);
    const warning = negativePriorWarning(model, findParameters(model, name)[0], { name, ...distribution }, n);
    if (warning) warnings.push(warning);
    return { name, ...distribution };
  });
  if (factors.length === 0) {
    const hasCandidates = options.spread !== undefined || model.parameters.some(({ prior }) => prior);
    throw new InputError(
      `There is nothing to draw: ${hasCandidates ? "every parameter that could be drawn is fixed, on the grid or 0" : `${model.name} has no priors`}.`,
      "Give a prior with --sample 'NAME~uniform(0.1,1)', or vary every plain parameter with --spread 20%.",
    );
  }
  if (kind === "sobol") checkSobolSize(n, factors.length);
  return { sampling: { kind, seed, n, factors }, warnings };
}
