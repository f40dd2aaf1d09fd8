import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { orderStatistics } from "../../src/stats/select.js";
import { ColumnSummary, digestColumn, summarize } from "../../src/stats/summary.js";
import { tallyCategories, tallyCodes, tallySides } from "../../src/stats/tally.js";

function inBlocks(values: Float64Array, blockSize: number, probabilities: number[]) {
  const summary = new ColumnSummary(values.length);
  for (let at = 0; at < values.length; at += blockSize) {
    summary.add(digestColumn(values.subarray(at, at + blockSize), values.length));
  }
  return summary.statistics(probabilities);
}

const filled = (count: number, value: (i: number) => number) => new Float64Array(count).map((_, i) => value(i));
const scattered = (i: number) => (i * 0.6180339887498949) % 1;

describe("orderStatistics", () => {
  it("agrees with a sort, whatever the signs, scales and ties", () => {
    const value = fc.oneof(
      fc.double({ noNaN: true }),
      fc.integer({ min: -3, max: 3 }),
      fc.integer({ min: -200, max: 200 }).map((ulps) => Math.sign(ulps) + ulps * Number.EPSILON),
    );
    const property = fc.property(fc.array(value, { minLength: 1, maxLength: 600, size: "max" }), (list) => {
      const values = Float64Array.from(list);
      const found = orderStatistics(values, [...values.keys()]);
      expect([...values]).toEqual(list);
      expect(values.sort().every((expected, rank) => found[rank] === expected)).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describe("summarize", () => {
  it("interpolates quantiles as NumPy does, and leaves NaN out", () => {
    const found = summarize(Float64Array.of(9, 2, Number.NaN, 4, 4, 4, 5, 5, 7), [0, 0.025, 0.5, 0.975, 1]);
    expect(found).toMatchObject({ count: 8, mean: 5, min: 2, max: 9 });
    expect(found.sd).toBeCloseTo(Math.sqrt(32 / 7), 14);
    for (const [i, expected] of [2, 2.35, 4.5, 8.65, 9].entries()) expect(found.quantiles[i]).toBeCloseTo(expected, 13);
  });

  it("defines nothing for no values, and no sd for one", () => {
    expect(summarize(Float64Array.of(Number.NaN), [0.5])).toMatchObject({ count: 0, mean: NaN, quantiles: [NaN] });
    expect(summarize(Float64Array.of(3), [0.5])).toMatchObject({ mean: 3, sd: NaN, quantiles: [3] });
  });
});

describe("ColumnSummary", () => {
  it.each([
    [1e12, 1],
    [0, 1e-250],
    [0, 1e250],
  ])("keeps the mean and sd of values at %d in steps of %d", (offset, step) => {
    const n = 10_001;
    const { mean, sd } = inBlocks(
      filled(n, (i) => offset + step * i),
      192,
      [],
    );
    expect(mean / (offset + step * 5000)).toBeCloseTo(1, 13);
    expect(sd / step / Math.sqrt((n * (n + 1)) / 12)).toBeCloseTo(1, 6);
  });

  it("gives a constant its own value and no spread", () => {
    expect(
      inBlocks(
        filled(5000, () => 0.1),
        192,
        [0.5],
      ),
    ).toMatchObject({ mean: 0.1, sd: 0, quantiles: [0.1] });
  });

  it("is exact for a million values", () => {
    const values = filled(1_000_001, (i) => (i * 7919) % 1_000_001);
    expect(inBlocks(values, 31_104, [0.025, 0.5, 0.975]).quantiles).toEqual([25_000, 500_000, 975_000]);
  });

  // Each is a rearrangement of 0, 1, 2, …, so a value is its own rank.
  const n = 3 * 2 ** 20;
  it.each([
    ["sorted", 65_472, (i: number) => i],
    ["falling", 3000, (i: number) => n - 1 - i],
    ["periodic in the block", 4096, (i: number) => (i % 4096) * (n / 4096) + Math.floor(i / 4096)],
    ["alternating", 65_536, (i: number) => (i % 2 ? n - 1 - (i >> 1) : i >> 1)],
    ["scattered", 500, (i: number) => (i * 1_000_003) % n],
  ])("is within a thousandth in rank on %s data", (_, blockSize, value) => {
    const probabilities = [0.001, 0.025, 0.25, 0.5, 0.975];
    const { quantiles } = inBlocks(filled(n, value), blockSize, probabilities);
    for (const [i, p] of probabilities.entries()) expect(Math.abs(quantiles[i] / n - p)).toBeLessThan(0.001);
  });

  it("keeps that bound across zero, with both zeros, ties and an outlier", () => {
    const shapes = [(u: number) => u - 0.5, (u: number) => Math.round(8 * u - 4), (u: number) => (u < 0.001 ? -0 : u)];
    for (const shape of [...shapes, (u: number) => (u < 1e-4 ? -1e300 : 1 + u)]) {
      const values = filled(1.2e6, (i) => shape(scattered(i)));
      const [found] = inBlocks(values, 65_472, [0.3]).quantiles;
      expect(found).toBeGreaterThanOrEqual(shape(0.299));
      expect(found).toBeLessThanOrEqual(shape(0.301));
    }
  });

  it("keeps that bound over 600 decades, and where nearly all values are missing", () => {
    const wide = inBlocks(
      filled(2e6, (i) => 10 ** (600 * scattered(i) - 300)),
      65_472,
      [0.3],
    );
    expect(Math.abs((Math.log10(wide.quantiles[0]) + 300) / 600 - 0.3)).toBeLessThan(0.001);
    const sparse = inBlocks(
      filled(2e6, (i) => (i % 1000 ? Number.NaN : i / 1000)),
      65_472,
      [0.5],
    );
    expect(sparse).toMatchObject({ count: 2000, quantiles: [999.5] });
  });
});

describe("tallies", () => {
  it("puts a value on the threshold on neither side", () => {
    expect(tallySides(Float64Array.of(0.5, 1, 2, 3, Number.NaN), 1)).toEqual([1, 2, 1, 1]);
  });

  it("counts categories and codes", () => {
    expect(tallyCategories(Float64Array.of(1, 1, Number.NaN, 0), 2)).toEqual([1, 2, 1]);
    expect(tallyCodes(Uint8Array.of(2, 2, 2), 3)).toEqual([0, 0, 3]);
    expect(tallyCodes(Uint8Array.of(0, 0, 1), 3)).toEqual([2, 1, 0]);
  });
});
