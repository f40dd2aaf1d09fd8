import { expect } from "vitest";
import { Evaluator } from "../../src/engine/evaluator.js";
import { planEvaluation } from "../../src/engine/plan.js";
import { STATUS_NAMES } from "../../src/kernel/status.js";
import { loadModel, parseModel } from "../../src/model/load.js";

/** Evaluates measures of a bundled model, a model's text or a model, at the points given as columns by name. */
export async function solve(source, measures, options = {}, points = {}) {
  const model =
    typeof source !== "string" ? source : /[=\n]/.test(source) ? parseModel(source) : await loadModel(source);
  const columns = Object.values(points).map((column) => Float64Array.from(column));
  const sample = { count: columns[0]?.length ?? 1, columns };
  const plan = await planEvaluation(model, { ...options, measures, varied: Object.keys(points), sample });
  const evaluated = new Evaluator(plan).evaluate(sample);
  return {
    ...evaluated,
    plan,
    first: evaluated.columns.map((column) => column[0]),
    statuses: [...evaluated.status].map((code) => STATUS_NAMES[code]),
  };
}

export function expectClose(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  for (const [k, value] of expected.entries()) {
    expect(Math.abs(actual[k] - value), `${actual[k]} for ${value}`).toBeLessThanOrEqual(tolerance * Math.abs(value));
  }
}

/** The least-squares slope of log y against log x. */
export function logLogSlope(xs, ys) {
  const [u, v] = [xs.map(Math.log), ys.map(Math.log)];
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  const [du, dv] = [u.map((x) => x - mean(u)), v.map((y) => y - mean(v))];
  return mean(du.map((x, k) => x * dv[k])) / mean(du.map((x) => x * x));
}
