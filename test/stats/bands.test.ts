import { expect, it } from "vitest";
import { fillUnit } from "../../src/design/sequences.js";
import { Bands } from "../../src/stats/bands.js";

const PROBABILITIES = [0.025, 0.25, 0.5, 0.75, 0.975];
const SHAPES = [
  (u: number) => 1e6 + u,
  (u: number) => -Math.log1p(-u),
  (u: number) => (u < 0.4 ? 0 : u < 0.6 ? 3 : 9 + u),
  () => 0.1,
];

/** 512 series, of which the first have the shapes above, from an even spread of `rows` shares in random order. */
function bandsOf(rows: number): Bands {
  const bands = new Bands(512, rows);
  const shares = new Float64Array(1000);
  const block = new Float64Array(512 * shares.length);
  for (let start = 0; start < rows; start += shares.length) {
    fillUnit({ kind: "lhs", seed: 1, n: rows }, "u", 0, start, shares);
    for (const [at, shape] of SHAPES.entries()) block.set(shares.map(shape), at * shares.length);
    bands.add(block);
  }
  return bands;
}

it.each([
  ["held", 4000],
  ["counted in bins", 60_000],
])("finds means and quantiles of rows that are %s", (_, rows) => {
  const bands = bandsOf(rows);
  SHAPES.forEach((shape, series) => {
    const [mean, ...quantiles] = bands.statistics(series, PROBABILITIES);
    expect(mean).toBeCloseTo([1e6 + 0.5, 1, 4.52, 0.1][series], 3);
    PROBABILITIES.forEach((probability, at) => {
      expect(quantiles[at]).toBeGreaterThanOrEqual(shape(probability - 3e-4));
      expect(quantiles[at]).toBeLessThanOrEqual(shape(probability + 3e-4));
    });
  });
});

it("has no values where no rows came", () => {
  const bands = new Bands(3, 10);
  bands.add(new Float64Array(0));
  expect(bands.statistics(0, [0.5])).toEqual([Number.NaN, Number.NaN]);
});
