import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type Complex, openAlgebra } from "../../src/kernel/algebra.js";

const algebra = await openAlgebra();
const SEEDED = { seed: 1, numRuns: 300 };

function matrix(n: number, entry: (i: number, j: number) => number): number[][] {
  return Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));
}

function times(a: number[][], b: number[][]): number[][] {
  return matrix(a.length, (i, j) => a[i].reduce((sum, x, k) => sum + x * b[k][j], 0));
}

/** A full matrix with the same spectrum, by reflections. */
function disguised(a: number[][]): number[][] {
  return [1, 2].reduce((current, turn) => {
    const v = a.map((_, k) => Math.sin(turn * (k + 1) ** 2));
    const length = v.reduce((sum, x) => sum + x * x, 0);
    const mirror = matrix(a.length, (i, j) => Number(i === j) - (2 * v[i] * v[j]) / length);
    return times(mirror, times(current, mirror));
  }, a);
}

/** The largest distance from an expected eigenvalue to the one found for it, each used once. */
function errorOf(a: number[][], expected: Complex[]): number {
  const found = [...(algebra.eigenvalues(a) ?? [])];
  expect(found).toHaveLength(expected.length);
  const errors = expected.map(({ re, im }) => {
    const distances = found.map((value) => Math.hypot(value.re - re, value.im - im));
    const least = Math.min(...distances);
    found.splice(distances.indexOf(least), 1);
    return least;
  });
  return Math.max(...errors);
}

const tenths = fc.integer({ min: -50, max: 50 }).map((k) => k / 10);
const spectra = fc
  .array(fc.record({ re: tenths, im: fc.oneof(fc.constant(0), tenths) }), { minLength: 1, maxLength: 8 })
  .map((values) => values.flatMap(({ re, im }) => (im === 0 ? [{ re, im }] : [im, -im].map((im) => ({ re, im })))));

function withSpectrum(values: Complex[]): number[][] {
  const blocks = matrix(values.length, (i, j) => (i === j ? values[i].re : 0));
  for (let k = 0; k < values.length; k++) {
    if (values[k].im === 0) continue;
    blocks[k][k + 1] = values[k].im;
    blocks[k + 1][k] = -values[k].im;
    k++;
  }
  return disguised(blocks);
}

const real = (re: number): Complex => ({ re, im: 0 });

describe("eigenvalues", () => {
  it("finds a random spectrum", () => {
    fc.assert(
      fc.property(spectra, (values) => errorOf(withSpectrum(values), values) < 1e-12),
      SEEDED,
    );
  });

  it("finds it where rows and columns differ by 40 orders of magnitude", () => {
    const exponents = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 16, maxLength: 16 });
    fc.assert(
      fc.property(spectra, exponents, (values, powers) => {
        const scaled = withSpectrum(values).map((row, i) => row.map((x, j) => x * 10 ** (powers[i] - powers[j])));
        return errorOf(scaled, values) < 1e-11;
      }),
      SEEDED,
    );
  });

  it("keeps the traces of the first powers of a sparse matrix of small integers", () => {
    const entries = fc.array(fc.constantFrom(0, 0, 0, 1, -1, 2), { minLength: 49, maxLength: 49 });
    const trace = (a: number[][]): number => a.reduce((sum, row, k) => sum + row[k], 0);
    fc.assert(
      fc.property(fc.integer({ min: 3, max: 7 }), entries, (n, cells) => {
        const a = matrix(n, (i, j) => cells[7 * i + j]);
        const values = algebra.eigenvalues(a) as Complex[];
        const total = (of: (value: Complex) => number): number => values.reduce((sum, value) => sum + of(value), 0);
        expect(total(({ re }) => re)).toBeCloseTo(trace(a), 10);
        expect(total(({ re, im }) => re ** 2 - im ** 2)).toBeCloseTo(trace(times(a, a)), 10);
        expect(total(({ re, im }) => re ** 3 - 3 * re * im ** 2)).toBeCloseTo(trace(times(a, times(a, a))), 9);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it.each([2, 3, 4, 5, 8, 70])("finds the roots of unity in a cycle of %i", (n) => {
    const cycle = matrix(n, (i, j) => Number(j === (i + 1) % n));
    const roots = cycle.map((_, k) => ({ re: Math.cos((2 * Math.PI * k) / n), im: Math.sin((2 * Math.PI * k) / n) }));
    expect(errorOf(cycle, roots)).toBeLessThan(1e-13);
  });

  it("gives the repeated eigenvalue of a shuffled chain of stages exactly", () => {
    const stage = (k: number): number => (5 * k) % 12;
    const chain = matrix(12, (i, j) => (i === j ? -0.3 : stage(i) === stage(j) + 1 ? 0.3 : 0));
    expect(errorOf(chain, Array(12).fill(real(-0.3)))).toBe(0);
  });

  it.each([2, 3, 4, 6])("finds a full Jordan block of %i to that root of the rounding error", (n) => {
    const jordan = disguised(matrix(n, (i, j) => (i === j ? 2 : Number(j === i + 1))));
    expect(errorOf(jordan, Array(n).fill(real(2)))).toBeLessThan(1e-14 ** (1 / n));
  });

  it.each([1e-250, 1e250])("works on entries near %d", (size) => {
    const values = [{ re: 1, im: 2 }, { re: 1, im: -2 }, real(-3), real(0.5)];
    const scaled = withSpectrum(values).map((row) => row.map((x) => x * size));
    const expected = values.map(({ re, im }) => ({ re: re * size, im: im * size }));
    expect(errorOf(scaled, expected) / size).toBeLessThan(1e-13);
  });

  it("keeps the digits of a slow rate beside a fast one", () => {
    const [slow] = algebra.eigenvalues(matrix(2, (i, j) => [-1e-9, 1e-3, 1e-3, -1e9][2 * i + j])) as Complex[];
    expect(slow.re / (-1e-9 + 1e-15)).toBeCloseTo(1, 13);
  });

  it("gives nothing for an entry that is not finite, also outside every block", () => {
    expect(algebra.eigenvalues(matrix(3, (i, j) => (i < j ? Number.NaN : Number(i === j))))).toBeUndefined();
    expect(algebra.eigenvalues([])).toEqual([]);
  });
});

describe("solve", () => {
  it("recovers a known solution, with zeros on the diagonal", () => {
    const a = matrix(6, (i, j) => (i === j ? 0 : Math.sin((i + 1) * (j + 2) ** 2)));
    const x = [1, -2, 3, 0.5, 0, 7];
    const b = a.map((row) => row.reduce((sum, entry, k) => sum + entry * x[k], 0));
    expect(algebra.solve(a, b)).toEqual(x.map((value) => expect.closeTo(value, 12)));
  });

  it("gives nothing for a singular matrix", () => {
    const rankOne = matrix(3, (i, j) => 2 ** i * (j + 1));
    expect(algebra.solve(rankOne, [1, 1, 1])).toBeUndefined();
  });
});
