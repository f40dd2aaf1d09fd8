import { describe, expect, it } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { type SensitivityOptions, sensitivity } from "../../src/index.js";
import { loadModel, parseModel } from "../../src/model/load.js";

const sir = await loadModel("sir");
const ishigami = parseModel(`x1 = 0 ~ uniform(-pi, pi)
x2 = 0 ~ uniform(-pi, pi)
x3 = 0 ~ uniform(-pi, pi)
y = sin(x1) + 7*sin(x2)^2 + 0.1*x3^4*sin(x1)`);
/** Blows up before the end exactly where p > 0.5. */
const explosive = parseModel("p = 0.1 ~ uniform(0, 0.6)\nq = 1 ~ uniform(1, 2)\ny' = p*y^2\ny(0) = 1\nuntil 2");

const near = (value: number, digits: number) => expect.closeTo(value, digits);

describe("sobol", () => {
  it("finds the indices of R0 in the SIR model", async () => {
    const result = await sensitivity(sir, { n: 2 ** 16 });
    expect(result).toMatchObject({ method: "sobol", evaluations: 4 * 2 ** 16, failed: 0, notes: [] });
    expect(result.measures.R0).toMatchObject({
      beta: { S1: near(0.45011, 4), ST: near(0.55606, 4) },
      gamma: { S1: near(0.44394, 4), ST: near(0.54989, 4) },
    });
  });

  it("finds those of the Ishigami function, from a file of parameters alone", async () => {
    const { measures } = await sensitivity(ishigami, { n: 2 ** 17, measures: ["y"] });
    expect(measures.y).toMatchObject({
      x1: { S1: near(0.3139, 3), ST: near(0.5576, 3) },
      x2: { S1: near(0.4424, 3), ST: near(0.4424, 3) },
      x3: { S1: near(0, 3), ST: near(0.2437, 3) },
    });
  });

  it("shows an estimate below zero as it is, and says when n is too small to rank", async () => {
    const seeds = [1, 2, 3, 4, 5, 6, 7, 8];
    const runs = await Promise.all(seeds.map((seed) => sensitivity(ishigami, { n: 100, seed, measures: ["y"] })));
    const below = runs.map(({ measures }) => measures.y.x3).filter(({ S1 }) => Number(S1) < 0);
    expect(below.length).toBeGreaterThan(0);
    for (const { S1, S1_ci } of below) expect(S1_ci?.[0]).toBeLessThan(Number(S1));
    expect(runs[0].notes).toEqual([expect.stringMatching(/too small to rank .* Try -n \d+/)]);
  });

  it("gives no indices where rows fail, but their count, cause and place", async () => {
    const { failed, evaluations, measures, details, notes } = await sensitivity(explosive, {
      n: 256,
      measures: ["final(y)", "p + q"],
    });
    expect(failed / evaluations).toBeCloseTo(1 / 6, 2);
    expect(measures["final(y)"].p).toEqual({ S1: null, S1_ci: null, ST: null, ST_ci: null });
    expect(details["final(y)"]).toMatchObject({
      failed,
      causes: { diverged: failed },
      region: { p: [near(0.5, 2), near(0.6, 2)] },
    });
    expect(notes[0]).toMatch(/where p is from 0\.5\d* to 0\.[56]\d*\.\n {2}diverged/);
    expect(measures["p + q"].q.ST).toBeCloseTo(1 / 1.36, 1.5);
  });

  it("gives none for a time that never comes in some rows", async () => {
    const { failed, measures, details } = await sensitivity(sir, { n: 64, measures: ["onset=when(I > 1000)"] });
    expect([failed, measures.onset.beta.ST]).toEqual([0, null]);
    expect(details.onset.empty).toBeGreaterThan(0);
  });
});

describe("prcc", () => {
  it("finds the correlations of R0 in the SIR model", async () => {
    const { measures } = await sensitivity(sir, { method: "prcc", n: 100_000 });
    expect(measures.R0).toMatchObject({
      beta: { prcc: near(0.9565, 2.5), p: 0 },
      gamma: { prcc: near(-0.9235, 2.5), p: 0 },
    });
  });

  it("leaves failed rows out, and counts them", async () => {
    const { measures, details } = await sensitivity(explosive, { method: "prcc", n: 600, measures: ["final(y)"] });
    expect(details["final(y)"].failed).toBe(100);
    expect(measures["final(y)"]).toMatchObject({ p: { prcc: near(1, 9) }, q: { prcc: 0 } });
  });

  it("warns where the effects are not monotonic", async () => {
    expect((await sensitivity(ishigami, { method: "prcc", measures: ["y"] })).notes.join()).toMatch(/--method sobol/);
  });
});

it("morris gives linear terms their change over the prior, with a normal prior and 6 levels too", async () => {
  const sample = { x1: "uniform(1, 4)", x2: "normal(0, 1)" };
  const result = await sensitivity(ishigami, { method: "morris", levels: 6, n: 30, sample, measures: ["f=x2 - 2*x1"] });
  expect(result).toMatchObject({ evaluations: 90, failed: 0 });
  expect(result.measures.f.x1).toMatchObject({ mu: near(-6, 9), mu_star: near(6, 9), sigma: near(0, 9) });
  // Twice the mean distance from the normal's quantiles at 1/12, 3/12, 5/12 to those at 7/12, 9/12, 11/12.
  expect(result.measures.f.x2.mu).toBeCloseTo((4 / 3) * (1.382994127 + 0.67448975 + 0.210428394), 7);
});

describe("local", () => {
  it("gives R0 of the SIR model the elasticities 1 and -1, at the point that is set", async () => {
    const { measures, point } = await sensitivity(sir, { method: "local", set: { beta: 0.5 } });
    expect(point).toEqual({ beta: 0.5, gamma: 0.1 });
    expect(measures.R0).toMatchObject({
      beta: { derivative: near(10, 9), elasticity: near(1, 10) },
      gamma: { derivative: near(-50, 8), elasticity: near(-1, 10) },
    });
  });

  it("is accurate for trajectory measures, and 0 for a conserved total", async () => {
    const { measures, notes } = await sensitivity(sir, { method: "local", measures: ["max(I)", "final(S + I + R)"] });
    // max(I) = N - r(1 + log(S(0)/r)) with r = N gamma/beta.
    const r = 1e6 / 3;
    expect(Number(measures["max(I)"].beta.derivative) / ((r / 0.3) * Math.log(999_990 / r))).toBeCloseTo(1, 6);
    expect([measures["final(S + I + R)"].gamma.derivative, notes]).toEqual([0, []]);
  });

  it("moves an initial value, and what is computed from it", async () => {
    const { measures } = await sensitivity(sir, { method: "local", parameters: ["I(0)"], measures: ["s=S(0)"] });
    expect(measures.s["I(0)"].derivative).toBeCloseTo(-1, 7);
  });

  it("gives no number at a kink", async () => {
    const { measures, notes } = await sensitivity(sir, { method: "local", measures: ["f=max(beta, 0.3)"] });
    expect([measures.f.beta.derivative, measures.f.gamma.derivative]).toEqual([null, 0]);
    expect(notes).toEqual([expect.stringMatching(/kink at beta = 0.3: its slope is 0 below and 1 above/)]);
  });
});

it.each(["sobol", "prcc", "morris"] as const)(
  "%s reports a constant as such, and leaves its neighbour unharmed",
  async (method) => {
    const options = { method, n: 128, dt: 0.5 };
    const result = await sensitivity(sir, {
      ...options,
      measures: ["total=final(S + I + R)", "lost=final(S + I + R) - 1e6", "max(I)"],
    });
    for (const label of ["total", "lost"]) {
      expect(result.details[label].constant).toBe(true);
      expect(new Set(Object.values(result.measures[label].beta))).toEqual(new Set([null]));
    }
    const alone = await sensitivity(sir, { ...options, measures: ["max(I)"] });
    expect(Object.values(result.measures["max(I)"].beta)[0]).toBeCloseTo(
      Number(Object.values(alone.measures["max(I)"].beta)[0]),
      7,
    );
  },
);

it.each<[SensitivityOptions, string]>([
  [{ method: "sobel" as never }, '"sobol"'],
  [{ n: 1 }, "at least 2"],
  [{ method: "prcc", n: 4 }, "at least 5"],
  [{ method: "prcc", n: 1e9 }, "at most"],
  [{ method: "morris", levels: 5 }, "even"],
  [{ levels: 4 }, "morris"],
  [{ method: "local", parameters: ["bta"] }, '"beta"'],
  [{ method: "local", precision: "f32" }, "digits"],
  [{ measures: [] }, "at least one"],
  [{ measures: ["regime"] }, "not a number"],
  [{ measure: ["R0"] } as never, '"measures"'],
])("refuses %j", async (options, mend) => {
  const error = await sensitivity(sir, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(mend);
});

it("morris blames failures on no parameter that has them at all of its levels", async () => {
  const model = parseModel("a = 1 ~ normal(0, 1)\nb = 1 ~ normal(0, 1)");
  const { notes } = await sensitivity(model, { method: "morris", measures: ["sqrt(a) + b"] });
  // The two lower of four levels are the normal quantiles at 1/8 and 3/8.
  expect(notes[0]).toContain("They lie where a is from -1.15 to -0.3186.\n");
});
