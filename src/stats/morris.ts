import { Z_95 } from "./normal.js";

export interface MorrisIndices {
  mu: number;
  mu_star: number;
  mu_star_ci: [number, number];
  sigma: number;
}

/** A mean, with the root of the summed squared deviations from it. */
interface Scatter {
  mean: number;
  spread: number;
}

/** One factor's elementary effects on one measure. Mergeable. */
export interface Effects {
  count: number;
  signed: Scatter;
  absolute: Scatter;
}

export function mergeEffects(a: Effects, b: Effects): Effects {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const count = a.count + b.count;
  const merge = (first: Scatter, second: Scatter): Scatter => {
    const step = second.mean - first.mean;
    const spread = Math.hypot(first.spread, second.spread, step * Math.sqrt(a.count * (b.count / count)));
    return { mean: first.mean + step * (b.count / count), spread };
  };
  return { count, signed: merge(a.signed, b.signed), absolute: merge(a.absolute, b.absolute) };
}

/** The effects of the moves that lead to `rows`, leaving out those with an end that has no value. */
export function effectsOf(values: Float64Array, rows: Int32Array, moves: Float64Array): Effects {
  let effects: Effects = { count: 0, signed: { mean: 0, spread: 0 }, absolute: { mean: 0, spread: 0 } };
  rows.forEach((row, path) => {
    const mean = (values[row] - values[row - 1]) / moves[path];
    if (Number.isNaN(mean)) return;
    effects = mergeEffects(effects, {
      count: 1,
      signed: { mean, spread: 0 },
      absolute: { mean: Math.abs(mean), spread: 0 },
    });
  });
  return effects;
}

/** Morris's (1991) mu and sigma, and mu* (Campolongo et al. 2007) with a 95 % interval. They need two effects. */
export function morrisIndices({ count, signed, absolute }: Effects): MorrisIndices | undefined {
  if (count < 2) return undefined;
  const margin = (Z_95 * absolute.spread) / Math.sqrt(count * (count - 1));
  return {
    mu: signed.mean,
    mu_star: absolute.mean,
    mu_star_ci: [absolute.mean - margin, absolute.mean + margin],
    sigma: signed.spread / Math.sqrt(count - 1),
  };
}
