import { betaTails } from "./gamma-beta.js";
import { Z_95 } from "./normal.js";

export interface PrccIndices {
  prcc: number;
  ci: [number, number];
  p: number;
}

/** Ranks from 1, where ties share the average of theirs. */
export function averageRanks(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const countWhile = (value: number, orEqual: boolean) => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < value || (orEqual && sorted[middle] === value)) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return values.map((value) => {
    const below = countWhile(value, false);
    return sorted[below + 1] === value ? (below + 1 + countWhile(value, true)) / 2 : below + 1;
  });
}

function dot(a: ArrayLike<number>, b: ArrayLike<number>, length = a.length): number {
  let sum = 0;
  for (let at = 0; at < length; at++) sum += a[at] * b[at];
  return sum;
}

/** Centred ranks of length 1, so that a dot product is a rank correlation. */
function unitRanks(values: Float64Array): Float64Array {
  const ranks = averageRanks(values);
  for (let row = 0; row < ranks.length; row++) ranks[row] -= (ranks.length + 1) / 2;
  const length = Math.sqrt(dot(ranks, ranks));
  for (let row = 0; row < ranks.length; row++) ranks[row] /= length;
  return ranks;
}

/** Solves L·x = b for a lower triangle L. */
function forward(lower: readonly number[][], b: readonly number[]): number[] {
  const x: number[] = [];
  for (const [i, row] of lower.entries()) x.push((b[i] - dot(row, x, i)) / row[i]);
  return x;
}

/** The inputs' ranks, prepared once for any number of measures. */
export interface RankedInputs {
  ranks: Float64Array[];
  /** The Cholesky factor of their correlations. */
  lower: number[][];
}

/** The fewest rows that give an interval. */
export const prccRowsNeeded = (factors: number): number => factors + 3;

/** Undefined where the rows are too few, or one input's ranks follow from the others'. */
export function rankInputs(inputs: Iterable<Float64Array>): RankedInputs | undefined {
  const ranked: RankedInputs = { ranks: [], lower: [] };
  for (const input of inputs) {
    const ranks = unitRanks(input);
    const correlations = ranked.ranks.map((earlier) => dot(earlier, ranks));
    const row = forward(ranked.lower, correlations);
    const own = dot(ranks, ranks) - dot(row, row);
    if (!(own > 1e-10)) return undefined;
    ranked.ranks.push(ranks);
    ranked.lower.push([...row, Math.sqrt(own)]);
  }
  return ranked.ranks[0].length < prccRowsNeeded(ranked.ranks.length) ? undefined : ranked;
}

/**
 * Partial rank correlations (Marino et al. 2008), with 95 % intervals by Fisher's transformation and two-sided p-values
 * by Student's t. `explained` is the share of the output's rank variance that a linear fit to the input ranks explains.
 */
export function prccIndices({ ranks, lower }: RankedInputs, output: Float64Array) {
  const outputRanks = unitRanks(output);
  const correlations = ranks.map((input) => dot(input, outputRanks));
  const projected = forward(lower, correlations);
  const unexplained = Math.max(0, 1 - dot(projected, projected));
  const freedom = output.length - ranks.length - 1;
  const tails = betaTails(freedom / 2, 0.5);
  const indices = ranks.map((_, factor): PrccIndices => {
    const unit = ranks.map((_, other) => Number(other === factor));
    const column = forward(lower, unit);
    const own = dot(column, projected) / Math.sqrt(dot(column, column));
    // Where the other inputs fix the output's ranks exactly, nothing is left for this one to explain.
    const prcc = own * own + unexplained < 1e-11 ? 0 : own / Math.sqrt(own * own + unexplained);
    const [z, margin] = [Math.atanh(prcc), Z_95 / Math.sqrt(freedom - 1)];
    const p = prcc === 0 ? 1 : Math.exp(tails(Math.log(unexplained / (own * own))).lower);
    return { prcc, ci: [Math.tanh(z - margin), Math.tanh(z + margin)], p };
  });
  return { indices, explained: 1 - unexplained };
}
