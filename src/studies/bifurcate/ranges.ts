import { InputError } from "../../common/errors.js";
import type { Model } from "../../model/model.js";
import {
  canonicalName,
  findParameters,
  inputNumbersOf,
  inputsWith,
  type Overrides,
  parameterValues,
} from "../../model/settings.js";
import { type Axis, axisOf, isWithin, valueAt } from "./axis.js";
import type { VariedRange } from "./types.js";

export type Ranges = Readonly<Record<string, { from: number; to: number }>>;

/** What is varied, checked against the model. */
export interface Variation {
  ranges: VariedRange[];
  axes: Axis[];
  /** The overrides, without the one that holds the second parameter. */
  set: Overrides;
  inputs: Float64Array;
  varied: number[][];
  /** A value of each varied parameter. The second keeps its own while the first runs. */
  held: number[];
}

/** Narrower than this beside its ends, a range holds too few numbers to take steps in. */
const NARROWEST = 1e-9;

function checkedRange([given, range]: [string, Ranges[string]]): VariedRange {
  const name = canonicalName(given);
  const { from, to } = range ?? {};
  if (!Number.isFinite(from) || !Number.isFinite(to) || !Number.isFinite(to - from)) {
    throw new InputError(
      `The range of ${name} needs two finite ends.`,
      `Write --vary ${name}=0:1, or { from: 0, to: 1 }.`,
    );
  }
  if (Math.abs(to - from) <= NARROWEST * Math.abs(from)) {
    throw new InputError(
      `The range of ${name} is ${from === to ? "a single value" : "too narrow to follow"}: ${from} to ${to}.`,
      `Widen it. For the equilibria at one value, use analyze with --set ${name}=${from}`,
    );
  }
  return { name, from, to };
}

function checkedRanges(model: Model, vary: Ranges | undefined): VariedRange[] {
  const entries = typeof vary === "object" && vary !== null ? Object.entries(vary) : [];
  if (entries.length === 0) {
    const { name = "beta", value = 0.5 } =
      model.parameters.find(({ name }) => /^(beta|β)/.test(name)) ?? model.parameters[0] ?? {};
    throw new InputError(
      "bifurcate needs a parameter to vary.",
      `Give its range, as in --vary '${name}=0:${2 * value || 1}'`,
    );
  }
  if (entries.length > 2) {
    throw new InputError(`bifurcate varies one parameter or two, not ${entries.length}.`, "Fix the others with --set.");
  }
  return entries.map(checkedRange);
}

export function planVariation(model: Model, vary: Ranges | undefined, given: Overrides = {}): Variation {
  const ranges = checkedRanges(model, vary);
  const [first, second] = ranges;
  const varied = ranges.map(({ name }) => inputNumbersOf(model, name));
  const firstNumbers = new Set(varied[0]);
  if (varied[1]?.some((number) => firstNumbers.has(number))) {
    throw new InputError(`${first.name} and ${second.name} vary the same parameter.`, "Name two different ones.");
  }
  const values = parameterValues(model, given);
  const isSet = (range: VariedRange | undefined): boolean =>
    Object.keys(given).some((name) => canonicalName(name) === range?.name);
  if (isSet(first)) throw new InputError(`${first.name} is both set and varied.`, `Leave out --set ${first.name}.`);

  const own = ranges.map(({ name }) => values.get(findParameters(model, name)[0].name) as number);
  const axes = ranges.map((range, column) => axisOf(range, column, own[column]));
  if (isSet(second) && !isWithin(axes[1], own[1])) {
    throw new InputError(
      `${second.name} is set to ${own[1]}, outside its range from ${second.from} to ${second.to}.`,
      `That is where it is held while ${first.name} runs: choose a value in the range.`,
    );
  }
  const set = Object.fromEntries(Object.entries(given).filter(([name]) => canonicalName(name) !== second?.name));
  const held = axes.map((axis, column) => (isWithin(axis, own[column]) ? own[column] : valueAt(axis, 0.5)));
  return { ranges, axes, set, inputs: inputsWith(model, set), varied, held };
}
