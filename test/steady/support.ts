import { expect } from "vitest";
import { loadModel, parseModel, sweep } from "../../src/index.js";
import { rowsOf } from "../studies/rows.js";

/** The rows of a sweep of a bundled model, a file, or a model's text. */
export async function rows(source: string, measures: string[], options = {}) {
  const model = source.includes("\n") ? parseModel(source) : await loadModel(source);
  return rowsOf(sweep(model, { measures, workers: 1, ...options }));
}

/** Numbers must agree within a share of the expected value, and all else exactly. */
export function expectRow(row, expected, tolerance = 1e-10) {
  for (const [name, value] of Object.entries(expected)) {
    const context = `${name} should be ${value} in ${JSON.stringify(row)}`;
    if (typeof value !== "number" || Number.isNaN(value)) expect(row[name], context).toBe(value);
    else expect(Math.abs(row[name] - value), context).toBeLessThanOrEqual(tolerance * Math.abs(value));
  }
}
