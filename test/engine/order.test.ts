import { expect, test } from "vitest";
import { logLogSlope, solve } from "./solve.js";

// Logistic growth at the rate cos(t), whose integral is sin(t).
const FORCED = "y' = cos(t)*y*(1 - y)\ny(0) = 0.2\nuntil 5";
const logistic = (exposure) => 1 / (1 + 4 * Math.exp(-exposure));

async function errors(model, measure, exact, settings) {
  const runs = [];
  for (const options of settings) runs.push(await solve(model, [measure], options));
  return { steps: runs.map(({ steps }) => steps), errors: runs.map(({ first }) => Math.abs(first[0] - exact)) };
}

const STEPS = [0.1, 0.05, 0.025, 0.0125];

test.each([
  ["a smooth model", FORCED, "final(y)", logistic(Math.sin(5))],
  ["an integral", "y' = y*(1 - y)\ny(0) = 0.2\nuntil 5", "integral(y)", Math.log((Math.exp(5) + 4) / 5)],
  [
    "a switch between steps",
    "y' = if(t < 1.2345, 1, 0.25)*y*(1 - y)\ny(0) = 0.2\nuntil 5",
    "final(y)",
    logistic(1.2345 + 0.25 * 3.7655),
  ],
  [
    "an event between steps",
    "y' = y*(1 - y)\ny(0) = 0.7\nat 1.2345: y = 0.2\nuntil 4",
    "final(y)",
    logistic(4 - 1.2345),
  ],
  ["an end between steps", "y' = y*(1 - y)\ny(0) = 0.2\nuntil 3.21987", "final(y)", logistic(3.21987)],
])("RK4 has order 4 on %s", async (_, model, measure, exact) => {
  const found = await errors(
    model,
    measure,
    exact,
    STEPS.map((dt) => ({ dt })),
  );
  expect(logLogSlope(STEPS, found.errors)).toBeCloseTo(4, 0.4);
});

test.each(["adaptive", "stiff"])("the %s solver has order 5", async (solver) => {
  const model = "x' = y\ny' = -x\nx(0) = 1\nu' = u*x\nu(0) = 1\nuntil 50";
  const settings = [1e-6, 1e-7, 1e-8, 1e-9, 1e-10].map((rtol) => ({ solver, rtol }));
  const found = await errors(model, "final(x)", Math.cos(50), settings);
  const order = -logLogSlope(found.steps, found.errors);
  expect(order).toBeGreaterThan(4.6);
  expect(order).toBeLessThan(6.2);
});
