import { expect, it } from "vitest";
import type { BifurcationCurve } from "../../../src/studies/bifurcate/types.js";
import { BRUSSELATOR, CUSP, follow, SATURATED_TREATMENT, SUPERINFECTION, saturatedFold, worst } from "./support.js";

function extent({ points }: BifurcationCurve, name: string): number[] {
  const values = points.map(({ parameters }) => parameters[name]);
  return [Math.min(...values), Math.max(...values)];
}

it("follows R0 = 1 from edge to edge", async () => {
  const { curves, held } = await follow("sita", { beta: [0, 1], theta: [0, 1] });
  expect(held).toEqual({ theta: 0.2 });
  expect(curves.map(({ type, kind }) => [type, kind])).toEqual([["transcritical", "disease-free"]]);
  expect(worst(curves[0].points, ({ parameters }) => parameters.beta - parameters.theta - 0.12)).toBeLessThan(1e-10);
  expect(extent(curves[0], "theta")).toEqual([0, expect.closeTo(0.88, 10)]);
});

it("follows a fold to where the bifurcation turns forward, although the held line has none", async () => {
  const { curves, points, warnings } = await follow(
    SATURATED_TREATMENT,
    { beta: [0, 5], k: [0, 20] },
    { set: { k: 1 } },
  );
  expect(points.map(({ type }) => type)).toEqual(["transcritical"]);
  expect(curves.map(({ type }) => type)).toEqual(["transcritical", "fold"]);
  expect(worst(curves[1].points, ({ parameters }) => parameters.beta - saturatedFold(parameters.k))).toBeLessThan(1e-9);
  expect(extent(curves[1], "k")).toEqual([expect.closeTo(1.5, 2), 20]);
  expect(warnings).toEqual([]);
});

it("follows folds through a cusp as one curve", async () => {
  const { curves } = await follow(CUSP, { a: [-1, 1], b: [-1, 2] });
  expect(curves).toHaveLength(1);
  expect(worst(curves[0].points, ({ parameters: { a, b } }) => 27 * a ** 2 - 4 * b ** 3)).toBeLessThan(1e-9);
  expect(extent(curves[0], "a")).toEqual([-1, 1]);
});

it("follows Hopf points with their period", async () => {
  const { curves } = await follow(BRUSSELATOR, { b: [0, 6], a: [0.1, 2] });
  expect(curves.map(({ type }) => type)).toEqual(["hopf"]);
  expect(worst(curves[0].points, ({ parameters: { a, b } }) => b - 1 - a ** 2)).toBeLessThan(1e-9);
  expect(worst(curves[0].points, ({ parameters, period }) => Number(period) * parameters.a - 2 * Math.PI)).toBeLessThan(
    1e-9,
  );
});

it("ends a curve of Hopf points on the fold, at the Bogdanov-Takens point", async () => {
  const normalForm = "a = -0.1; b = -1; x' = y; y' = a + b*x + x^2 - x*y; x(0) = -0.1";
  const { curves, warnings } = await follow(normalForm, { a: [-1, 1], b: [-1.5, 1.5] });
  const [fold, hopf] = [...curves].sort((p, q) => p.type.localeCompare(q.type));
  expect(curves).toHaveLength(2);
  expect(worst(fold.points, ({ parameters: { a, b } }) => 4 * a - b ** 2)).toBeLessThan(1e-9);
  expect(extent(fold, "b")).toEqual([-1.5, 1.5]);
  expect(extent(hopf, "b")).toEqual([-1.5, expect.closeTo(0, 5)]);
  expect(warnings).toEqual([]);
});

it("follows the invasion boundaries of two strains, also one along the first parameter", async () => {
  const { curves } = await follow(SUPERINFECTION, { b1: [0, 10], b2: [0, 8] });
  const boundaries = [
    (b1: number) => b1 - 2,
    (_: number, b2: number) => b2 - 1,
    (b1: number, b2: number) => b1 / b2 + (b1 / 4) * (1 - 1 / b2) - 2,
    (b1: number, b2: number) => (2 * b2) / b1 - b1 / 8 - 3 / 4,
  ];
  const matches = boundaries.map((error) =>
    curves.filter(({ points }) => worst(points, ({ parameters }) => error(parameters.b1, parameters.b2)) < 1e-9),
  );
  expect(matches.map(({ length }) => length)).toEqual([1, 1, 1, 1]);
  expect(curves).toHaveLength(4);
});

it("reports progress, and stops at a signal", async () => {
  const controller = new AbortController();
  const done: number[] = [];
  const onProgress = (progress: { done: number }): void => {
    if (done.push(progress.done) === 3) controller.abort(new Error("enough"));
  };
  await expect(follow(CUSP, { a: [-1, 1], b: [-1, 2] }, { signal: controller.signal, onProgress })).rejects.toThrow(
    "enough",
  );
  expect(done).toEqual([0, 1, 2]);
});
