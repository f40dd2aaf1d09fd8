import { summarize } from "./summary.js";

/** Values that are held for exact quantiles, over all series: 128 MB. */
const HELD_VALUES = 2 ** 24;
const FEWEST_HELD_ROWS = 256;
/** Rows that place the bins, where not all can be held. */
const PILOT_ROWS = 2048;
const MOST_BINS = 512;

let foundBins = new Int32Array(0);

/** Each value's bin, valid until the next call. All binary searches take each step together, so that none waits. */
function findBins(edges: Float64Array, values: Float64Array): Int32Array {
  if (foundBins.length < values.length) foundBins = new Int32Array(values.length);
  const bins = foundBins.fill(0, 0, values.length);
  for (let half = edges.length >> 1; half > 0; half >>= 1) {
    for (let row = 0; row < values.length; row++)
      bins[row] += Math.imul(half, +(values[row] > edges[bins[row] + half]));
  }
  return bins;
}

/** Counts of one series between fixed edges: bin `i` reaches from above `edges[i]` up to `edges[i + 1]`. */
class Histogram {
  private readonly edges: Float64Array;
  private readonly counts: Float64Array;
  private count = 0;
  private mean: number;

  /** With bins that share the pilot's values equally. The outer edges follow the extremes. */
  constructor(pilot: Float64Array) {
    const bins = Math.min(MOST_BINS, 2 ** Math.floor(Math.log2(pilot.length / 2)));
    const sorted = pilot.toSorted();
    const edge = (at: number) => sorted[Math.min(sorted.length - 1, Math.floor((at * sorted.length) / bins))];
    // A value that many rows share gets a bin of its own, so that it comes out exactly.
    this.edges = new Float64Array(bins + 1).map((_, at) => {
      const opensTie = at > 0 && edge(at) === edge(at + 1) && (at === 1 || edge(at - 1) < edge(at));
      return opensTie ? justBelow(edge(at)) : edge(at);
    });
    this.counts = new Float64Array(bins);
    this.mean = sorted[sorted.length >> 1];
    this.add(pilot);
  }

  add(values: Float64Array): void {
    const { edges, counts, mean } = this;
    const bins = counts.length;
    const found = findBins(edges, values);
    let drift = 0;
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      counts[found[row]]++;
      if (value < edges[0]) edges[0] = value;
      if (value > edges[bins]) edges[bins] = value;
      drift += value - mean;
    }
    this.count += values.length;
    this.mean += drift / this.count;
  }

  statistics(probabilities: readonly number[]): number[] {
    const { edges, counts } = this;
    let [bin, below] = [0, 0];
    const quantiles = probabilities.map((probability) => {
      const rank = probability * this.count;
      while (below + counts[bin] < rank) below += counts[bin++];
      const [low, high] = [edges[bin], edges[bin + 1]];
      return low >= justBelow(high) ? high : low + ((high - low) * (rank - below)) / counts[bin];
    });
    return [this.mean, ...quantiles];
  }
}

function justBelow(value: number): number {
  return value - Math.max(Math.abs(value) * Number.EPSILON, Number.MIN_VALUE);
}

/**
 * The mean and quantiles of many series at once, in memory that does not grow with the rows. They are exact while all
 * rows can be held. Beyond that the first rows place the bins of a histogram, so rows must come in no special order.
 */
export class Bands {
  private held: Float64Array[];
  private filled = 0;
  private histograms: Histogram[] | undefined;

  constructor(
    private readonly series: number,
    rows: number,
  ) {
    const room = Math.max(FEWEST_HELD_ROWS, Math.floor(HELD_VALUES / series));
    const capacity = rows <= room ? rows : Math.min(room, PILOT_ROWS * Math.ceil(MOST_BINS / series));
    this.held = Array.from({ length: series }, () => new Float64Array(capacity));
  }

  /** Takes some more rows, series after series, with no NaN. */
  add(block: Float64Array): void {
    const rows = block.length / this.series;
    const part = (at: number, from: number, to: number) => block.subarray(at * rows + from, at * rows + to);
    const kept = this.histograms ? 0 : Math.min(rows, this.held[0].length - this.filled);
    for (const [at, values] of this.held.entries()) values.set(part(at, 0, kept), this.filled);
    this.filled += kept;
    if (kept === rows) return;
    this.histograms ??= this.held.map((pilot) => new Histogram(pilot));
    this.held = [];
    for (const [at, histogram] of this.histograms.entries()) histogram.add(part(at, kept, rows));
  }

  /** One series' mean, then its quantiles at rising probabilities. NaN where no rows came. */
  statistics(series: number, probabilities: readonly number[]): number[] {
    if (this.histograms) return this.histograms[series].statistics(probabilities);
    const { mean, quantiles } = summarize(this.held[series].subarray(0, this.filled), probabilities);
    return [mean, ...quantiles];
  }
}
