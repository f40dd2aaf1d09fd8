// A user's program: it is type-checked against the installed package, and then run.
import { InputError, loadModel, type SweepSummary, sweep } from "episweep";

const model = await loadModel("sita");
const grid = { beta: { from: 0.05, to: 1, count: 400 }, theta: { from: 0, to: 1, count: 300 } };
const run = sweep(model, { grid, measures: ["R0", "max(I)"], workers: 2, report: "library.html" });
let worstError = 0;
for await (const { columns } of run) {
  const r0: Float64Array = columns.R0;
  for (const [row, value] of r0.entries()) {
    worstError = Math.max(worstError, Math.abs((value * (columns.theta[row] + 0.12)) / columns.beta[row] - 1));
  }
}
const { points, failed }: SweepSummary = await run.summary();

let isRefused = false;
try {
  // @ts-expect-error: a mistyped option
  sweep(model, { measure: "R0" });
} catch (error) {
  isRefused = error instanceof InputError;
}
console.log(JSON.stringify({ points, failed, worstError, isRefused }));
