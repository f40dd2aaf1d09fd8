import { join } from "node:path";
import { expect, test } from "vitest";
import { analyze, bench, InputError, loadModel, resume, sensitivity, simulate, sweep } from "../../src/index.js";
import { query, scratchFolder } from "../store/support.js";

const folder = scratchFolder();
/** R0 is beta/0.1. */
const sir = await loadModel("sir");
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6));

test("a call keeps its options, though a loop changes them before the work starts", async () => {
  const set = { beta: 0 };
  const eachBeta = (call: () => Promise<number>) =>
    Promise.all(
      [0.2, 0.5].map((beta) => {
        set.beta = beta;
        return call();
      }),
    );
  expect(await eachBeta(async () => (await sweep(sir, { set }).summary()).measures.R0.mean)).toEqual(near([2, 5]));
  expect(await eachBeta(async () => (await analyze(sir, { set })).R0)).toEqual(near([2, 5]));
  const slope = async () => (await sensitivity(sir, { set, method: "local" })).measures.R0.gamma.derivative;
  expect(await eachBeta(slope)).toEqual(near([-20, -50]));
  const growth = async () => Math.log((await simulate(sir, { set, until: 0.01 })).columns.I.at(-1) / 10);
  expect(await eachBeta(growth)).toEqual(near([0.001, 0.004]));
});

test("a Map is read like an object, and any typed array like a list", async () => {
  const options = { set: new Map([["gamma", 0.25]]), grid: { beta: Float32Array.of(0.5, 1.5) } };
  const out = join(folder, "run/");
  const expected = { points: 2, measures: { R0: { mean: expect.closeTo(4, 12) } } };
  expect(await sweep(sir, { ...options, out } as never).summary()).toMatchObject(expected);
  expect(await resume(out)).toMatchObject(expected);
});

test("a mistyped key of an axis is refused", async () => {
  const grid = { beta: { from: 0.1, to: 1, count: 3, scale: "log" } };
  await expect(sweep(sir, { grid }).summary()).rejects.toThrow("The grid of beta has no key scale.");
});

test.each([analyze, bench, sensitivity, simulate])("%o refuses a model that was not awaited", async (study) => {
  await expect(study(loadModel("sir") as never)).rejects.toBeInstanceOf(InputError);
});

test("the parts of an analysis keep a measured parameter apart from its draws", async () => {
  const out = join(folder, "analysis/");
  await sensitivity(sir, { n: 64, measures: ["beta"], out });
  expect(await query(`select count(*)::int from '${out}parts/*.parquet' where beta = beta_`)).toEqual([[64 * 4]]);
});
