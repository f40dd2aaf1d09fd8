import type { Eigenvalue } from "../../engine/steady-types.js";
import { jacobianOf } from "../../model/jacobian.js";
import type { System } from "../../model/system.js";
import { grossSizes } from "../../symbolic/rounding.js";
import type { AnalyzedEquilibrium } from "./types.js";

export type Verdict = Pick<AnalyzedEquilibrium, "stable" | "verdict" | "period">;

/** The error of an eigenvalue, as a share of the largest. */
const OF_FASTEST = 1e-14;
/** A real part this far below its imaginary part, or below the slowest rate of the model, is a difference that cancelled. */
const OF_SLOWEST = 1e-9;
/** Two equilibria that meet in a fold are known to the root of the rounding error only. */
const OF_SLOWEST_AT_FOLD = 1e-7;
/** Rounding splits a repeated real eigenvalue into a pair, by less than this share. */
const LEAST_TURNING = 1e-4;

/** The slowest rate at which any compartment turns over at a state, with nothing cancelled. */
export function slowestRates(system: System, inputs: Float64Array): (state: Float64Array) => number {
  const diagonal = jacobianOf(system).flatMap((row, k) => row.get(k) ?? []);
  return (state) => {
    const sizes = diagonal
      .map(grossSizes(system.graph, { inputs, state }))
      .filter((size) => size > 0 && size < Infinity);
    return sizes.length > 0 ? Math.min(...sizes) : 0;
  };
}

const turns = ({ re, im }: Eigenvalue): boolean => Math.abs(im) > LEAST_TURNING * Math.abs(re);

/** Judges an equilibrium by its eigenvalues, which come by falling real part. */
export function verdictOf(eigenvalues: readonly Eigenvalue[], slowestRate: number, mayFold: boolean): Verdict {
  const [leading] = eigenvalues;
  if (!leading) return { stable: null, verdict: "neutral: nothing moves near it", period: null };
  if (eigenvalues.some(({ re }) => Number.isNaN(re))) {
    return { stable: null, verdict: "not judged: a rate has no finite slope here", period: null };
  }
  const fastest = Math.max(...eigenvalues.map(({ re, im }) => Math.hypot(re, im)));
  const share = mayFold && leading.im === 0 ? OF_SLOWEST_AT_FOLD : OF_SLOWEST;
  const rounding = Math.max(OF_FASTEST * fastest, share * Math.max(slowestRate, Math.abs(leading.im)));
  const period = turns(leading) && Math.abs(leading.im) > rounding ? (2 * Math.PI) / Math.abs(leading.im) : null;
  const withPeriod = (words: string): string =>
    period === null ? words : `${words}, with period ${Number(period.toPrecision(5))}`;
  if (Math.abs(leading.re) <= rounding) {
    const what = period === null ? "on a bifurcation or in a continuum" : withPeriod("a centre or a Hopf point");
    return { stable: null, verdict: `${what}; within rounding, the eigenvalues do not decide`, period };
  }
  const shape = period === null ? "node" : "spiral";
  if (leading.re < 0) {
    const aside = period === null && eigenvalues.some(turns) ? ", after oscillations that fade sooner" : "";
    return { stable: true, verdict: withPeriod(`stable ${shape}${aside}`), period };
  }
  const isSaddle = period === null && eigenvalues.some(({ re }) => re < -rounding);
  return { stable: false, verdict: withPeriod(`unstable ${isSaddle ? "saddle" : shape}`), period };
}
