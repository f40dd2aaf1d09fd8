import { expect, test } from "vitest";
import reference from "../fixtures/reference.json";
import { expectClose, solve } from "./solve.js";

const percentIn = (text) => Number(/about ([\d.]+) %/.exec(text)[1]);

test("a step that is too long gets a warning with the size of its error", async () => {
  const { first, plan } = await solve("sia-two-cities", ["final(Ia)"], { dt: 0.25 });
  const truth = reference.find(({ model }) => model === "sia-two-cities").final.Ia;
  expectClose([percentIn(plan.warnings[0])], [100 * Math.abs(first[0] / truth - 1)], 0.02);
});

test("a step at which the row fails gets a smaller one, and a good step no warning", async () => {
  const failing = await solve("sia-two-cities", ["final(Ia)"], { dt: 0.5 });
  expect(failing.statuses).toEqual(["diverged"]);
  expect(failing.plan.warnings[0]).toMatch(/smaller step. Try --dt 0.1/);
  expect((await solve("sia-two-cities", ["final(Ia)"], { dt: 0.01 })).plan.warnings).toEqual([]);
});

test("a condition is audited by what it compares, and rounding is no error", async () => {
  expect((await solve("sia-two-cities", ["final(Ia) > 0"], { dt: 0.25 })).plan.warnings).toHaveLength(1);
  expect((await solve("sir", ["final(S + I + R) - 1e6"], { dt: 0.1 })).plan.warnings).toEqual([]);
});

test("a forcing in step with the grid does not slip through", async () => {
  const { plan } = await solve("y' = 1 + cos(8*pi*t)\nuntil 10", ["final(y)"], { dt: 1 });
  expectClose([percentIn(plan.warnings[0])], [100], 0.02);
});

test("the chosen step serves the hardest row, and is no shorter than it need be", async () => {
  const rates = [0.1, 1, 3];
  const model = "r = 1\ny' = -r*y\ny(0) = 1\nuntil 5";
  const { columns, plan } = await solve(model, ["final(y)"], { solver: "rk4", rtol: 1e-7 }, { r: rates });
  expectClose(
    columns[0],
    rates.map((r) => Math.exp(-5 * r)),
    1e-7,
  );
  // RK4's relative error here is 15 (3 dt)^4 / 120.
  expect((15 * (3 * plan.settings.dt) ** 4) / 120).toBeGreaterThan(1e-8);
});

test("f32 is quiet where it is good enough, and warns where it is not", async () => {
  for (const options of [{ dt: 0.1 }, {}]) {
    const good = await solve("sir", ["max(I)", "final(S)"], { precision: "f32", ...options });
    expectClose(good.first, [300465.9038, 59519.48471], 1e-4);
    expect(good.plan.warnings).toEqual([]);
    const underflowing = await solve("sirs-staged", ["final(S)"], {
      precision: "f32",
      set: { beta: 2 },
      until: 1000,
      ...options,
    });
    expect(underflowing.plan.warnings.join()).toContain("--precision f64");
  }
});
