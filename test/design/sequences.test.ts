import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fillUnit, SEQUENCE_KINDS, type SequenceKind } from "../../src/design/sequences.js";

function column(kind: SequenceKind, n: number, seed: number, dimension = 0, start = 0, count = n): Float64Array {
  const out = new Float64Array(count);
  fillUnit({ kind, seed, n }, `x${dimension}`, dimension, start, out);
  return out;
}

const strata = (values: Float64Array, n: number) => new Set(values.map((value) => Math.floor(value * n)));
const mean = (values: ArrayLike<number>) => Array.from(values).reduce((sum, value) => sum + value) / values.length;
const correlation = (x: Float64Array, y: Float64Array) =>
  12 * mean(x.map((value, row) => (value - 0.5) * (y[row] - 0.5)));

describe("lhs", () => {
  it("has exactly one draw in each stratum", () => {
    const size = fc.oneof(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 40_000 }));
    const property = fc.property(size, fc.nat(), (n, seed) => {
      const values = column("lhs", n, seed);
      expect(strata(values, n).size).toBe(n);
      expect(values.every((value) => value > 0 && value < 1)).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it("gives any stretch of a trillion rows without a table", () => {
    const values = column("lhs", 1e12, 1, 0, 1e12 - 20_000, 20_000);
    expect(strata(values, 1e12).size).toBe(20_000);
    expect(mean(values)).toBeCloseTo(0.5, 1.8);
  });
});

describe("sobol", () => {
  it("fills every elementary interval of its first two dimensions once", () => {
    const [x, y] = [0, 1].map((dimension) => column("sobol", 1024, 5, dimension));
    for (let across = 1; across <= 1024; across *= 2) {
      const cells = x.map((value, row) => Math.floor(value * across) * 1024 + Math.floor((y[row] * 1024) / across));
      expect(new Set(cells).size).toBe(1024);
    }
  });

  it("pairs rows as SciPy's unscrambled sequence does, in high dimensions too", () => {
    // A scramble keeps which points share a half of the interval. From qmc.Sobol(1024, scramble=False).
    const halves = {
      2: "1011011011011011",
      5: "1100110101111000",
      21: "1101111011011101",
      100: "1010101000110100",
      1023: "1110111010101100",
    };
    for (const [dimension, expected] of Object.entries(halves)) {
      const values = column("sobol", 2 ** 16, 3, Number(dimension));
      const bits = Array.from({ length: 16 }, (_, bit) => Number(values[2 ** bit] < 0.5 !== values[0] < 0.5));
      expect(bits.join("")).toBe(expected);
    }
  });
});

describe.each(SEQUENCE_KINDS)("%s", (kind) => {
  it("gives a row the same bits in any block", () => {
    const property = fc.property(fc.nat(4999), fc.nat(), (start, seed) => {
      expect(column(kind, 5000, seed, 3, start, 1)[0]).toBe(column(kind, 5000, seed, 3)[start]);
    });
    fc.assert(property, { seed: 2, numRuns: 30 });
  });

  it("takes 0 for a seed like any other", () => {
    expect(new Set([0, 1, -1, 2 ** 32].map((seed) => column(kind, 10, seed)[0])).size).toBe(4);
  });

  it("has a first row that is uniform over seeds", () => {
    const counts = new Array(10).fill(0);
    for (let seed = 0; seed < 5000; seed++) counts[Math.floor(10 * column(kind, 7, seed, 0, 0, 1)[0])]++;
    // The 99.9 % point of chi-square with 9 degrees of freedom.
    expect(counts.reduce((sum, count) => sum + (count - 500) ** 2 / 500, 0)).toBeLessThan(27.9);
  });
});

describe.each(["lhs", "random"] as const)("columns of %s", (kind) => {
  it.each([10, 300, 20_000])("correlate as independent ones do, at n = %i", (n) => {
    const squares = Array.from(
      { length: 400 },
      (_, seed) => correlation(column(kind, n, seed), column(kind, n, seed, 1)) ** 2,
    );
    expect(mean(squares) * n).toBeGreaterThan(0.75);
    expect(mean(squares) * n).toBeLessThan(1.35);
  });

  it("do not correlate with their own earlier rows", () => {
    const values = column(kind, 200_000, 1);
    for (const lag of [1, 2, 64, 512, 1024]) {
      expect(Math.abs(correlation(values.subarray(lag), values))).toBeLessThan(4 / Math.sqrt(200_000));
    }
  });
});

it("random does not repeat after 2^32 rows", () => {
  const across = column("random", 1e12, 1, 0, 2 ** 32 - 2, 4);
  expect(across.subarray(2)).toEqual(column("random", 1e12, 1, 0, 2 ** 32, 2));
  expect(across[2]).not.toBe(column("random", 1e12, 1, 0, 0, 1)[0]);
});
