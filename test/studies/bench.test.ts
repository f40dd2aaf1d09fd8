import { expect, test } from "vitest";
import { bench, InputError, loadModel, parseModel } from "../../src/index.js";
import { benchText } from "../../src/report/text/bench.js";

const DECAY = parseModel("r = 1\ny' = -r*y\ny(0) = 1\nuntil 5");

test("the error of a setting is the one that it really has", async () => {
  const result = await bench(DECAY, { solver: "rk4", dt: 0.5, grid: { r: [0.5, 1] }, seconds: 0.005, workers: 2 });
  // One RK4 step multiplies by the first five terms of the exponential.
  const factor = 1 - 0.5 + 0.5 ** 2 / 2 - 0.5 ** 3 / 6 + 0.5 ** 4 / 24;
  expect(result.runs.map(({ flags }) => flags)).toEqual(["--dt 0.5", "--dt 0.5 --precision f32"]);
  for (const run of result.runs) {
    expect(run.error).toBeCloseTo(factor ** 10 / Math.exp(-5) - 1, 5);
    expect(run.stepsPerSecond / run.trajectoriesPerSecond).toBeCloseTo(10, 9);
  }
  expect(result.scaling.map(({ workers }) => workers)).toEqual([1, 1, 2, 2]);
  expect(result.fastest).toBeNull();
  expect(result.R0).toBeNull();
  expect(benchText(result, { colour: false, width: 80 })).toContain("No setting that was tried reaches");
});

test("every solver and precision is tried, and the fastest reaches the accuracy", async () => {
  const result = await bench(await loadModel("sir"), { accuracy: 1e-5, seconds: 0.02, workers: 1 });
  expect(new Set(result.runs.map(({ solver, precision }) => solver + precision)).size).toBe(8);
  const reaching = result.runs.filter(({ error }) => error !== null && error <= 1e-5);
  expect(reaching).toContain(result.fastest);
  expect(result.fastest.trajectoriesPerSecond).toBe(Math.max(...reaching.map((run) => run.trajectoriesPerSecond)));
  expect(result.R0.perSecond).toBeGreaterThan(0);
  expect(result.jacobian.perSecond).toBeGreaterThan(0);
});

test("a prior that can turn a rate negative gets its warning", async () => {
  const options = { sample: { r: "normal(1, 1)" }, dt: 0.5, seconds: 0.005, workers: 1 };
  const { warnings } = await bench(DECAY, { ...options, solver: "rk4", precision: "f64" });
  expect(warnings).toEqual([expect.stringContaining("can make it negative")]);
});

test.each([{ accuracy: 0 }, { seconds: -1 }, { measures: ["r"] }, { measures: "max(y)" }, { acuracy: 1e-3 }])(
  "%j is refused",
  async (options) => {
    await expect(bench(DECAY, options)).rejects.toBeInstanceOf(InputError);
  },
);
