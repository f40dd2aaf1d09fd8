import { describe, expect, test } from "vitest";
import reference from "../fixtures/reference.json";
import { expectClose, solve } from "./solve.js";

const CHAIN = "index k in 1..12\nx[k]' = x[k-1] - x[k]\nx[1]' = -x[1]\nx[1](0) = 1\nuntil 10";
const PULSE = "y' = -y + if(t > 1 and t < 1.05, 20, 0)\ny(0) = 1\nuntil 2";

// From SciPy at 1e-12, or from algebra.
const CASES = [
  [
    "sir",
    "sir",
    {},
    {
      "final(S)": 59519.48471,
      "max(I)": 300465.9038,
      "tmax(I)": 61.413629,
      "when(I > 1000)": 23.03683,
      "integral(beta*S*I/N)": 940470.5153,
    },
  ],
  ["seasons", "seir-seasonal", {}, { "final(S)": 0.06156246318, "final(I)": 0.0003560485802 }],
  ["a stiff model", "hiv-in-host", {}, { "max(V)": 39803122.07, "tmax(V)": 15.083864, "final(V)": 887681.1594 }],
  [
    "age groups",
    "seir-age",
    {},
    { "final(S[1])": 64796.19295, "final(S[4])": 78260.70094, "max(sum(a, I[a]))": 13542.954 },
  ],
  ["a second wave from 6e-75", "sirs-staged", { set: { beta: 2 }, until: 1000 }, { "final(S)": 0.32738429 }],
  ["a short pulse", PULSE, {}, { "final(y)": 0.5125669289 }],
  ["a chain of empty stages", CHAIN, {}, { "final(x[12])": 0.1137363961 }],
];

describe.each([
  [{}, 1e-4],
  [{ rtol: 1e-10 }, 1e-7],
  [{ solver: "stiff" }, 1e-4],
  [{ solver: "stiff", rtol: 1e-10 }, 1e-7],
  [{ solver: "rk4" }, 1e-6],
])("with %j", (settings, tolerance) => {
  test.each(CASES)("%s", async (_, model, options, answers) => {
    const { first, statuses, plan } = await solve(model, Object.keys(answers), { ...options, ...settings });
    expect(statuses).toEqual(["ok"]);
    expect(plan.warnings).toEqual([]);
    expectClose(first, Object.values(answers), tolerance);
  });
});

describe.each(reference)("$model with $set", ({ model, set, until, final, rk4, peak }) => {
  const finals = Object.keys(final).map((name) => `final(${name})`);

  test("RK4 is the classical method", async () => {
    expectClose((await solve(model, finals, { set, until, dt: rk4.dt })).first, Object.values(rk4.final), 1e-9);
  });

  test.each([
    [undefined, 1e-4],
    [1e-10, 1e-7],
  ])("the default solver at rtol %s", async (rtol, tolerance) => {
    const { first } = await solve(model, [...finals, `max(${peak.of})`, `tmax(${peak.of})`], { set, until, rtol });
    expectClose(first, [...Object.values(final), peak.value, peak.time], tolerance);
  });
});

test("Robertson's kinetics over fifteen decades of time", async () => {
  const model = "a' = -0.04*a + 1e4*b*c\nb' = 0.04*a - 1e4*b*c - 3e7*b^2\nc' = 3e7*b^2\na(0) = 1\nuntil 1e11";
  const { first, steps } = await solve(model, ["final(a)", "final(b)", "final(c)"]);
  // The reference solution of the Bari test set for initial value problems.
  expectClose(first, [0.2083340149701255e-7, 0.8333360770334713e-13, 0.999999979166505], 1e-5);
  expect(steps).toBeLessThan(450);
});

test.each([
  ["sir", "adaptive", 145],
  ["sita", "adaptive", 56],
  ["seir-seasonal", "auto", 699],
  ["hiv-in-host", "auto", 980],
  ["hiv-in-host", "stiff", 608],
])("%s with the %s solver keeps to %i steps", async (model, solver, pinned) => {
  const { steps } = await solve(model, [model === "hiv-in-host" ? "final(V)" : "final(S)"], { solver });
  expect(steps).toBe(pinned);
});
