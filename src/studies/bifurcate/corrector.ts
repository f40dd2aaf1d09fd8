import type { Algebra } from "../../kernel/algebra.js";
import type { Axis } from "./axis.js";
import { chord, distance, dot, largest, moved, normalised, over, times, unitVector, type Vector } from "./vectors.js";

export interface Linearised {
  residual: number[];
  jacobian: number[][];
}

/** Equations with one unknown more than their number, whose solutions form curves. Parameters are the last unknowns. */
export interface Problem {
  readonly algebra: Algebra;
  readonly axes: readonly Axis[];
  /** Of each unknown: whether it must stay above zero. */
  readonly isPositive: readonly boolean[];
  /** False where the Jacobian holds difference quotients. */
  readonly isExact: boolean;
  linearise(at: Vector): Linearised | undefined;
  /** The change in each unknown that counts as one unit of length. */
  scaleAt(at: Vector): number[];
}

/** A solution, and the way in which its curve goes on. */
export interface Step {
  at: Vector;
  scale: Vector;
  /** The tangent in units of `scale`, of length 1. */
  heading: Vector;
}

const MOST_ITERATIONS = 12;
const CONVERGED = 1e-11;
/** Where rounding stops Newton's method, a correction this small is accepted. */
const STALLED = 1e-7;

export function headingIn({ heading, scale }: Step, otherScale: Vector): number[] {
  return normalised(over(times(heading, scale), otherScale));
}

export function isAdmissible({ isPositive }: Problem, at: Vector): boolean {
  return isPositive.every((must, k) => !must || at[k] > 0);
}

/** The equations in units of `scale`, each divided by its largest coefficient. */
function equilibrated({ residual, jacobian }: Linearised, scale: Vector): Linearised {
  const rows = jacobian.map((row) => times(row, scale));
  const sizes = rows.map((row) => largest(row) || 1);
  return { residual: over(residual, sizes), jacobian: rows.map((row, i) => row.map((x) => x / sizes[i])) };
}

/** Newton's method in the plane through `guess` that stands across `normal`. The heading points along `normal`. */
export function correct(
  problem: Pick<Problem, "algebra" | "linearise">,
  guess: Vector,
  normal: Vector,
  scale: Vector,
): Step | undefined {
  const across = unitVector(guess.length, guess.length - 1);
  let at = guess;
  let previous = { size: Infinity, heading: normal };
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const linearised = problem.linearise(at);
    if (!linearised) return undefined;
    const { residual, jacobian } = equilibrated(linearised, scale);
    const solutions = problem.algebra.solveEach([...jacobian, normal], [[...residual, 0], across]);
    if (!solutions) return undefined;
    const size = largest(solutions[0]);
    // The solver's rounding must not move an unknown that the plane holds fixed.
    const change = solutions[0].map((x, k) => (Math.abs(normal[k]) === 1 ? 0 : x * scale[k]));
    at = moved(at, -1, change);
    const heading = normalised(solutions[1]);
    // Hopping between the two sides of a corner also stalls, but with two headings.
    const hasStalled = size < STALLED && size > previous.size / 4 && dot(heading, previous.heading) > 0.999;
    if (size < CONVERGED || hasStalled) return { at, scale, heading };
    if (iteration > 2 && size > previous.size) return undefined;
    previous = { size, heading };
  }
  return undefined;
}

/** The stretch of a curve between two neighbouring steps. */
export class Segment {
  readonly scale: Vector;
  readonly length: number;
  private readonly way: Vector;

  constructor(
    private readonly problem: Problem,
    readonly from: Step,
    readonly to: Step,
  ) {
    this.scale = from.scale.map((size, k) => Math.max(size, to.scale[k]));
    this.way = chord(from.at, to.at, this.scale);
    this.length = Math.sqrt(dot(this.way, this.way));
  }

  /** The point on the straight line. */
  interpolate(share: number): Step {
    return { ...this.from, at: moved(this.from.at, share, times(this.way, this.scale)) };
  }

  /** The point of the curve beside that one, found from the cubic through both ends. */
  pointAt(share: number): Step | undefined {
    const { from, to, scale, length, way } = this;
    const [leaving, arriving] = [headingIn(from, scale), headingIn(to, scale)];
    const bend = way.map((x, k) => (1 - share) * (length * leaving[k] - x) - share * (length * arriving[k] - x));
    const sideways = moved(bend, -dot(bend, way) / length ** 2, way);
    const guess = moved(this.interpolate(share).at, share * (1 - share), times(sideways, scale));
    const step = correct(this.problem, guess, normalised(way), scale);
    if (!step || distance(guess, step.at, scale) > length / 2 || !isAdmissible(this.problem, step.at)) return undefined;
    const ownScale = this.problem.scaleAt(step.at);
    return { at: step.at, scale: ownScale, heading: headingIn(step, ownScale) };
  }

  holds(point: Vector): boolean {
    const offset = chord(this.from.at, point, this.scale);
    const share = dot(offset, this.way) / this.length ** 2;
    if (!(share > -0.01 && share < 1.01) || largest(moved(offset, -share, this.way)) > this.length / 4) return false;
    const step = this.pointAt(share);
    return step !== undefined && distance(step.at, point, this.scale) < 1e-6;
  }
}

export function passesThrough(problem: Problem, steps: readonly Step[], point: Vector): boolean {
  return steps.some((step, k) => k > 0 && new Segment(problem, steps[k - 1], step).holds(point));
}
