import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { mathjs } from "../../src/language/mathjs.js";
import { loadModel, parseModel } from "../../src/model/load.js";
import { analyzeText } from "../../src/report/text/analyze.js";
import type { AnalyzeResult } from "../../src/studies/analyze/types.js";
import { analyze } from "../../src/studies/analyze.js";

type Reference = Pick<AnalyzeResult, "model" | "equilibria"> & { set: Record<string, number>; R0: number };

const REFERENCES: Reference[] = JSON.parse(
  readFileSync(new URL("../fixtures/reference.json", import.meta.url), "utf8"),
);

const analyzed = async (name: string, set = {}) => analyze(await loadModel(name), { set });
const textOf = (result: AnalyzeResult) => analyzeText(result, { colour: false, width: 80 });

function expectNear(found: number | null | undefined, expected: number, tolerance = 1e-9): void {
  expect(Math.abs((found ?? Number.NaN) - expected)).toBeLessThanOrEqual(tolerance * Math.abs(expected));
}

describe("the five papers", () => {
  it.each(REFERENCES)("$model with $set has the reference's R0, equilibria and eigenvalues", async (reference) => {
    const { R0, formula, parameters, equilibria, converged } = await analyzed(reference.model, reference.set);
    expectNear(R0, reference.R0);
    expectNear(mathjs().evaluate(formula?.text ?? "", parameters), reference.R0);
    expect(converged).toBe(true);
    const outline = (list: typeof equilibria) =>
      list.map((point) => [point.kind, point.stable, point.eigenvalues.length]);
    expect(outline(equilibria)).toEqual(outline(reference.equilibria));
    reference.equilibria.forEach(({ state, eigenvalues }, k) => {
      for (const [name, value] of Object.entries(state)) expectNear(equilibria[k].state[name], value as number);
      eigenvalues.forEach(({ re, im }, j) => {
        const found = equilibria[k].eigenvalues[j];
        expect(Math.hypot(found.re - re, found.im - im)).toBeLessThan(1e-8 * Math.hypot(re, im));
      });
    });
  });

  it.each([
    ["sita", "Lambda*beta/(mu*N*(theta + gamma + mu))", { S: "Lambda/mu" }],
    ["siat", "pi*beta/(mu*(a + mu))", { S: "pi/mu" }],
    ["sia-treatment", "mu1*beta/(mu2*(mu2 + gamma*(1 - lambda*sigma)))", { S: "mu1*N/mu2" }],
    ["sia-two-cities", "b*(beta + 2*gamma*phi)/(d*(d + theta))", { Sa: "b/d", Sb: "b/d" }],
  ])("%s has the formula %s", async (name, text, state) => {
    const { formula, diseaseFree } = await analyzed(name);
    expect(formula?.text).toBe(text);
    expect(Object.entries(diseaseFree?.formulas ?? {}).map(([key, value]) => [key, value.text])).toEqual(
      Object.entries(state),
    );
  });

  it("si-age has its paper's thresholds, and a formula in its disease-free values", async () => {
    const { parameters, formula, elasticities } = await analyzed("si-age");
    expect(parameters.R_vertical).toBeCloseTo(0.000035, 6);
    expect(parameters.R_susceptible).toBeCloseTo(100.60235, 5);
    expect(parameters.R_contact).toBeCloseTo(3.50192, 5);
    expect([parameters.Sa_dfe, parameters.Sd_dfe].map(Math.round)).toEqual([34258263, 6455834]);
    expect(formula?.symbols.Sa_dfe).toBe("Sa at the disease-free point");
    // R0 sees m only in m*N, which the other parameters fix.
    expect(elasticities.m).toBeCloseTo(0, 10);
  });

  it("sita has F, V, elasticities and a period as algebra gives them", async () => {
    const result = await analyzed("sita");
    expect(result.formula?.latex).toBe("\\frac{\\Lambda\\,\\beta}{\\mu\\,N\\,\\left(\\theta+\\gamma+\\mu\\right)}");
    expect(result.nextGeneration?.formulas?.V[1].map(({ text }) => text)).toEqual([
      "-theta",
      "omega + alpha + mu",
      "0",
      "0",
    ]);
    expectNear(result.nextGeneration?.F[0][0], 0.5);
    const idle = { omega: 0, alpha: 0, p: 0, m: 0, d: 0 };
    expect(result.elasticities).toEqual({
      Lambda: 1,
      beta: 1,
      N: -1,
      mu: -1.0625,
      theta: -0.625,
      gamma: -0.3125,
      ...idle,
    });
    expectNear(result.equilibria[1].period, (2 * Math.PI) / Math.sqrt(0.0036 - 0.015625 ** 2));
    expect(textOf(result)).toMatch(/R0 = 1.5625.*unstable saddle.*= Lambda\/mu.*: stable spiral, with period 108.46/s);
  });
});

describe("verdicts", () => {
  it("tell the three equilibria of a backward bifurcation apart", async () => {
    const { R0, regime, equilibria } = await analyzed("sis-vaccine");
    expectNear(R0, 0.8639447075);
    expect(regime).toBe("bistable");
    expect(equilibria.map(({ verdict }) => verdict)).toEqual(["stable node", "unstable saddle", "stable node"]);
    expectNear(equilibria[1].state.I, 0.0199033268, 1e-8);
    expectNear(equilibria[2].state.I, 0.6329855621);
  });

  it.each([
    ["sita", 0.32, 0],
    ["sir", 0.1, 0],
    ["sirs-staged", 1.046661335, 1],
  ])("are withheld for %s on its bifurcation at beta = %d", async (name, beta, k) => {
    const result = await analyzed(name, { beta });
    expect(result.equilibria[k].stable).toBeNull();
    expect(result.equilibria[k].verdict).not.toContain("stable");
    expect(result.regime).toBeNull();
  });

  it("are given just beside a bifurcation", async () => {
    const sides = await Promise.all([-1e-6, 1e-6].map((by) => analyzed("sita", { beta: 0.32 + by })));
    expect(sides.map(({ equilibria }) => equilibria.map(({ stable }) => stable))).toEqual([[true], [false, true]]);
  });

  it("say that one point stands for a continuum", async () => {
    const { regime, conserved, notes, elasticities } = await analyzed("sir");
    expect([regime, conserved, elasticities]).toEqual(["outbreak", ["S + I + R"], { beta: 1, gamma: -1 }]);
    expect(notes).toEqual([expect.stringContaining("continuum")]);
  });
});

describe("other models", () => {
  it("with strata and a lockdown have elasticities by entry and by array, and a note on time", async () => {
    const { R0, formula, elasticities, arrayElasticities, notes, equilibria } = await analyzed("seir-age");
    expectNear(R0, 1.92070155, 1e-8);
    expect(formula).toBeNull();
    expect(elasticities).toMatchObject({ q: 1, gamma: -1, sigma: 0, cut: 0 });
    expect(arrayElasticities).toEqual({ C: 1, N: 0 });
    expect(notes[0]).toMatch(/depends on t and has events/);
    expect(equilibria[0].state["R[1]"]).toBeNull();
  });

  it("without an infected line have their equilibria", async () => {
    const model = parseModel("c = 0.2\nx' = x - 0.5*x*y\ny' = c*x*y - 0.6*y\nx(0) = 2\ny(0) = 1");
    const { R0, whyNoR0, equilibria } = await analyze(model);
    const centre = equilibria.find(({ state }) => state.x !== 0);
    expect([R0, centre?.stable]).toEqual([null, null]);
    expect(whyNoR0).toMatch(/no "infected" line/);
    expectNear(centre?.state.x, 3);
    expectNear(centre?.period, (2 * Math.PI) / Math.sqrt(0.6));
  });

  it("give the reason and the mend where R0 does not apply", async () => {
    const model = parseModel(
      "b = 0.02; d = 0.02; i = 0; rho = 0; g = 0.1\nS' = b - d*S - 0.3*S*I\nI' = i + 0.3*S*I - g*I + rho*R\n" +
        "R' = g*I - (rho + 0.02)*R\nS(0) = 1\nI(0) = 0.01\ninfected I",
    );
    const cases = [
      [{ i: 0.001 }, /I gains i\..*imported.*--set/],
      [{ rho: 0.01 }, /I gains rho\*R.*infected line/],
      [{ g: 0 }, /V is singular/],
      [{ d: 0 }, /no steady state.*dfe S/],
    ] as const;
    for (const [set, reason] of cases) {
      const result = await analyze(model, { set });
      expect(result).toMatchObject({
        R0: null,
        formula: null,
        elasticities: {},
        whyNoR0: expect.stringMatching(reason),
      });
      expect(textOf(result)).toMatch(reason);
    }
  });

  it("are refused where they have no compartments, and stop when asked", async () => {
    await expect(analyze(parseModel("a = 1"))).rejects.toThrow("has no compartments");
    const signal = AbortSignal.abort(new Error("Stopped."));
    await expect(analyze(await loadModel("sir"), { signal })).rejects.toThrow("Stopped.");
  });
});

describe("at an awkward disease-free point", () => {
  it("solves for it where every compartment is 0", async () => {
    const text = "b = 0.3; g = 0.1; m = 0.02\nI' = b*(1 - I - R)*I - (g + m)*I\nR' = g*I - m*R\ninfected I";
    expect((await analyze(parseModel(text))).formula?.text).toBe("b/(g + m)");
  });

  it("gives no verdict where a slope is infinite", async () => {
    const text = "S' = 1 - S - S*sqrt(I)\nI' = S*sqrt(I) - I\ninfected I";
    const { whyNoR0, equilibria } = await analyze(parseModel(text));
    expect(whyNoR0).toMatch(/F or V is not finite/);
    expect(equilibria[0]).toMatchObject({ kind: "disease-free", stable: null });
  });

  it("names the empty compartment that makes R0 zero", async () => {
    const text = "S -> I : S*Y\nI -> S : I\nX -> Y : X*I\nY -> X : Y\nS(0) = 1\ninfected I, Y";
    expect((await analyze(parseModel(text))).notes).toContainEqual(expect.stringMatching(/nobody is in X/));
  });
});
