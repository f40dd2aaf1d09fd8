import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type Distribution, quantile, toQuantiles } from "../../src/design/distributions.js";

const known: { shares: number[]; cases: (Distribution & { quantiles: number[] })[] } = JSON.parse(
  readFileSync(new URL("../fixtures/quantiles.json", import.meta.url), "utf8"),
);

const share = fc.double({ min: 2 ** -53, max: 1 - 2 ** -53, noNaN: true });
const evenShare = fc.oneof(
  share,
  share.map((value) => 1 - value),
  fc.integer({ min: 1, max: 999 }).map((k) => k / 1000),
);
const shape = fc.integer({ min: -30, max: 60 }).map((tenths) => 10 ** (tenths / 10));

describe("quantiles", () => {
  it.each(known.cases)("of $distribution $args match 60-digit arithmetic, far into both tails", (prior) => {
    const values = Float64Array.from(known.shares);
    toQuantiles(prior, values);
    prior.quantiles.forEach((expected, at) => {
      expect(Math.abs(values[at] / expected - 1), `at ${known.shares[at]}`).toBeLessThan(1e-12);
      expect(quantile(prior, known.shares[at])).toBe(values[at]);
    });
  });

  it("of beta(a, 1) are share^(1/a), for any shape", () => {
    const property = fc.property(shape, evenShare, (a, p) => {
      const exact = p ** (1 / a);
      expect(Math.abs(quantile({ distribution: "beta", args: [a, 1] }, p) - exact)).toBeLessThan(1e-9 * exact + 1e-300);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it("rise with the share and stay in range, for any shapes", () => {
    const name = fc.constantFrom("beta" as const, "gamma" as const);
    const property = fc.property(name, shape, shape, evenShare, evenShare, (distribution, a, b, p, q) => {
      const [low, high] = [Math.min(p, q), Math.max(p, q)].map((at) => quantile({ distribution, args: [a, b] }, at));
      expect(low).toBeGreaterThanOrEqual(0);
      expect(low).toBeLessThanOrEqual(high * (1 + 1e-9));
      expect(high).toBeLessThanOrEqual(distribution === "beta" ? 1 : Number.MAX_VALUE);
    });
    fc.assert(property, { seed: 2, numRuns: 2000 });
  });

  it("of a normal cut at its mean and open above are those of a half-normal", () => {
    const half: Distribution = { distribution: "normal", args: [0, 0.5, 0, Number.MAX_VALUE] };
    expect(quantile(half, 0.95)).toBeCloseTo(0.5 * 1.959963984540054, 13);
  });
});
