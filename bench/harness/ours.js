// Our side: the public library, called as a user would.
import { writeFileSync } from "node:fs";
import { loadModel, sweep } from "../../dist/index.js";
import { scratch } from "./settings.js";

/** Writes a workload's model, with its tables, and gives the path. */
export function modelFile({ title, text, tables = {} }) {
  for (const [name, content] of Object.entries(tables)) writeFileSync(scratch(name), content);
  const path = scratch(`${title.replace(/\W+/g, "-")}.epi`);
  writeFileSync(path, text);
  return path;
}

export const modelOf = (workload) => loadModel(modelFile(workload));

/** A grid of about `rows` points over the workload's first `dimensions` axes. */
export function gridOf({ axes }, rows, dimensions = 1) {
  const count = Math.round(rows ** (1 / dimensions));
  const chosen = Object.entries(axes).slice(0, dimensions);
  return Object.fromEntries(chosen.map(([name, range]) => [name, { ...range, count }]));
}

/** The options that measure what the peers do, over `rows` trajectories. */
export function trajectories(workload, rows) {
  const { observed, times } = workload;
  const until = times.at(-1);
  const measures = times.map((time) => (time === until ? `final(${observed})` : `at(${observed}, ${time})`));
  return { grid: gridOf(workload, rows), measures, until };
}

export const rk4Sweep = (workload, rows) => ({ ...trajectories(workload, rows), dt: workload.dt });
export const mapOf = (workload, rows, measure = "R0") => ({ grid: gridOf(workload, rows, 2), measures: [measure] });

/** Work to be timed: a whole sweep with `options(rows)`, on one worker unless they say otherwise. */
export function sweeping(model, options) {
  return async (rows) => {
    const { points, failed } = await sweep(model, { workers: 1, ...options(rows) }).summary();
    if (failed) throw new Error(`${failed} of ${points} rows failed, so their time means nothing.`);
    return points;
  };
}

/** Every measure of every row, row by row. */
export async function answersOf(model, options) {
  const answers = [];
  for await (const batch of sweep(model, { workers: 1, ...options })) {
    const columns = options.measures.map((label) => batch.columns[label] ?? batch.text[label]);
    for (let row = 0; row < columns[0].length; row++) answers.push(...columns.map((column) => column[row]));
  }
  return answers;
}
