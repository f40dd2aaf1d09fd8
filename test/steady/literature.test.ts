import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { analyze, loadModel } from "../../src/index.js";
import { expectClose } from "../engine/solve.js";
import { expectRow, rows } from "./support.js";

const pathOf = (file: string) => fileURLToPath(new URL(`../fixtures/steady/${file}`, import.meta.url));

/** From SciPy, by answers.py beside it. */
const ANSWERS = JSON.parse(readFileSync(pathOf("answers.json"), "utf8"));

test.each(Object.keys(ANSWERS))("%s has SciPy's R0, equilibria and regime", async (name) => {
  const path = pathOf(`${name}.epi`);
  const model = await loadModel(path);
  for (const { set, state, infected, ...measures } of ANSWERS[name]) {
    const levels = Object.entries(state).map(([compartment, level]) => [`equilibrium(${compartment})`, level]);
    const expected = { ...measures, ...Object.fromEntries(levels) };
    const [row] = await rows(path, Object.keys(expected), { set });
    expectRow(row, { ...expected, status: "ok" }, 1e-7);

    const { equilibria, regime, converged } = await analyze(model, { set });
    const endemic = equilibria.filter(({ kind }) => kind === "endemic");
    const totals = endemic.map((one) => model.infected.reduce((total, k) => total + one.state[k], 0));
    expectClose(totals, infected, 1e-7);
    expect({ regime, converged }).toEqual({ regime: measures.regime, converged: true });
  }
});
