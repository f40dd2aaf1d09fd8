import { EXACT_ROWS, exactQuantiles, QuantileSketch, type Thinned, thin } from "./quantiles.js";

interface Moments {
  count: number;
  mean: number;
  /** The root of the summed squared deviations. The sum itself could overflow or vanish. */
  spread: number;
  min: number;
  max: number;
}

/** What a worker sends in place of one block of a column. */
export interface ColumnDigest extends Moments {
  sample: Thinned;
}

/** Of the values that are not NaN. What they do not define, such as the sd of one value, is NaN. */
export interface ColumnStatistics {
  count: number;
  mean: number;
  /** With the divisor `count - 1`. */
  sd: number;
  min: number;
  max: number;
  /** One for each probability asked for. */
  quantiles: number[];
}

const NO_MOMENTS: Moments = { count: 0, mean: Number.NaN, spread: 0, min: Number.NaN, max: Number.NaN };

let compacted = new Float64Array(0);

/** The values that are not NaN, valid until the next call. */
function present(values: Float64Array): Float64Array {
  if (!values.includes(Number.NaN)) return values;
  if (compacted.length < values.length) compacted = new Float64Array(values.length);
  const into = compacted;
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) into[count++] = values[i];
  return into.subarray(0, count);
}

/** Two passes, the second of which also mends the rounding of the first (Chan, Golub & LeVeque 1983). */
function momentsOf(values: Float64Array): Moments {
  const count = values.length;
  if (count === 0) return NO_MOMENTS;
  let min = values[0];
  let max = min;
  let sum = 0;
  for (let i = 0; i < count; i++) {
    const value = values[i];
    sum += value;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  if (min === max) return { count, mean: min, spread: 0, min, max };
  const rough = Number.isFinite(sum) ? sum / count : values.reduce((total, value) => total + value / count, 0);
  const scale = 2 ** -Math.max(-1000, Math.floor(Math.log2(Math.max(max, -min))));
  const centre = rough * scale;
  let drift = 0;
  let squares = 0;
  for (let i = 0; i < count; i++) {
    const deviation = values[i] * scale - centre;
    drift += deviation;
    squares += deviation * deviation;
  }
  const spread = Math.sqrt(Math.max(0, squares - (drift * drift) / count)) / scale;
  // A sum of whole numbers is exact, so a share such as 3/10 needs no mending.
  const mean = Number.isSafeInteger(sum) ? rough : rough + drift / count / scale;
  return { count, mean, spread, min, max };
}

function combine(a: Moments, b: Moments): Moments {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const count = a.count + b.count;
  const step = b.mean - a.mean;
  return {
    count,
    mean: a.mean + step * (b.count / count),
    spread: Math.hypot(a.spread, b.spread, step * Math.sqrt(a.count * (b.count / count))),
    min: Math.min(a.min, b.min),
    max: Math.max(a.max, b.max),
  };
}

function statisticsOf({ count, mean, spread, min, max }: Moments, quantiles: number[]): ColumnStatistics {
  return { count, mean, sd: count > 1 ? spread / Math.sqrt(count - 1) : Number.NaN, min, max, quantiles };
}

/** Exact statistics of values that are all at hand, with quantiles at rising probabilities. */
export function summarize(values: Float64Array, probabilities: readonly number[]): ColumnStatistics {
  const kept = present(values);
  return statisticsOf(momentsOf(kept), exactQuantiles(kept, probabilities));
}

/** Digests one block of a column that has `rows` in all. */
export function digestColumn(values: Float64Array, rows: number): ColumnDigest {
  const kept = present(values);
  const moments = momentsOf(kept);
  return { ...moments, sample: thin(kept, rows <= EXACT_ROWS, moments) };
}

// V8 compiles a long loop in its first call, before it has seen what follows the loop, and then leaves that code again
// in each of hundreds of calls. A few short calls show it the whole of these functions first.
for (let call = 0; call < 4; call++)
  summarize(
    new Float64Array(40).map((_, i) => Math.sin(i)),
    [0.5],
  );

/** The statistics of a column of `rows` values, from the digests of its blocks, added in order. */
export class ColumnSummary {
  private moments = NO_MOMENTS;
  private readonly sketch: QuantileSketch;

  constructor(rows: number) {
    this.sketch = new QuantileSketch(rows <= EXACT_ROWS);
  }

  add(digest: ColumnDigest): void {
    this.moments = combine(this.moments, digest);
    this.sketch.add(digest.sample);
  }

  /** With quantiles at rising probabilities: exact up to a million rows, then within 0.1 % in rank. */
  statistics(probabilities: readonly number[]): ColumnStatistics {
    return statisticsOf(this.moments, this.sketch.quantiles(probabilities));
  }
}
