import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadModel, modelFromSource, parseModel } from "../../src/model/load.js";
import { parameterValues } from "../../src/model/settings.js";
import { check } from "../../src/studies/check.js";
import { refusal } from "../language/helpers.js";
import { ratesAt, whyRefused } from "./helpers.js";

const valuesOf = (text: string, set = {}) => Object.fromEntries(parameterValues(parseModel(text), set));

describe("definitions", () => {
  it("are read in any order, and follow what is set", () => {
    const text = "c = a*b\nb = a + 1\na = 2";
    expect(valuesOf(text)).toEqual({ a: 2, b: 3, c: 6 });
    expect(valuesOf(text, { a: 3 })).toEqual({ a: 3, b: 4, c: 12 });
    expect(valuesOf(text, { b: 10 })).toEqual({ a: 2, b: 10, c: 20 });
  });

  it("may take any name but t, and win over pi", () => {
    expect(valuesOf("e = 2; i = 3; lambda = 5; R0 = 7; Λ = e i lambda R0").Λ).toBe(210);
    expect(valuesOf("x = pi").x).toBe(Math.PI);
    expect(valuesOf("x = 2 pi\npi = 4").x).toBe(8);
  });

  it.each([
    ["mod(-1, 7)", 6],
    ["min(3, 1, 2) + max(3, 1, 2)", 4],
    ["if(2 > 1 and not 0, 5, 6)", 5],
    ["(0 or 3) + (2 != 2) + (2 >= 2) + (1 == 1)", 3],
    ["floor(2.5) + abs(-1) + sqrt(9) + log10(100) + log(exp(1))", 9],
    ["sin(0) + cos(0) + tanh(0)", 1],
  ])("compute %s", (expression, value) => {
    expect(valuesOf(`x = ${expression}`).x).toBe(value);
  });

  it("keep their priors, with the arguments evaluated", () => {
    const { parameters } = parseModel("top = 4\nbeta = 1 ~ gamma(2, top/8)\nx' = -beta*x\nx(0) = 1 ~ uniform(0, top)");
    expect(parameters.map(({ name, prior }) => [name, prior?.distribution, prior?.args])).toEqual([
      ["top", undefined, undefined],
      ["beta", "gamma", [2, 0.5]],
      ["x(0)", "uniform", [0, 4]],
    ]);
  });
});

describe("compartments", () => {
  it("add up their flows", () => {
    const model = parseModel("-> S : 10\nS -> I : 2*S*I\nI -> : 3*I");
    expect(ratesAt(model, { S: 5, I: 7 })).toEqual({ S: -60, I: 49 });
  });

  it("start at 0, or from parameters and other initial values", () => {
    const text = "S' = 0\nI' = 0\nR' = 0\nS(0) = n - I(0)\nI(0) = 10\nn = 100";
    expect(valuesOf(text, { "I(0)": 1 })).toEqual({ n: 100, "S(0)": 99, "I(0)": 1, "R(0)": 0 });
  });

  it("give a definition its value at the start", () => {
    const model = parseModel("N = S + I + t\nS' = N(0) - N\nI' = 0\nS(0) = 90\nI(0) = 10");
    expect(ratesAt(model, { S: 1, I: 2 }, 4).S).toBe(93);
    expect(ratesAt(model, { S: 1, I: 2 }, 4, { "I(0)": 20 }).S).toBe(103);
  });

  it("can be pinned, by values that build on each other", () => {
    const text = "S -> I : S*I\nS -> V : S\nS(0) = 8\nI(0) = 1\ninfected I\ndfe V = S/2 + I\ndfe S = S(0)";
    expect(check(parseModel(text)).pinned).toEqual({ S: 8, V: 4 });
  });
});

describe("time", () => {
  const dataFiles = { "c.csv": "day,c\n10,1\n20,3\n40,0" };

  it.each([
    [0, 1, 1],
    [15, 2, 1],
    [20, 3, 3],
    [30, 1.5, 3],
    [99, 0, 0],
  ])("at %d, a series is %d and its steps are %d", (time, x, y) => {
    const model = parseModel(`x' = series("c.csv")\ny' = steps("c.csv")`, { dataFiles });
    expect(ratesAt(model, {}, time)).toEqual({ x, y });
  });

  it("reads events, whose times follow the parameters", () => {
    const model = parseModel("day = 30\nS' = 0\nV' = 0\nat day every 2*day: S = 0.6*S, V = V + 0.4*S\nuntil 3*day");
    const { events, until } = check(model, { set: { day: 5 } });
    expect(events).toEqual([{ time: 5, every: 10, changes: { S: "0.6*S", V: "V + 0.4*S" } }]);
    expect([model.until, until]).toEqual([90, 15]);
  });
});

describe("a faulty model", () => {
  it.each([
    ["beta = 1\nS' = -betta*S", /^2:7: Unknown name "betta".*Did you mean "beta"/],
    ["β = 1\nS' = -βSI\nI' = 0", /^2:7: .*Did you mean β\*S\*I\?/],
    ["x = ln(2)", /^1:5: Unknown function "ln".*log\(x\)/],
    ["gamma = 1\nx = gamma(2, 1)", /^2:5: "gamma" is a name of the model, and no function.*~/],
    ["x = exp(1, 2)", /^1:5: exp\(\) takes 1 argument, not 2/],
    ["x = max(1)", /^1:5: .*--measure/],
    ["a = b\nb = c\nc = a", /^3:5: .*a → b → c → a/],
    ["S' = 0\nI' = 0\nN = S + I\nS(0) = N(0) - 1", /^4:8: .*S\(0\) → S\(0\)/],
    ["a = 1\na = 2", /^2:1: "a" already has a definition, on line 1/],
    ["S' = 1\nS' = 2", /^2:1: "S" already has an equation, on line 1/],
    ["S' = 1\nS(0) = 1\nS(0) = 2", /^3:1: "S" already has an initial value/],
    ["t = 1", /^1:1: .*time/],
    ["S' = 1\nS = 2", /^2:1: "S" is a compartment.*S\(0\)/],
    ["S' = 1\nS -> I : S", /^2:1: "S" has both a flow and an equation \(line 1\)/],
    ["S -> S : S", /^1:1: This flow ends where it starts/],
    ["Sh' = 1\nSk(0) = 1", /^2:1: "Sk" is not a compartment.*"Sh"/],
    ["S' = 1\nN = S\nN(0) = 1", /^3:1: "N" is not a compartment. It follows from its definition/],
    ["S' = 1\nI' = 1\nS(0) = 100 - I", /^3:12: The initial value of "S" depends on a compartment/],
    ["S' = 1\ninfected X", /^2:10: "X" is not a compartment/],
    ["S' = 1\nN = S ~ uniform(0, 1)", /^2:9: .*cannot have a prior/],
    ["x = 1/0", /^1:6: "x" is Infinity/],
    ["S' = 1\nuntil 0", /^2:7: The end time must be above 0/],
    ["S' = 1\nuntil S", /^2:7: The end time cannot depend/],
    ["until 1\nuntil 2", /^2:1: The end time is already given/],
    ["S' = 1\nb = 1\nat 3: b = 2", /^3:7: An event changes compartments.*if\(t </],
    ["S' = 1\nat S: S = 2", /^2:4: The time of an event cannot depend/],
    ["S' = 1\nat 1: S = 2, S = 3", /^2:14: "S" already has a new value/],
    ["S -> I : S*I\ninfected I\ndfe I = 1", /^3:1: "I" is infected/],
    ["S -> I : S*I\nI -> R : I\ninfected I\ndfe S = 1 - R", /^4:11: .*no dfe line fixes/],
    ['x = "a"', /^1:5: Text in quotes/],
    ["# nothing", /The model is empty/],
  ])("%j is refused with its place and mend", (text, message) => {
    expect(whyRefused(text)).toMatch(message);
  });

  it.each([
    ["S", /is a compartment.*'S\(0\)'/s],
    ["N", /depends on a compartment/],
    ["bta", /Did you mean "beta"/],
  ])("does not let %s be set", (name, message) => {
    const model = parseModel("beta = 1\nN = S\nS' = beta*N");
    expect(refusal(() => parameterValues(model, { [name]: 1 })).message).toMatch(message);
  });
});

describe("files", () => {
  it("are found beside the model, travel with it, and tell of an assumed code page", async () => {
    const folder = mkdtempSync(join(tmpdir(), "episweep-model-"));
    const text = `index a in 1..2\nµ[a] = table("m.csv")\nx[a]' = µ[a]`;
    writeFileSync(join(folder, "m.epi"), Buffer.from(text, "latin1"));
    writeFileSync(join(folder, "m.csv"), "4\n5");
    const model = await loadModel(join(folder, "m.epi")).finally(() => rmSync(folder, { recursive: true }));
    expect(model.notes).toEqual([expect.stringContaining("Windows-1252")]);
    expect(ratesAt(modelFromSource(model.source), {})).toEqual({ "x[1]": 4, "x[2]": 5 });
  });

  it("suggest a bundled model", async () => {
    await expect(loadModel("sitta")).rejects.toThrow('Did you mean "sita"');
  });
});
