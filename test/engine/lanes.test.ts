import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Evaluator } from "../../src/engine/evaluator.js";
import { expectClose, solve } from "./solve.js";

const BLOW_UP = "p = 1\ny' = p*y^2\ny(0) = 1\nuntil 2";

test.each([{}, { dt: 0.01 }, { solver: "stiff" }])(
  "a row that blows up leaves its neighbour alone: %j",
  async (options) => {
    const both = await solve(BLOW_UP, ["final(y)", "p"], options, { p: [0.1, 1] });
    const alone = await solve(BLOW_UP, ["final(y)", "p"], options, { p: [0.1] });
    expect(both.statuses).toEqual(["ok", "diverged"]);
    expectClose(alone.first, [1.25, 0.1], 1e-6);
    expect([...both.columns[0]]).toEqual([alone.first[0], Number.NaN]);
    expect([...both.columns[1]]).toEqual([0.1, 1]);
  },
);

// A large k makes a row stiff, and a negative q makes it NaN.
const MIXED = `k = 1
q = 1
T = 2
x' = -k*(x - y)
y' = -sqrt(q)*y*if(t < T, 1, 0.3) + 0.1*cos(t)
y(0) = 1
at T + 1: y = 2*y
until 20`;
const MEASURES = ["final(x)", "max(x)", "tmax(x)", "when(y < 0.5)", "integral(x*y)", "at(y, T/2)"];

describe.each([{}, { solver: "stiff" }, { dt: 0.05 }, { precision: "f32" }, { precision: "f32", dt: 0.05 }])(
  "with %j",
  (options) => {
    test("a row has the same bits in any company", async () => {
      const { plan } = await solve(MIXED, MEASURES, options, { k: [1], q: [1], T: [2] });
      const evaluator = new Evaluator(plan);
      const run = (rows, on = evaluator) => {
        const columns = [0, 1, 2].map((k) => Float64Array.from(rows, (row) => row[k]));
        const result = on.evaluate({ count: rows.length, columns });
        return rows.map((_, row) => [result.status[row], ...result.columns.map((column) => column[row])]);
      };
      const row = fc.tuple(
        fc.constantFrom(0.5, 3, 1e5),
        fc.constantFrom(-1, 0.2, 2),
        fc.integer({ min: 0, max: 700 }).map((n) => n / 37),
      );
      fc.assert(
        fc.property(fc.array(row, { minLength: 2, maxLength: 75, size: "max" }), (rows) => {
          expect(run(rows)).toEqual(rows.map((one) => run([one], new Evaluator(plan))[0]));
        }),
        { seed: 1, numRuns: 12 },
      );
    });
  },
);

test.each([1, 3, 33, 1025, 2051])("%i rows, which fill no vector or block", async (count) => {
  const rates = Array.from({ length: count }, (_, row) => 0.1 + row / count);
  for (const options of [{ dt: 0.01 }, { rtol: 1e-9 }]) {
    const { columns } = await solve("r = 1\ny' = -r*y\ny(0) = 1\nuntil 1", ["final(y)"], options, { r: rates });
    expectClose(
      columns[0],
      rates.map((r) => Math.exp(-r)),
      1e-8,
    );
  }
});

test("a stiff row moves to the stiff solver, and exhausts the explicit one", async () => {
  const model = "k = 1\nx' = -k*(x - y)\ny' = -0.01*y\ny(0) = 1\nuntil 100";
  const auto = await solve(model, ["final(x)"], {}, { k: [1, 1e7] });
  expectClose(
    auto.columns[0],
    [1, 1e7].map((k) => (k / (k - 0.01)) * Math.exp(-1)),
    1e-5,
  );
  expect(auto.steps).toBeLessThan(400);
  expect((await solve(model, ["final(x)"], { solver: "adaptive" }, { k: [1, 1e7] })).statuses).toEqual([
    "ok",
    "too-many-steps",
  ]);
});

test.each([{}, { dt: 0.1 }])("a compartment below zero is kept, and flagged: %j", async (options) => {
  const model = "v = 0\nS -> I : 0*S*I\nS -> : v\nS(0) = 1\ninfected I\nuntil 10";
  const { columns, statuses } = await solve(model, ["final(S)"], options, { v: [0.05, 0.3] });
  expect(statuses).toEqual(["ok", "negative"]);
  expectClose(columns[0], [0.5, -2], 1e-9);
});

test("RK4 gives a forcing the same bits whether rows share it or differ in its period", async () => {
  const model = "a = 1\nperiod = 7\nw = 2*pi/period\ny' = a*cos(w*t)\nuntil 3";
  const exact = (a, period) => ((a * period) / (2 * Math.PI)) * Math.sin((6 * Math.PI) / period);
  const a = [1, 2, 3, 4, 5, 6, 7];
  const periods = [7, 5, 7, 11, 7, 13, 7];
  const [shared] = (await solve(model, ["final(y)"], { dt: 0.01 }, { a })).columns;
  const [own] = (await solve(model, ["final(y)"], { dt: 0.01 }, { a, period: periods })).columns;
  const expected = a.map((size, row) => exact(size, periods[row]));
  expectClose([...own], expected, 1e-9);
  const hasUsualPeriod = (_, row) => periods[row] === 7;
  expect(own.filter(hasUsualPeriod)).toEqual(shared.filter(hasUsualPeriod));
});
