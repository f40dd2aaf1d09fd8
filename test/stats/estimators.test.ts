import { describe, expect, it } from "vitest";
import type { Factor, Sampling } from "../../src/design/draws.js";
import { morrisPaths } from "../../src/design/morris-paths.js";
import { saltelliPoints } from "../../src/design/saltelli.js";
import type { Points } from "../../src/engine/types.js";
import { derivative, stencil } from "../../src/stats/differences.js";
import { extentOf, isConstant } from "../../src/stats/extent.js";
import { effectsOf, mergeEffects, morrisIndices } from "../../src/stats/morris.js";
import { averageRanks, prccIndices, type RankedInputs, rankInputs } from "../../src/stats/prcc.js";
import { mergeSobolSums, type SobolIndices, sobolIndices, sobolSums } from "../../src/stats/sobol.js";

type Formula = (...x: number[]) => number;

const factors = ["x", "y", "z"].map((name): Factor => ({ name, distribution: "uniform", args: [-Math.PI, Math.PI] }));
const ishigami: Formula = (x, y, z) => Math.sin(x) + 7 * Math.sin(y) ** 2 + 0.1 * z ** 4 * Math.sin(x);
const apply = (f: Formula, { columns: [x, y, z] }: Points) => x.map((value, row) => f(value, y[row], z[row]));

describe("Sobol indices", () => {
  const parts = [0.5 * (1 + (0.1 * Math.PI ** 4) / 5) ** 2, 49 / 8, 0.01 * Math.PI ** 8 * (1 / 18 - 1 / 50)];
  const [x, y, xz] = parts.map((part) => part / (parts[0] + parts[1] + parts[2]));
  const exact = { S1: [x, y, 0], ST: [x + xz, y, xz] };

  function estimate(f: Formula, sampling: Sampling, blockSize = sampling.n): SobolIndices[] {
    const blocks = Array.from({ length: sampling.n / blockSize }, (_, block) => {
      const values = apply(f, saltelliPoints(sampling, block * blockSize, blockSize));
      return sobolSums(values, 3, extentOf(values));
    });
    return sobolIndices(blocks.reduce(mergeSobolSums)) as SobolIndices[];
  }

  it("of the Ishigami function converge to the exact ones", () => {
    estimate(ishigami, { kind: "sobol", seed: 1, n: 2 ** 16, factors }, 4096).forEach(({ S1, ST }, factor) => {
      expect(Math.abs(S1 - exact.S1[factor])).toBeLessThan(1e-3);
      expect(Math.abs(ST - exact.ST[factor])).toBeLessThan(1e-3);
    });
  });

  it("have intervals that cover the exact ones 95 % of the time with the random design", () => {
    const runs = Array.from({ length: 1000 }, (_, seed) =>
      estimate(ishigami, { kind: "random", seed, n: 1000, factors }),
    );
    for (const index of ["S1", "ST"] as const) {
      exact[index].forEach((truth, factor) => {
        const covering = runs
          .map((run) => run[factor][`${index}_ci`])
          .filter(([low, high]) => low < truth && truth < high);
        expect(Math.abs(covering.length - 950), `${index} of factor ${factor}`).toBeLessThan(25);
      });
    }
  });

  it.each<[string, Formula, number]>([
    ["blocks of one sample", ishigami, 1],
    ["a mean of 1e9", (...x) => 1e9 + ishigami(...x), 16],
    ["values near 1e-200", (...x) => 1e-200 * ishigami(...x), 1],
    ["values near 1e200", (...x) => 1e200 * ishigami(...x), 16],
  ])("are unharmed by %s", (_, f, blockSize) => {
    const sampling: Sampling = { kind: "random", seed: 1, n: 256, factors };
    const numbers = (indices: SobolIndices[]) => indices.flatMap((index) => Object.values(index).flat());
    const plain = numbers(estimate(ishigami, sampling));
    expect(numbers(estimate(f, sampling, blockSize))).toEqual(plain.map((value) => expect.closeTo(value, 7)));
  });
});

describe("a constant", () => {
  const parts = Float64Array.from({ length: 500 }, (_, row) => 1e6 * Math.sin(row) ** 2);
  const totals = parts.map((part) => part / 3 + (1e6 - part) + (2 * part) / 3);

  it("is told from its rounding, also where that is all that is left", () => {
    expect(new Set(totals).size).toBeGreaterThan(1);
    expect(isConstant(extentOf(totals), 1e-12)).toBe(true);
    expect(isConstant(extentOf(totals.map((total) => total - 1e6)), 1e-12)).toBe(true);
  });

  it("is not a small value, a small change or a condition", () => {
    for (const f of [(x: number) => x * 1e-90, (x: number) => 1e17 + x, (x: number) => Number(x > 5e5)]) {
      expect(isConstant(extentOf(parts.map(f)), 1e-12)).toBe(false);
    }
  });
});

describe("PRCC", () => {
  const column = (f: (row: number) => number) => Float64Array.from({ length: 30 }, (_, row) => f(row));
  const inputs = [column((i) => Math.sin(i)), column((i) => Math.cos(2 * i) + Math.sin(i)), column((i) => (i * 7) % 5)];
  const ranked = rankInputs(inputs) as RankedInputs;

  it("gives ties their average rank", () => {
    expect([...averageRanks(Float64Array.of(5, 0, 5, -0, 5, 9))]).toEqual([4, 1.5, 4, 1.5, 4, 6]);
  });

  it("equals the correlation of regression residuals, as SciPy finds it", () => {
    const output = column((i) => Math.round(3 * inputs[0][i] - inputs[1][i] + 2 * Math.sin(i * i)));
    const expected = [
      [0.70614639084, 0.45220022057, 0.85418967484, 2.6842824358e-5],
      [-0.41768026879, -0.68414847991, -0.052836721164, 0.026994427265],
      [-0.084917656368, -0.44393050331, 0.2975870743, 0.66746261774],
    ];
    prccIndices(ranked, output).indices.forEach(({ prcc, ci, p }, factor) => {
      expect([prcc, ...ci]).toEqual(expected[factor].slice(0, 3).map((value) => expect.closeTo(value, 9)));
      expect(p / expected[factor][3]).toBeCloseTo(1, 8);
    });
  });

  it("is ±1 for the only input that matters, and 0 for the others", () => {
    const { indices } = prccIndices(
      ranked,
      inputs[1].map((value) => -Math.exp(value)),
    );
    expect(indices.map(({ prcc }) => prcc)).toEqual([0, expect.closeTo(-1, 12), 0]);
    expect(indices.map(({ p }) => p)).toEqual([1, expect.closeTo(0, 30), 1]);
  });

  it("needs inputs that differ, and enough rows", () => {
    expect(rankInputs([inputs[0], inputs[0].map(Math.exp)])).toBeUndefined();
    expect(rankInputs(inputs.map((input) => input.subarray(0, 5)))).toBeUndefined();
  });
});

describe("Morris", () => {
  const sampling: Sampling = { kind: "lhs", seed: 1, n: 2000, factors };
  const screen = (f: Formula, factor: number) => {
    const blocks = [0, 1000].map((start) => morrisPaths(sampling, 4, start, 1000));
    return morrisIndices(
      blocks.map((paths) => effectsOf(apply(f, paths), paths.rows[factor], paths.moves[factor])).reduce(mergeEffects),
    );
  };

  it("gives a linear term its change over the prior's range", () => {
    const range = expect.closeTo(6 * Math.PI, 10);
    const expected = { mu: expect.closeTo(-6 * Math.PI, 10), mu_star: range, sigma: expect.closeTo(0, 10) };
    expect(screen((x, y, z) => -3 * x + y * z, 0)).toMatchObject(expected);
  });

  it("shows an effect that changes sign in mu* and sigma", () => {
    // Each move of y changes 7 sin²(y) by ±7 · 3/4, over 2/3 of the range.
    expect(screen(ishigami, 1)).toMatchObject({
      mu: expect.closeTo(0, 9),
      mu_star: expect.closeTo(7.875, 9),
      sigma: expect.closeTo(7.875, 2),
    });
  });

  it("with a normal prior and 6 levels has six finite levels", () => {
    const normal = factors.map((factor): Factor => ({ ...factor, distribution: "normal", args: [0, 1] }));
    for (const column of morrisPaths({ ...sampling, n: 10, factors: normal }, 6, 0, 10).columns) {
      expect(column.every(Number.isFinite)).toBe(true);
      expect(new Set(column).size).toBe(6);
    }
  });
});

describe("derivatives", () => {
  const differentiate = (f: (x: number) => number, x: number) => derivative(x, Float64Array.from(stencil(x), f));

  it.each<[string, (x: number) => number, number, number, number]>([
    ["a smooth function", Math.exp, 2, Math.exp(2), 1e-12],
    ["a tiny argument", (x) => 1 / x, 1e-9, -1e18, 1e-12],
    ["a steep function", (x) => Math.tanh(500 * (x - 1)), 1, 500, 1e-9],
    ["noise", (x) => Math.sin(x) + 1e-10 * Math.sin(1e9 * x * x), 1, Math.cos(1), 1e-7],
    ["a kink nearby", (x) => x + Math.max(0, x - 1.001), 1, 1, 1e-9],
    ["a bound", (x) => (x > 1 ? Number.NaN : Math.exp(x)), 1, Math.E, 1e-9],
    ["a value of 0", (x) => (x < 0 ? Number.NaN : Math.exp(-1e6 * x)), 0, -1e6, 1e-8],
  ])("are accurate for %s", (_, f, x, exact, tolerance) => {
    const { value, error } = differentiate(f, x) as { value: number; error: number };
    expect(Math.abs(value / exact - 1)).toBeLessThan(tolerance);
    expect(Math.abs(value - exact)).toBeLessThan(10 * error);
  });

  it("are 0 where only rounding moves the value", () => {
    expect(differentiate((x) => x / 3 + (7 - x) + (2 * x) / 3, 0.3)).toMatchObject({ value: 0 });
  });

  it("do not exist at a kink", () => {
    expect(differentiate((x) => Math.max(x, 1) ** 2, 1)).toEqual({ left: 0, right: expect.closeTo(2, 9) });
  });
});
