import { describe, expect, it } from "vitest";
import { bundledModels, loadModel, parseModel } from "../../src/model/load.js";
import { checkText } from "../../src/report/text/check.js";
import { check } from "../../src/studies/check.js";

const conservedIn = (text: string, set = {}) => check(parseModel(text), { set }).conserved;

describe("check", () => {
  it("says how a model was read", async () => {
    const result = check(await loadModel("sir"), { set: { beta: 0.4, "I(0)": 100 } });
    expect(result).toMatchObject({
      compartments: ["S", "I", "R"],
      infected: ["I"],
      parameters: [{ name: "beta", value: 0.4, prior: "uniform(0.05, 0.6)" }, { name: "gamma" }],
      initial: { S: 999_900, I: 100, R: 0 },
      newInfections: [{ compartment: "I", term: "beta*S*I/N" }],
      definitions: [{ name: "N", text: "S + I + R", latex: "S+I+R" }],
      conserved: ["S + I + R"],
      notes: [],
    });
    expect(checkText(result, { colour: false, width: 80 })).toMatch(
      /I' +=.beta\*S\*I\/N - gamma\*I.*into I.*Nothing looks/s,
    );
  });

  it("shows a derived parameter's definition until it is set", () => {
    const model = parseModel("days = 4\ngamma = 1/days");
    expect(check(model).parameters[1]).toEqual({ name: "gamma", value: 0.25, definition: "1/days" });
    expect(check(model, { set: { gamma: 2 } }).parameters[1]).toEqual({ name: "gamma", value: 2 });
  });

  it("finds nothing wrong in the bundled models but time and shed virus", async () => {
    for (const { name } of bundledModels()) {
      const { notes } = check(await loadModel(name));
      expect(notes.filter((note) => !/depends on t|gain p\*I in V/.test(note))).toEqual([]);
    }
  });

  it("tells a statement that was written as a definition", () => {
    const { notes } = check(parseModel("infected = I\nI' = -I"));
    expect(notes).toContainEqual(expect.stringMatching(/^"infected = …" only defines a name/));
  });

  it("refuses a faulty prior and an unknown option", () => {
    expect(() => check(parseModel("a = 1 ~ uniform(2, 1)"))).toThrow(/bounds reversed/);
    expect(() => check(parseModel("a = 1"), { sett: {} } as object)).toThrow('Did you mean "set"');
  });
});

describe("conserved totals", () => {
  it("are found with weights, for each species, and with counters", () => {
    expect(conservedIn("A' = -2*A^2 + 2*B\nB' = A^2 - B")).toEqual(["0.5*A + B"]);
    expect(conservedIn("Sh -> Ih : Sh*Iv\nSv -> Iv : Sv*Ih")).toEqual(["Sh + Ih", "Sv + Iv"]);
    expect(conservedIn("C' = S*I\nS -> I : S*I\nI -> R : I")).toEqual(["C + S", "S + I + R"]);
  });

  it("depend on births that balance deaths", () => {
    const text = "b = 1e-9; d = 1e-9\n-> S : b*(S + I)\nS -> I : 100*S*I\nS -> : d*S\nI -> : d*I";
    expect(conservedIn(text)).toEqual(["S + I"]);
    expect(conservedIn(text, { b: 1e-3 })).toEqual([]);
  });

  it("are broken by a steady inflow, and by a loss that starts late", () => {
    expect(conservedIn("-> S : 1\nS -> I : S*I")).toEqual([]);
    expect(conservedIn("S -> I : S*I\nI -> : if(t > 50, I, 0)\nuntil 100")).toEqual([]);
  });
});
