import { describe, expect, test } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { expectClose, solve } from "./solve.js";

const { PI, sin, asin, exp, log } = Math;
const WAVE = "w = 1\nx' = w*y\ny' = -w*x\ny(0) = 1\nuntil 4";

describe.each([{ dt: 0.01 }, { rtol: 1e-9 }])("with %j", (options) => {
  test("each measure of a sine wave", async () => {
    const answers = {
      "max(x)": () => 1,
      "min(y)": () => -1,
      "tmax(x)": (w) => PI / 2 / w,
      "at(x, 1.2345)": (w) => sin(1.2345 * w),
      "at(y, 0)": () => 1,
      "final(t*x)": (w) => 4 * sin(4 * w),
      "integral(y)": (w) => sin(4 * w) / w,
      "when(x > 0.5)": (w) => asin(0.5) / w,
      "when(x >= 0.999999)": (w) => asin(0.999999) / w,
      "when(y < 0 and x < 0.5)": (w) => (PI - asin(0.5)) / w,
      "when(x > 0.9 or t > 1)": (w) => Math.min(1, asin(0.9) / w),
      "when(not (y > 0))": (w) => PI / 2 / w,
      "max(min(x, 0.5)) + max(2, w)": () => 2.5,
      "when(x > max(x)/2)": (w) => asin(0.5) / w,
      "at(t, tmax(x))": (w) => PI / 2 / w,
    };
    const w = [0.9, 1, 1.3];
    const { columns, statuses } = await solve(WAVE, Object.keys(answers), options, { w });
    expect(statuses).toEqual(["ok", "ok", "ok"]);
    for (const [k, answer] of Object.values(answers).entries()) expectClose(columns[k], w.map(answer), 1e-6);
  });

  test("a time that never comes is empty, and a value that is no number fails alone", async () => {
    const measures = ["when(x > 2)", "when(x > 2) < 3", "when(y > 0)", "final(x)"];
    const never = await solve(WAVE, measures, options);
    expect(never.statuses).toEqual(["ok"]);
    expect(never.first.slice(0, 3)).toEqual([Number.NaN, 0, 0]);
    const broken = await solve(WAVE, ["max(log(x))", "integral(sqrt(x))", "when(sqrt(x) > 2)", "final(x)"], options);
    expect(broken.statuses).toEqual(["undefined"]);
    expect(broken.causes.map(([cause]) => cause > 0)).toEqual([true, true, true, false]);
    expectClose([broken.first[3]], [sin(4)], 1e-6);
  });
});

test("parameters alone need no kernel, and follow what is set and varied", async () => {
  const model = "a = 2\nb = 3\nc = a*b\nd = exp(c/10) + log(a)";
  const { columns, plan } = await solve(
    model,
    ["d", "big = c > 10", "if(a > 2, b, -b)"],
    { set: { b: 4 } },
    { a: [1, 5] },
  );
  expect(plan.passes).toEqual([]);
  expectClose(columns[0], [exp(0.4), exp(2) + log(5)], 1e-15);
  expect([...columns[1], ...columns[2]]).toEqual([0, 1, -4, 4]);
  expect(plan.measures.map(({ label, isCondition }) => [label, isCondition])).toEqual([
    ["d", false],
    ["big", true],
    ["if(a > 2, b, -b)", false],
  ]);
  expectClose((await solve(model, ["d"], {}, { c: [20] })).first, [exp(2) + log(2)], 1e-15);
});

test("an entry wins over its whole array", async () => {
  const model = "index a in 1..3\nr[a] = 1";
  const { first } = await solve(model, ["r[1]", "r[2]", "r[3]"], { set: { "r[1]": 5 } }, { "r[2]": [6], r: [7] });
  expect(first).toEqual([5, 6, 7]);
});

test("R0 can stand inside a measure of the trajectory", async () => {
  const { first } = await solve("sir", ["when(R0*S/N < 1)", "tmax(I)"], { rtol: 1e-9 });
  expectClose(first, [61.413629, 61.413629], 1e-6);
});

test("a name that the model defines wins, and brackets give the built-in", async () => {
  const model = "R0 = 7\nS -> I : 0.3*S*I\nI -> : 0.1*I\nS(0) = 1\ninfected I";
  const { first, plan } = await solve(model, ["R0", "R0()"]);
  expectClose(first, [7, 3], 1e-12);
  expect(plan.measures.map(({ isR0 }) => isR0)).toEqual([false, true]);
  expect(plan.warnings.join()).toContain("'R0()'");
});

test.each([
  [["I"], {}, /final\(I\)/],
  [["maxx(I)"], {}, /Did you mean.*max/],
  [["max(J)"], {}, /Unknown name "J"/],
  [["r0"], {}, /R0/],
  [["final"], {}, /needs brackets/],
  [["at(I)"], {}, /takes 2 arguments/],
  [["at(I, 400)"], {}, /--until 400/],
  [["at(I, S)"], {}, /depends on a compartment/],
  [["when(I)"], {}, /takes a comparison/],
  [["when(I == 5)"], {}, /Compare with/],
  [["threshold(2*beta)"], {}, /name of a parameter/],
  [["threshold(S)"], {}, /is a compartment/],
  [["regime + 1"], {}, /is a word/],
  [["a=beta", "a=gamma"], {}, /Two measures/],
  [["max(I)"], { dt: 0 }, /above 0/],
  [["max(I)"], { dt: 1e-9 }, /limit/],
  [["max(I)"], { dt: 0.1, solver: "stiff" }, /picks its own/],
  [["max(I)"], { solver: "stif" }, /stiff/],
  [["max(I)"], { rtol: 1e-9, precision: "f32" }, /f64/],
])("%j with %j is refused", async (measures, options, message) => {
  const error = await solve("sir", measures, options).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("the end time follows --set, and must be known and fixed", async () => {
  const model = "T = 2\ny' = 1\nuntil T";
  expectClose((await solve(model, ["final(y)"], { set: { T: 5 } })).first, [5], 1e-12);
  await expect(solve(model, ["final(y)"], {}, { T: [1, 2] })).rejects.toThrow(/--until/);
  await expect(solve("y' = 1\ny(0) = 1", ["final(y)"])).rejects.toThrow(/how long/);
});

test("an unknown measure gets the list of the known ones", async () => {
  await expect(solve("sir", ["peak(I)"])).rejects.toThrow(
    /^--measure: Unknown function "peak".*final, max, min, tmax/s,
  );
});
