import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadModel } from "../../src/model/load.js";
import { expectClose, solve } from "./solve.js";

const { exp, min, max, PI } = Math;
const TIMES = [0.37, 5, 2.5, 0, 9.99, 10, 12, 7.123];

describe.each([{ dt: 0.02 }, { rtol: 1e-9 }, { solver: "stiff", rtol: 1e-9 }])("with %j", (options) => {
  test("an event reads a condition on t at its own time, whatever the rounding", async () => {
    const conditions = ["t <= T", "t < T", "t == T", "t >= T", "t > T", "t != T", "0.2 <= t <= T", "not t > 0"];
    const model = `T = 1
      ${conditions.map((_, k) => `y${k}' = 0`).join("\n")}
      at 0 every 0.1: ${conditions.map((condition, k) => `y${k} = y${k} + (${condition})`).join(", ")}
      until 0.95`;
    const measures = [...conditions.map((_, k) => `final(y${k})`), "at(t <= T, T)"];
    const { columns } = await solve(model, measures, options, { T: [0.3, 0.7, 0.45] });
    expect([0, 1, 2].map((row) => columns.map((column) => column[row]))).toEqual([
      [4, 3, 1, 7, 6, 9, 2, 1, 1],
      [8, 7, 1, 3, 2, 9, 6, 1, 1],
      [5, 5, 0, 5, 5, 10, 3, 1, 1],
    ]);
  });

  test("a switch at a time of each row's own", async () => {
    const model = "T = 1\ny' = if(t < T, 0.5, -0.2)*y\ny(0) = 1\nuntil 10";
    const { columns } = await solve(model, ["final(y)", "max(y)", "tmax(y) + 1"], options, { T: TIMES });
    const ends = TIMES.map((T) => min(T, 10));
    expectClose(
      columns[0],
      ends.map((T) => exp(0.5 * T - 0.2 * (10 - T))),
      1e-7,
    );
    expectClose(
      columns[1],
      ends.map((T) => exp(0.5 * T)),
      1e-7,
    );
    expectClose(
      columns[2],
      ends.map((T) => T + 1),
      1e-7,
    );
  });

  test("an event reads the state just before it, and repeats", async () => {
    const model = "T = 1\nS' = -0.1*S\nV' = 0\nS(0) = 1\nat T every 3: S = 0.6*S, V = V + 0.4*S\nuntil 10";
    const { columns } = await solve(model, ["final(S)", "1 + final(V)"], options, { T: TIMES });
    const doses = TIMES.map((T) => [0, 1, 2, 3].map((k) => T + 3 * k).filter((t) => t <= 10));
    expectClose(
      columns[0],
      doses.map(({ length }) => exp(-1) * 0.6 ** length),
      1e-8,
    );
    const protectedBy = (times) => times.reduce((total, t, k) => total + 0.4 * 0.6 ** k * exp(-0.1 * t), 0);
    expectClose(
      columns[1],
      doses.map((times) => 1 + protectedBy(times)),
      1e-8,
    );
  });

  test("school terms, a ramp, and a switch on a sine", async () => {
    const model = `T = 1
      a' = if(mod(t, 2) < T/10, 1, 0)
      b' = max(0, t - T)
      c' = if(sin(t) > 0.5, 1, 0)
      a(0) = 1
      b(0) = 1
      until 10`;
    const { columns } = await solve(model, ["final(a)", "final(b)", "final(c)"], options, { T: TIMES });
    expectClose(
      columns[0],
      TIMES.map((T) => 1 + T / 2),
      1e-9,
    );
    expectClose(
      columns[1],
      TIMES.map((T) => 1 + max(0, 10 - T) ** 2 / 2),
      1e-9,
    );
    expectClose(
      columns[2],
      TIMES.map(() => (4 * PI) / 3),
      1e-9,
    );
  });

  test("series are interpolated and steps held", async () => {
    const folder = mkdtempSync(join(tmpdir(), "episweep-"));
    writeFileSync(join(folder, "c.csv"), "day,c\n1.01,2\n2.01,4\n4.01,1\n");
    const text = `p = series("c.csv")\nq = steps("c.csv")\na' = p\nb' = q\nuntil 6`;
    writeFileSync(join(folder, "m.epi"), text);
    const { first } = await solve(await loadModel(join(folder, "m.epi")), ["final(a)", "final(b)", "max(p)"], options);
    expectClose(first, [2.02 + 3 + 5 + 1.99, 4.02 + 8 + 1.99, 4], 1e-9);
  });

  test("infection that is seeded into an empty compartment", async () => {
    const model = "I' = 0.3*I\nR' = I\nat 4.321: I = I + 1e-3\nuntil 10";
    const { first } = await solve(model, ["final(I)", "final(R)", "when(I > 0)"], options);
    const I = 1e-3 * exp(0.3 * (10 - 4.321));
    expectClose(first, [I, (I - 1e-3) / 0.3, 4.321], 1e-7);
  });
});

test("a switch on a compartment", async () => {
  const model = "y' = if(y < 2, 1, 0.1)*y\ny(0) = 1\nuntil 5";
  expectClose((await solve(model, ["final(y)"])).first, [2 * exp(0.1 * (5 - Math.LN2))], 1e-4);
});

test("a period of zero fails its row alone", async () => {
  const model = "P = 1\ny' = 0\nat 1 every P: y = y + 1\nuntil 4";
  const { columns, statuses } = await solve(model, ["final(y)"], {}, { P: [0, 1] });
  expect(statuses).toEqual(["undefined", "ok"]);
  expect([...columns[0]]).toEqual([Number.NaN, 4]);
});

test("the stiff solver starts from a root of zero", async () => {
  const { first } = await solve("x' = 1\ny' = sqrt(x)\ny(0) = 1\nuntil 9", ["final(y)"], { solver: "stiff" });
  expectClose(first, [19], 1e-4);
});
