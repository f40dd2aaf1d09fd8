import { echelonOf } from "../../common/echelon.js";
import type { Complex } from "../../kernel/algebra.js";
import type { Step } from "./corrector.js";
import type { Face } from "./face.js";
import { submatrix, type Vector } from "./vectors.js";

/** Absent populations that can only invade together: an irreducible block of the Jacobian across a face. */
export interface Invader {
  variables: Vector;
  /** Eigenvalues that are always zero, because the equilibria form a continuum in their direction. */
  neutral: number;
}

/** A step along a branch, with the eigenvalues there. */
export interface Reading extends Step {
  /** Within the face, by falling real part. */
  within: Complex[];
  /** The growth rate of each invader. */
  growth: number[];
  /** A real part smaller than this has no sign that can be trusted. */
  noise: number;
}

const ROUNDING = 1e-14;

export function invadersOf({ region, zero }: Face): Invader[] {
  const jacobians = region.generic.flatMap((parameters) => region.sample(zero, parameters)).map((at) => at.jacobian);
  const neighbours = new Map(zero.map((i) => [i, zero.filter((j) => jacobians.some((matrix) => matrix[i][j] !== 0))]));
  const reach = new Map(zero.map((k) => [k, new Set([k])]));
  for (const reached of reach.values())
    for (const i of reached) for (const j of neighbours.get(i) ?? []) reached.add(j);
  const blocks = zero.map((i) => zero.filter((j) => reach.get(i)?.has(j) && reach.get(j)?.has(i)));
  return blocks
    .filter((block, k) => block[0] === zero[k])
    .map((variables) => {
      const { infectedCount } = region.space;
      if (infectedCount === 0 || variables[0] < infectedCount) return { variables, neutral: 0 };
      const columns = jacobians.flatMap((matrix) => variables.map((j) => variables.map((i) => matrix[i][j])));
      return { variables, neutral: variables.length - echelonOf(columns, variables.length).rank };
    })
    .filter(({ variables, neutral }) => neutral < variables.length);
}

/** Nothing where the Jacobian within the face is not finite. */
export function read(face: Face, invaders: readonly Invader[], step: Step): Reading | undefined {
  const values = face.fieldAt(step.at);
  const { jacobian } = values;
  const within = face.algebra.eigenvalues(face.reducedJacobian(step.at, values));
  if (!within) return undefined;
  const growth = invaders.map(({ variables, neutral }) => {
    const block = submatrix(jacobian, variables);
    // An infinite slope at zero, as of sqrt(I), lets any trace of a population grow.
    return face.algebra.eigenvalues(block)?.[neutral].re ?? Number.MAX_VALUE;
  });
  // At an equilibrium gains and losses cancel, and their size shows in the other entries of the row.
  let fastest = 0;
  for (const [row, i] of face.free.entries()) {
    for (const [column, j] of face.free.entries()) {
      const ratio = face.isPositive[row] ? step.scale[column] / step.scale[row] : Number(i === j);
      fastest = Math.max(fastest, Math.abs(jacobian[i][j]) * ratio);
    }
  }
  for (const { re, im } of within) fastest = Math.max(fastest, Math.abs(re), Math.abs(im));
  return { ...step, within, growth, noise: ROUNDING * fastest };
}

/** The largest real part of all. */
export function stabilityOf({ within, growth }: Reading): number {
  return Math.max(within[0]?.re ?? -Number.MAX_VALUE, ...growth);
}

/** How nearly a complex pair is imaginary: 0 at a Hopf point, up to 1. */
export function dampingOf({ re, im }: Complex): number {
  return Math.abs(re) / Math.hypot(re, im);
}

/** The complex eigenvalue that is least damped. */
export function leastDamped(values: readonly Complex[]): Complex | undefined {
  return values.filter(({ im }) => im > 0).sort((a, b) => dampingOf(a) - dampingOf(b))[0];
}

/** The heading in the parameter, which changes sign at a fold. */
export function advanceOf({ heading }: Step): number {
  return heading[heading.length - 1];
}
