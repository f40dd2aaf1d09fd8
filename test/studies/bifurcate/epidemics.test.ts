import { describe, expect, it } from "vitest";
import {
  expectPoints,
  follow,
  SATURATED_TREATMENT,
  SUPERINFECTION,
  saturatedFold,
  stretches,
  worst,
} from "./support.js";

describe("sis-vaccine", () => {
  it("has a backward transcritical point and a fold", async () => {
    const result = await follow("sis-vaccine", { beta: [20, 70] });
    expectPoints(result, [
      ["fold", 32.43999167],
      ["backward transcritical", 52.08666667],
    ]);
    expect(result.points[0].state.I).toBeCloseTo(0.2592478, 7);
    expect(result.points[1].R0).toBeCloseTo(1, 10);
    expect(result.branches.map(stretches)).toEqual(["stable transcritical unstable", "unstable fold stable"]);
    expect(result.branches.map(({ kind }) => kind)).toEqual(["disease-free", "endemic"]);
    expect(result.warnings).toEqual([]);
  });

  it("has its endemic branches found where the transcritical point is out of range", async () => {
    expectPoints(await follow("sis-vaccine", { beta: [30, 50] }), [["fold", 32.43999167]]);
    const { branches } = await follow("sis-vaccine", { beta: [45, 40] });
    const ends = branches.map(({ points }) => points[points.length - 1]);
    const infected = ends.map(({ state }) => Number(state.I)).sort();
    expect(infected).toEqual([0, 0.0199033268, 0.6329855621].map((value) => expect.closeTo(value, 9)));
  });
});

describe("sirs-staged", () => {
  it.each([
    [0.9, 1.3],
    [0, 250],
    [1e6, 0],
  ])("has two Hopf points between %d and %d", async (from, to) => {
    const result = await follow("sirs-staged", { beta: [from, to] });
    expectPoints(result, [
      ["forward transcritical", 1],
      ["hopf", 1.046661335],
      ["hopf", 1.153014413],
    ]);
    expect(result.points.slice(1).map(({ period }) => period)).toEqual([
      expect.closeTo(677.8632, 4),
      expect.closeTo(389.8193, 4),
    ]);
    expect(stretches(result.branches[1])).toBe("stable hopf unstable hopf stable");
  });
});

describe("sita", () => {
  it("follows the paper's endemic point, with R0 along it", async () => {
    const result = await follow("sita", { beta: [0, 1] });
    expectPoints(result, [["forward transcritical", 0.32]]);
    const { points } = result.branches[1];
    expect(worst(points, ({ parameters, state }) => (Number(state.S) * parameters.beta) / 0.32e6 - 1)).toBeLessThan(
      1e-10,
    );
    expect(worst(points, ({ parameters, R0 }) => Number(R0) - parameters.beta / 0.32)).toBeLessThan(1e-12);
    expect(points[points.length - 1].parameters.beta).toBe(1);
  });

  it("reports a threshold that is exactly an end of the range", async () => {
    expectPoints(await follow("sita", { beta: [0.32, 1] }), [["forward transcritical", 0.32]]);
    expectPoints(await follow("sita", { beta: [0.1, 0.32] }), [["forward transcritical", 0.32]]);
  });

  it("calls it forward also where R0 falls with the parameter, and reaches a rate of 0", async () => {
    const result = await follow("sita", { theta: [0, 1] }, { set: { beta: 0.6 } });
    expectPoints(result, [["forward transcritical", 0.48]]);
    expect(result.branches[1].points[0]).toMatchObject({ parameters: { theta: 0 }, state: { T1: 0 }, stable: true });
  });
});

it("follows compartments that span many orders of magnitude", async () => {
  const result = await follow("hiv-in-host", { lambda: [1, 1e12] });
  expectPoints(result, [["forward transcritical", (0.01 * 23) / (2.4e-8 * 3000)]]);
  expect(worst(result.branches[1].points, ({ state }) => (Number(state.T) * 2.4e-8 * 3000) / 23 - 1)).toBeLessThan(
    1e-10,
  );
});

it("gives the threshold of the closed SIR, and says that no branch leaves it", async () => {
  const result = await follow("sir", { beta: [0, 1] });
  expectPoints(result, [["forward transcritical", 0.1]]);
  expect(result.branches.map(stretches)).toEqual(["stable transcritical unstable"]);
  expect(result.warnings).toEqual([expect.stringContaining("No branch was found")]);
});

it("finds the fold that saturated treatment brings, and none where it is mild", async () => {
  expectPoints(await follow(SATURATED_TREATMENT, { beta: [0, 5] }), [
    ["fold", saturatedFold(10)],
    ["backward transcritical", 3],
  ]);
  expectPoints(await follow(SATURATED_TREATMENT, { beta: [0, 5] }, { set: { k: 1.49 } }), [
    ["forward transcritical", 3],
  ]);
  const barely = await follow(SATURATED_TREATMENT, { beta: [0, 5] }, { set: { k: 1.51 } });
  expectPoints(barely, [
    ["fold", saturatedFold(1.51)],
    ["backward transcritical", 3],
  ]);
});

it("goes round the corner that a limit on treatment makes", async () => {
  const limited = "beta = 1; S -> I : beta*S*I; I -> S : I + min(2*I, 0.1); S(0) = 0.99; I(0) = 0.01; infected I";
  const lowest = Math.sqrt(0.11) - 0.1;
  const result = await follow(limited, { beta: [0, 5] });
  expectPoints(result, [
    ["fold", (1 + 0.1 / lowest) / (1 - lowest)],
    ["forward transcritical", 3],
    ["fold", 3 / 0.95],
  ]);
  expect(result.warnings).toEqual([]);
});

it("finds a branch that never meets the disease-free one", async () => {
  const result = await follow("beta = 10; S -> I : beta*S*I^2; I -> S : I; S(0) = 0.99; I(0) = 0.01; infected I", {
    beta: [0, 10],
  });
  expectPoints(result, [["fold", 4]]);
});

it("finds where one strain invades another and where it drives it out", async () => {
  const result = await follow(SUPERINFECTION, { b1: [0, 10] });
  // Strain 1 invades at b1 (1/6 + 5/24) = 2. Strain 2 grows at 12/b1 - b1/8 - 3/4.
  const [invades, excludes] = [16 / 3, Math.sqrt(105) - 3];
  expectPoints(
    result,
    [2, invades, excludes].map((value) => ["forward transcritical", value]),
  );
  const both = result.branches.filter(({ points }) =>
    points.every(({ state }) => Number(state.I1) * Number(state.I2) > 0),
  );
  expect(both.map(stretches)).toEqual(["stable"]);
  expect(result.branches).toHaveLength(4);
});

describe("what follows a varied parameter", () => {
  const SIS = `R = 2; g = 0.5; beta = R*g/1000; N = 1000; S -> I : beta*S*I; I -> S : g*I; -> C : beta*S*I;
    S(0) = N - I(0); I(0) = 1; infected I`;

  it("moves a conserved total with the initial values, and leaves a counter null", async () => {
    const result = await follow(SIS, { N: [1, 2000] });
    expectPoints(result, [["forward transcritical", 500]]);
    expect(
      worst(result.branches[1].points, ({ parameters, state }) => Number(state.I) - (parameters.N - 500)),
    ).toBeLessThan(1e-9);
    expect(result.points[0].state.C).toBeNull();
    expectPoints(await follow(SIS, { "S(0)": [0, 2000] }), [["forward transcritical", 499]]);
  });

  it("lets a derived parameter follow, be varied itself, or be set", async () => {
    expectPoints(await follow(SIS, { R: [0, 3] }), [["forward transcritical", 1]]);
    expectPoints(await follow(SIS, { beta: [0, 0.01] }), [["forward transcritical", 5e-4]]);
    expectPoints(await follow(SIS, { g: [0.1, 3] }, { set: { beta: 0.002 } }), [["forward transcritical", 2]]);
  });
});

describe("warnings", () => {
  it("say that a model depends on t", async () => {
    const heard: string[] = [];
    const result = await follow("seir-seasonal", { beta0: [0, 2000] }, { onWarning: (warning) => heard.push(warning) });
    expectPoints(result, [["forward transcritical", (73.02 * 45.645) / 45.625 / 1.08]]);
    expect(heard).toEqual([expect.stringContaining("depends on t")]);
  });

  it("say that R0 lacks its new infections", async () => {
    const result = await follow("b = 2; I' = b*I*(1 - I) - I; I(0) = 0.1; infected I", { b: [0, 2] });
    expectPoints(result, [["forward transcritical", 1]]);
    expect(result.warnings).toEqual([expect.stringContaining("Mark them")]);
  });

  it("say where a branch is lost at a jump in a rate", async () => {
    const jumping = "beta = 2; S -> I : if(I > 0.3, 0.5, 1)*beta*S*I; I -> S : I; S(0) = 0.9; I(0) = 0.1; infected I";
    const { warnings } = await follow(jumping, { beta: [0, 2] });
    expect(warnings).toContainEqual(expect.stringContaining("could not be followed beyond beta = 1.42857"));
  });
});
