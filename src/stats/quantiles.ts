import { roughOrderStatistics } from "./rough-select.js";
import { orderStatistics } from "./select.js";

/** Quantiles of a job with no more rows than this are exact. */
export const EXACT_ROWS = 2 ** 20;

/** Stands for a set of values: each of `picked` for `2 ** level` of them, and each of `rest` for itself. */
export interface Thinned {
  level: number;
  picked: Float64Array;
  rest: Float64Array;
}

/*
 * Keeping the middle one of every s sorted values moves any rank by at most s/2. A block keeps 1024 or more, and may
 * sort them roughly, for 0.08 % of its count in all. A full level is thinned by 8, which costs 4/2^18 of its weight, and
 * up to 1e12 rows no value goes through that more than 8 times. So ranks are within 0.1 % for any data in any order.
 */
const KEPT_PER_BLOCK = 1024;
const BLOCK_ERROR = 0.0008;
const LEVEL_CAPACITY = 2 ** 18;
const LEVELS_PER_THINNING = 3;

function middleRanks(count: number, stride: number): Float64Array {
  const ranks = new Float64Array(Math.floor(count / stride));
  for (let i = 0; i < ranks.length; i++) ranks[i] = i * stride + stride / 2 - (i % 2);
  return ranks;
}

function thinTo(values: Float64Array, level: number, pick = orderStatistics): Thinned {
  const ranks = middleRanks(values.length, 2 ** level);
  const whole = ranks.length * 2 ** level;
  return { level, picked: pick(values.subarray(0, whole), ranks), rest: values.slice(whole) };
}

/** A block's values (no NaN) as a sketch takes them in: all of them where `exact`, else one or two thousand. */
export function thin(values: Float64Array, exact: boolean, range: { min: number; max: number }): Thinned {
  const level = exact ? 0 : Math.floor(Math.log2(values.length / KEPT_PER_BLOCK));
  if (!(level > 0)) return { level: 0, picked: new Float64Array(0), rest: values.slice() };
  const slack = Math.floor(BLOCK_ERROR * values.length - 2 ** level / 2);
  return thinTo(
    values,
    level,
    (part, ranks) => roughOrderStatistics(part, ranks, slack, range) ?? orderStatistics(part, ranks, slack),
  );
}

function between(low: number, high: number, share: number): number {
  if (share === 0 || low === high) return low;
  return Number.isFinite(high - low) ? low + share * (high - low) : low * (1 - share) + high * share;
}

/** Quantiles at rising probabilities, interpolated as R and NumPy do by default. `values` hold no NaN. */
export function exactQuantiles(values: Float64Array, probabilities: readonly number[]): number[] {
  if (values.length === 0) return probabilities.map(() => Number.NaN);
  const positions = probabilities.map((p) => p * (values.length - 1));
  const ranks = positions.flatMap((position) => [Math.floor(position), Math.ceil(position)]).sort((a, b) => a - b);
  const found = orderStatistics(values, ranks);
  const at = (rank: number) => found[ranks.indexOf(rank)];
  return positions.map((position) => between(at(Math.floor(position)), at(Math.ceil(position)), position % 1));
}

/** Quantiles of a stream of blocks in bounded memory. The same blocks in the same order give the same bits. */
export class QuantileSketch {
  /** By level, the values that each stand for `2 ** level`. */
  private readonly levels: { values: Float64Array; count: number }[] = [];

  constructor(private readonly exact: boolean) {}

  add({ level, picked, rest }: Thinned): void {
    this.append(0, rest);
    this.append(level, picked);
  }

  private append(level: number, added: Float64Array): void {
    while (this.levels.length <= level) this.levels.push({ values: new Float64Array(0), count: 0 });
    const store = this.levels[level];
    const count = store.count + added.length;
    if (count > store.values.length) {
      const grown = new Float64Array(Math.max(count, 2 * store.values.length));
      grown.set(store.values);
      store.values = grown;
    }
    store.values.set(added, store.count);
    store.count = count;
    if (this.exact || count < LEVEL_CAPACITY) return;
    const { picked, rest } = thinTo(store.values.subarray(0, count), LEVELS_PER_THINNING);
    store.values.set(rest);
    store.count = rest.length;
    this.append(level + LEVELS_PER_THINNING, picked);
  }

  /** At rising probabilities; NaN where there are no values. */
  quantiles(probabilities: readonly number[]): number[] {
    const held = this.levels.map(({ values, count }) => values.subarray(0, count));
    if (held.length <= 1) return exactQuantiles(held[0] ?? new Float64Array(0), probabilities);
    const sorted = held.map((values) => values.slice().sort());
    const weights = sorted.map((_, level) => 2 ** level);
    const total = sorted.reduce((sum, values, level) => sum + values.length * weights[level], 0);
    const taken = sorted.map(() => 0);
    let [weight, value] = [0, Number.NaN];
    return probabilities.map((p) => {
      while (weight < Math.max(1, p * total)) {
        let next = -1;
        for (let level = 0; level < sorted.length; level++) {
          if (taken[level] === sorted[level].length) continue;
          if (next < 0 || sorted[level][taken[level]] < sorted[next][taken[next]]) next = level;
        }
        value = sorted[next][taken[next]++];
        weight += weights[next];
      }
      return value;
    });
  }
}
