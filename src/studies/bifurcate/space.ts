import { scatter } from "../../common/scatter.js";
import type { Field, FieldValues } from "../../kernel/field.js";
import type { SteadySystem } from "../../model/steady.js";
import { type Axis, valueAt } from "./axis.js";
import { largest, type Vector } from "./vectors.js";

/** The states of a model, with the infected first among the variables. */
export interface Space {
  field: Field;
  infectedCount: number;
  /** The variables that `dfe` lines fix. */
  pinned: Vector;
  /** A usual size of each variable, never 0. */
  typical: Vector;
  /** Whether the variables are populations: never negative, and exactly zero on some branches. */
  isPopulation: boolean;
  /** Of each variable that is no population: changes count relative to its value, down to this size. */
  floors: Vector;
}

/** A rate can change its form with the size of the state, as under min or if. */
const SAMPLE_SIZES = [0.3, 3e-4, 30];

/** Some parameters moving over their ranges, with the others held. */
export class Region {
  /** Values of all varied parameters at which nothing happens to vanish or balance. */
  readonly generic: Vector[];

  constructor(
    readonly space: Space,
    readonly axes: readonly Axis[],
    private readonly held: Vector,
  ) {
    this.generic = [0, 1].map((draw) =>
      this.parametersOf(axes.map((axis, k) => valueAt(axis, scatter(2 * draw + k) / 2))),
    );
  }

  /** All varied parameters, from unknowns that end with the moving ones. */
  parametersOf(at: Vector): number[] {
    const parameters = [...this.held];
    for (const [k, { column }] of this.axes.entries()) parameters[column] = at[at.length - this.axes.length + k];
    return parameters;
  }

  /** The field at states of several sizes, with these variables at zero and no relation among the others. */
  sample(zero: Vector, parameters: Vector): FieldValues[] {
    const { field, typical } = this.space;
    return SAMPLE_SIZES.map((size, draw) => {
      const state = typical.map((usual, k) => size * usual * scatter(draw * typical.length + k));
      for (const k of zero) state[k] = 0;
      return field.at(state, parameters);
    });
  }

  /** The most of these variables that, once all zero, stay zero. */
  stayingZero(candidates: Vector): Vector {
    if (candidates.length === 0) return candidates;
    const samples = this.generic.flatMap((parameters) => this.sample(candidates, parameters));
    // 0/0 in an empty population leaves it empty.
    const staying = candidates.filter((k) => samples.every(({ rates }) => !rates.values[k]));
    return staying.length === candidates.length ? candidates : this.stayingZero(staying);
  }
}

/** Whether no variable that starts at or above zero can ever fall below it. */
function keepsSigns(region: Region): boolean {
  const corners = ["low", "high"].map((end) => region.axes.map((axis) => (end === "low" ? axis.low : axis.high)));
  return [...region.generic, ...corners].every((parameters) =>
    region.space.typical.every((_, k) =>
      region.sample([k], parameters).every(({ rates, initial }) => !(rates.values[k] < 0 || initial.values[k] < 0)),
    ),
  );
}

/** Learns the sizes and signs of the variables from known equilibria. `hasFlows` says that they are compartments. */
export function spaceOf(
  field: Field,
  steady: SteadySystem,
  axes: readonly Axis[],
  known: Vector[],
  hasFlows: boolean,
): Space {
  const { infectedCount, freeCount, variables } = steady;
  const all = [...variables.keys()];
  const middle = axes.map((axis) => valueAt(axis, Math.SQRT1_2));
  const initial = field.at(all, middle).initial.values;
  const overall = largest([...initial, ...(known[0] ?? [])].filter(Number.isFinite)) || 1;
  const sizes = all.map((k) =>
    [...known, initial]
      .map((state) => Math.abs(state[k]))
      .filter((size) => size > 1e-14 * overall && size < Infinity)
      .sort((a, b) => a - b),
  );
  const typical = sizes.map((sorted) => sorted[sorted.length >> 1] ?? overall);
  const pinned = all.slice(infectedCount + freeCount);
  const space = {
    field,
    infectedCount,
    pinned,
    typical,
    isPopulation: true,
    floors: typical.map((size) => 1e-3 * size),
  };
  if (infectedCount > 0 || hasFlows) return space;

  const region = new Region(space, axes, middle);
  if (!keepsSigns(region)) return { ...space, isPopulation: false, floors: typical.map((size) => size / 3) };
  // A single equation is drawn on both sides of zero, as textbooks do.
  if (all.length > 1 && region.stayingZero(all).length > 0) return space;
  const floors = sizes.map((sorted, k) => (all.length > 1 ? (sorted[0] ?? overall) : typical[k]) / 3);
  return { ...space, isPopulation: false, floors };
}
