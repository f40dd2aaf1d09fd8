import type { Algebra } from "../../kernel/algebra.js";
import type { FieldValues } from "../../kernel/field.js";
import { type Axis, scaleOn } from "./axis.js";
import type { Linearised, Problem } from "./corrector.js";
import type { Region } from "./space.js";
import { type Total, Totals } from "./totals.js";
import { dot, moved, unitVector, type Vector } from "./vectors.js";

/**
 * The equilibria at which some populations are absent, such as the infected or one strain. Holding those at exactly
 * zero keeps apart the branches that cross there. The unknowns are the `free` variables, then the moving parameters.
 */
export class Face implements Problem {
  readonly algebra: Algebra;
  readonly axes: readonly Axis[];
  readonly free: Vector;
  readonly isPositive: readonly boolean[];
  readonly isExact: boolean;
  readonly isDiseaseFree: boolean;
  private readonly lacksInfected: boolean;
  private readonly pinned: Vector;
  private readonly conserved: Totals;
  /** The totals that pick one equilibrium out of a continuum, beside the pinned values. */
  private readonly imposed: Totals;

  /** `example` is a state on or near the face. */
  constructor(
    readonly region: Region,
    readonly zero: Vector,
    example: Vector,
  ) {
    const { field, infectedCount, isPopulation, pinned } = region.space;
    const all = [...example.keys()];
    this.algebra = field.algebra;
    this.axes = region.axes;
    this.free = all.filter((k) => !zero.includes(k));
    this.isPositive = this.free.map((k) => isPopulation && example[k] > 0);
    this.isDiseaseFree = infectedCount > 0 && this.free.every((k) => k >= infectedCount);
    this.pinned = this.isDiseaseFree ? pinned.filter((k) => !zero.includes(k)) : [];

    const absent = region.stayingZero(zero.filter((k) => k < infectedCount));
    this.lacksInfected = absent.length > 0;
    // A total rounds like its largest member, so it stands in for the equation of a large, uninfected one.
    const rank = (k: number): number => (zero.includes(k) ? 2 : Number(k < infectedCount));
    const members = all.filter((k) => !absent.includes(k)).sort((a, b) => rank(a) - rank(b) || example[b] - example[a]);
    const unpinned = members.filter((k) => !this.pinned.includes(k));
    this.conserved = new Totals(region, members, absent);
    this.imposed = this.pinned.length === 0 ? this.conserved : new Totals(region, unpinned, absent);
    this.isExact = !this.imposed.areMoving;
  }

  stateOf(at: Vector): number[] {
    const state = this.region.space.typical.map(() => 0);
    for (const [position, k] of this.free.entries()) state[k] = at[position];
    return state;
  }

  unknownsOf(state: Vector, parameters: Vector): number[] {
    return [...this.free.map((k) => state[k]), ...this.axes.map(({ column }) => parameters[column])];
  }

  fieldAt(at: Vector): FieldValues {
    return this.region.space.field.at(this.stateOf(at), this.region.parametersOf(at));
  }

  scaleAt(at: Vector): number[] {
    const { floors } = this.region.space;
    return [
      ...this.free.map((k, i) => Math.abs(at[i]) + (this.isPositive[i] ? 1e-200 : floors[k])),
      ...this.axes.map((axis, k) => scaleOn(axis, at[this.free.length + k])),
    ];
  }

  private constraintsAt(parameters: Vector): Total[] {
    const size = this.region.space.typical.length;
    const pins = this.pinned.map((variable) => ({ variable, weights: unitVector(size, variable) }));
    return [...pins, ...this.imposed.at(parameters)];
  }

  /** How fast the weights of each constraint change with a parameter. */
  private driftOf(constraints: readonly Total[], parameters: Vector, axis: Axis): Vector[] | undefined {
    if (!this.imposed.areMoving) return undefined;
    const shift = 1e-6 * scaleOn(axis, parameters[axis.column]);
    const shifted = this.constraintsAt(moved(parameters, shift, unitVector(parameters.length, axis.column)));
    return constraints.map(({ weights }, k) => weights.map((weight, j) => (shifted[k].weights[j] - weight) / shift));
  }

  linearise(at: Vector, values = this.fieldAt(at)): Linearised {
    const { free, axes } = this;
    const { rates, jacobian } = values;
    const residual = free.map((i) => rates.values[i]);
    const rows = free.map((i) =>
      free.map((j) => jacobian[i][j]).concat(axes.map(({ column }) => rates.slopes[column][i])),
    );

    const parameters = this.region.parametersOf(at);
    const constraints = this.constraintsAt(parameters);
    const start = this.lacksInfected ? values.diseaseFreeStart : values.initial;
    const excess = moved(this.stateOf(at), -1, start.values);
    const drifts = axes.map((axis) => this.driftOf(constraints, parameters, axis));
    for (const [k, { variable, weights }] of constraints.entries()) {
      const row = free.indexOf(variable);
      if (row < 0) continue;
      const slopes = axes.map(
        ({ column }, a) => dot(drifts[a]?.[k] ?? [], excess) - dot(weights, start.slopes[column]),
      );
      residual[row] = dot(weights, excess);
      rows[row] = [...free.map((j) => weights[j]), ...slopes];
    }
    return { residual, jacobian: rows };
  }

  /** The Jacobian within the face, with each conserved total used to remove one variable. */
  reducedJacobian(at: Vector, { jacobian } = this.fieldAt(at)): number[][] {
    const totals = this.conserved
      .at(this.region.parametersOf(at))
      .filter(({ variable }) => this.free.includes(variable));
    const kept = this.free.filter((k) => !totals.some(({ variable }) => variable === k));
    return kept.map((i) =>
      kept.map((j) =>
        totals.reduce((entry, { variable, weights }) => entry - jacobian[i][variable] * weights[j], jacobian[i][j]),
      ),
    );
  }
}

/** The face that an equilibrium lies on. */
export function faceOf(region: Region, state: Vector): Face {
  const { isPopulation, typical } = region.space;
  const empty = [...state.keys()].filter((k) => isPopulation && state[k] <= 1e-15 * typical[k]);
  return new Face(region, region.stayingZero(empty), state);
}
