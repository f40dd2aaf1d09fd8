import fc from "fast-check";
import { expect, it } from "vitest";
import { BRUSSELATOR, CUSP, expectPoints, follow, stretches, worst } from "./support.js";

const cuspFold = (b: number): number => 2 * (b / 3) ** 1.5;

it("finds the Brusselator's Hopf point at b = 1 + a^2, with period 2 pi/a", async () => {
  const result = await follow(BRUSSELATOR, { b: [0, 10] }, { set: { a: 2 } });
  expectPoints(result, [["hopf", 5]]);
  expect(result.points[0].period).toBeCloseTo(Math.PI, 9);
  expect(result.points[0].R0).toBeNull();
});

it.each([1, 1e-3])("follows the cusp's one branch round both folds at b = %d", async (b) => {
  const result = await follow(CUSP, { a: [-1, 1] }, { set: { b } });
  expectPoints(result, [
    ["fold", -cuspFold(b)],
    ["fold", cuspFold(b)],
  ]);
  expect(result.branches.map(stretches)).toEqual(["stable fold unstable fold stable"]);
});

it("switches branches at a pitchfork", async () => {
  const result = await follow(CUSP, { b: [-1, 1] });
  expectPoints(result, [["pitchfork", 0]]);
  expect(result.branches.map(stretches).sort()).toEqual(["stable pitchfork stable", "stable pitchfork unstable"]);
});

it("reports the symmetry breaking of a toggle switch once", async () => {
  const toggle = "a = 3; u' = a/(1 + v^2) - u; v' = a/(1 + u^2) - v; u(0) = 1; v(0) = 2";
  for (const to of [3, 4, 5, 10]) expectPoints(await follow(toggle, { a: [0, to] }), [["pitchfork", 2]]);
});

it("stays on its own branch through a crossing at a shallow angle", async () => {
  const shallow = "p = 0; c = 1; x' = (x - exp(p))*(c*(1.5 - p^2/2 - p) - x + exp(p)); x(0) = 2";
  const slopes = fc.integer({ min: 30, max: 3000 }).map((thousandths) => thousandths / 1000);
  const crosses = async (c: number, tenths: number): Promise<void> => {
    const result = await follow(shallow, { p: [0, tenths / 10] }, { set: { c } });
    expectPoints(result, [["forward transcritical", 1]]);
    expect(result.branches).toHaveLength(2);
  };
  await fc.assert(fc.asyncProperty(slopes, fc.integer({ min: 11, max: 30 }), crosses), {
    seed: 1,
    numRuns: 8,
    examples: [
      [0.035, 27],
      [0.045, 15],
    ],
  });
});

it("closes an isola", async () => {
  const result = await follow("p = 0; x' = 1 - p^2 - x^2; x(0) = 0.5", { p: [-2, 3] });
  expectPoints(result, [
    ["fold", -1],
    ["fold", 1],
  ]);
  expect(result.branches).toHaveLength(1);
  expect(
    worst(result.branches[0].points, ({ parameters, state }) => parameters.p ** 2 + Number(state.x) ** 2 - 1),
  ).toBeLessThan(1e-10);
});

it("finds two Hopf points 0.02 % of the range apart, behind a slower mode", async () => {
  const window = `p = 0; m = 1e-8 - (p - 0.37)^2; x' = m*x - y - x^3; y' = x + m*y - y^3; z' = -1e-7*z; x(0) = 0.1`;
  expectPoints(await follow(window, { p: [0, 1] }), [
    ["hopf", 0.3699],
    ["hopf", 0.3701],
  ]);
});

it("takes no neutral saddle for a Hopf point", async () => {
  const result = await follow("p = 0; x' = p*x + y; y' = x; x(0) = 0.1", { p: [-1, 1] });
  expectPoints(result, []);
  expect(result.branches.map(stretches)).toEqual(["unstable"]);
});

it("finds the pitchfork and both Hopf points of the Lorenz system", async () => {
  const lorenz = "r = 28; x' = 10*(y - x); y' = x*(r - z) - y; z' = x*y - 8/3*z; x(0) = 1; y(0) = 1; z(0) = 1";
  expectPoints(await follow(lorenz, { r: [0, 30] }), [
    ["pitchfork", 1],
    ["hopf", 470 / 19],
    ["hopf", 470 / 19],
  ]);
});

it("keeps predators and prey above zero through the paradox of enrichment", async () => {
  const enriched = "K = 2; x' = x*(1 - x/K) - x*y/(1 + x); y' = x*y/(1 + x) - 0.4*y; x(0) = 1; y(0) = 0.5";
  const result = await follow(enriched, { K: [0.1, 10] });
  expectPoints(result, [
    ["forward transcritical", 2 / 3],
    ["hopf", 7 / 3],
  ]);
  expect(Math.min(...result.branches.flatMap(({ points }) => points.map(({ state }) => Number(state.y))))).toBe(0);
});

it("calls a centre neither stable nor unstable, and finds no Hopf points in its rounding", async () => {
  const result = await follow("a = 1; x' = a*x - 0.3*x*y; y' = 0.7*x*y - y; x(0) = 1.4; y(0) = 3", { a: [0.5, 2] });
  expectPoints(result, []);
  expect(result.branches.map(stretches)).toContain("neutral");
});

it("keeps a total whose weights are made of the varied parameter", async () => {
  const { branches } = await follow("y = 2; A' = B/y - A; B' = y*A - B; A(0) = 1; B(0) = 1", { y: [0.5, 4] });
  expect(worst(branches[0].points, ({ parameters, state }) => Number(state.B) - (parameters.y + 1) / 2)).toBeLessThan(
    1e-10,
  );
});
