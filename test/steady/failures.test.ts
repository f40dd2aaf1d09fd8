import { expect, test } from "vitest";
import { expectRow, rows } from "./support.js";

/** Each value of `fault` breaks one assumption of the method. Even values break none. */
const FAULTY = `fault = 0
beta = if(fault == 1, -0.5, if(fault == 3, 1/(fault - 3), 0.5 + fault/100))
gamma = if(fault == 5, 0, 0.1)
births = if(fault == 7, 0, 0.02)
deaths = if(fault == 9, 0, 0.02)
-> S : births
S -> : deaths*S
S -> I : beta*S*I + 0.001*(fault == 11)*S
I -> R : gamma*I
R -> I : 0.01*(fault == 13)*R
R -> : 0.02*R
S(0) = 1
infected I`;

const STATUSES = ["negative-rate", "undefined", "singular", "extinct", "no-equilibrium", "imported", "relapse"];

test("each fault has its status and no R0, and its neighbours keep their bits", async () => {
  const measures = ["R0", "growth", "regime", "equilibrium(I)", "stability", "threshold(gamma)"];
  const fault = Array.from({ length: 15 }, (_, k) => k);
  const sound = await rows(FAULTY, measures, { grid: { fault: fault.filter((k) => k % 2 === 0) } });
  const mixed = await rows(FAULTY, measures, { grid: { fault } });
  expect(mixed.filter((_, k) => k % 2 === 0)).toEqual(sound);
  for (const row of sound) expectRow(row, { R0: 5 + row.fault / 10, regime: "endemic", status: "ok" });
  for (const [k, status] of STATUSES.entries()) expectRow(mixed[2 * k + 1], { R0: NaN, status });
});

test("imported infection has an equilibrium, though no R0", async () => {
  const [row] = await rows(FAULTY, ["regime", "equilibrium(I)"], { set: { fault: 11 } });
  // With S = 1 - 5 I, I is the positive root of (0.61 I + 0.001)(1 - 5 I) = 0.1 I.
  const I = (0.505 + Math.sqrt(0.505 ** 2 + 4 * 3.05 * 0.001)) / 6.1;
  expectRow(row, { regime: "endemic", "equilibrium(I)": I, status: "ok" });
});

test("rates of 0 and R0 = 1 give each row its values or a status", async () => {
  const measures = ["R0", "growth", "threshold(beta)", "stability", "equilibrium(I)", "regime"];
  const grid = { beta: [0, 0.32, 0.5], mu: [0, 0.02], theta: [0, 0.2], gamma: [0, 0.1], Lambda: [0, 20000] };
  for (const row of await rows("sita", measures, { grid })) {
    if (row.mu > 0 && row.Lambda > 0) expect(row.status).toBe("ok");
    if (row.status !== "ok") continue;
    for (const name of measures.slice(0, -1)) expect(Number.isFinite(row[name]), JSON.stringify(row)).toBe(true);
    expectRow(row, { R0: row.beta / (row.theta + row.gamma + row.mu) });
  }
});

test("too many equilibria to list leave the regime known, and the level not", async () => {
  const text = "index a in 1..9\nS[a] -> I[a] : 0.5*S[a]*I[a]\nI[a] -> S[a] : 0.1*I[a]\nS[a](0) = 1\ninfected I";
  const [row] = await rows(text, ["regime", "equilibrium(I[1])"]);
  expectRow(row, { regime: "endemic", "equilibrium(I[1])": NaN, status: "no-convergence" });
});
