import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { type DesignOptions, designSample, planDesign } from "../../src/design/design.js";
import { parseGrid, parseSample, parseSpread } from "../../src/design/flags.js";
import { designPoints } from "../../src/design/points.js";
import { checkPrior } from "../../src/design/priors.js";
import { parseModel } from "../../src/model/load.js";

const model = parseModel(
  `index a in 1..2
beta = 0.3 ~ uniform(0.05, 0.6)
gamma = 0.1 ~ uniform(0.05, 0.25)
half = gamma/2
off = 0
w[a] = [1, -2]
C[a] = table("c.csv")
S -> I : beta*S*I*sum(a, C[a]*w[a])
I -> : (gamma + half + off)*I
S(0) = 1
infected I`,
  { dataFiles: { "c.csv": "3\n1\n" } },
);

function rows(options: DesignOptions): Record<string, number[]> {
  const design = JSON.parse(JSON.stringify(planDesign(model, options)));
  const { columns } = designPoints(design, 0, design.count);
  return Object.fromEntries(columns.map((column, at) => [design.names[at], [...column]]));
}

const axis = (text: string) => rows({ grid: parseGrid([`beta=${text}`]) }).beta;

describe("grids", () => {
  it("give tidy values", () => {
    expect(axis("0:1:11")).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]);
    expect(axis("0.7:0.1:4")).toEqual([0.7, 0.5, 0.3, 0.1]);
    expect(axis("1e-4:1e-1:4:log")).toEqual([1e-4, 1e-3, 1e-2, 1e-1]);
    expect(axis("1:16:5:log")).toEqual([1, 2, 4, 8, 16]);
    expect(axis("1/4, 5%, max(1, 2)")).toEqual([0.25, 0.05, 2]);
  });

  it("hit both ends exactly and step evenly, however long", () => {
    const end = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
    const count = fc.oneof(fc.integer({ min: 2, max: 9000 }), fc.constant(1e12));
    const property = fc.property(end, end, count, fc.boolean(), (from, to, count, log) => {
      const design = planDesign(model, { grid: { beta: { from, to, count, log } } });
      const at = (row: number) => designPoints(design, row, 1).columns[0][0];
      expect([at(0), at(count - 1)]).toEqual([from, to]);
      const share = Math.floor(count / 2) / (count - 1);
      const middle = log ? from * (to / from) ** share : from * (1 - share) + to * share;
      expect(at(Math.floor(count / 2)) / middle).toBeCloseTo(1, 12);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it("run the last axis fastest, and the same draws at each point", () => {
    const { off, half, beta } = rows({ grid: { off: [1, 2], half: [3, 4] }, n: 2 });
    expect(off).toEqual([1, 1, 1, 1, 2, 2, 2, 2]);
    expect(half).toEqual([3, 3, 4, 4, 3, 3, 4, 4]);
    expect(beta).toEqual([0, 1, 0, 1, 0, 1, 0, 1].map((draw) => beta[draw]));
  });

  it("give a row the same point in any block", () => {
    const design = planDesign(model, { grid: { off: { from: 0, to: 1, count: 7 }, half: [1, 2, 3] }, n: 5 });
    const all = designPoints(design, 0, 105).columns;
    const property = fc.property(fc.nat(105), fc.nat(105), (a, b) => {
      const [start, end] = [Math.min(a, b), Math.max(a, b)];
      expect(designPoints(design, start, end - start).columns).toEqual(all.map((column) => column.slice(start, end)));
    });
    fc.assert(property, { seed: 2 });
  });

  it("reach the last of a trillion rows, and sample every corner", () => {
    const long = { from: 0, to: 1, count: 1e6 };
    const design = planDesign(model, { grid: { beta: long, gamma: long } });
    expect(designPoints(design, 1e12 - 2, 2).columns.map((column) => [...column])).toEqual([
      [1, 1],
      [999_998 / 999_999, 1],
    ]);
    const { count, columns } = designSample(design);
    const points = Array.from({ length: count }, (_, row) => `${columns[0][row]},${columns[1][row]}`);
    expect(points).toEqual(expect.arrayContaining(["0,0", "0,1", "1,0", "1,1"]));
    expect(count).toBe(64);
  });

  it("are the model's own point where there is no option", () => {
    expect(planDesign(model, {})).toMatchObject({ count: 1, names: [], warnings: [] });
    expect(planDesign(model, { design: "sobol" }).warnings).toEqual([expect.stringContaining("Add -n")]);
  });
});

describe("draws", () => {
  it.each(["lhs", "random"] as const)("of %s stay as they were when a parameter is added", (design) => {
    const sample = { beta: "normal(1, 0.1)" };
    const { beta } = rows({ sample: { gamma: "beta(2, 3)", ...sample }, n: 50, design });
    expect(beta).toEqual(rows({ sample, n: 50, design }).beta);
  });

  it("of random stay as they were when n is raised", () => {
    expect(rows({ n: 99, design: "random" }).beta.slice(0, 10)).toEqual(rows({ n: 10, design: "random" }).beta);
  });

  it("leave out what is set or on the grid", () => {
    expect(planDesign(model, { n: 5, set: { beta: 1 } }).names).toEqual(["gamma"]);
    expect(planDesign(model, { spread: 0.1, set: { w: 1 }, grid: { gamma: [1] } }).names).toEqual(["gamma", "beta"]);
  });

  it("of --sample replace the model's priors, with a note, and are one value for a whole array", () => {
    const design = planDesign(model, { sample: parseSample(["C ~ uniform(1, 2)"]) });
    expect(design.names).toEqual(["C"]);
    expect(design.warnings.join()).toMatch(/prior on beta, gamma is not drawn/);
  });

  it("of --spread cover plain parameters, but not zeros or tables", () => {
    const { sampling, warnings } = planDesign(model, {
      spread: parseSpread("20%"),
      sample: { gamma: "uniform(1, 2)" },
    });
    const ranges = Object.fromEntries(sampling?.factors.map(({ name, args }) => [name, args]) ?? []);
    expect(ranges).toEqual({ gamma: [1, 2], beta: [0.24, 0.36], "w[1]": [0.8, 1.2], "w[2]": [-2.4, -1.6] });
    expect(warnings).toEqual([expect.stringMatching(/tables give: C\./), expect.stringMatching(/value is 0: off\./)]);
  });

  it("warn of a negative rate, with a truncated form that gets no warning", () => {
    const warnings = (beta: string) => planDesign(model, { sample: { beta }, set: { gamma: 1 } }).warnings;
    expect(warnings("normal(0.3, 0.2)")).toEqual([expect.stringContaining("beta ~ normal(0.3, 0.2, 0, 2.3)")]);
    expect(warnings("uniform(-1, 1)")).toEqual([expect.stringContaining("beta ~ uniform(0, 1)")]);
    expect(["normal(0.3, 0.2, 0, 2.3)", "normal(0.3, 0.2, 0, inf)", "normal(0.3, 0.01)"].flatMap(warnings)).toEqual([]);
  });
});

describe("bad input", () => {
  it.each([
    ["uniform(1, 0.1)", "Write uniform(0.1, 1)"],
    ["uniform(1, 1)", "--set"],
    ["normal(1, -0.1)", "Write normal(1, 0.1)"],
    ["normal(1, 0.1, 0)", "normal(mean, sd, low, high)"],
    ["normal(1, 0.1, 2, 0)", "Write normal(1, 0.1, 0, 2)"],
    ["unifrom(0, 1)", 'Did you mean "uniform"?'],
    ["loguniform(-4, -1)", "not their logarithms"],
    ["triangular(0, 2, 1)", "Write triangular(0, 1, 2)"],
    ["lognormal(1000, 100)", "of the logarithm"],
    ["gamma(0, 1)", "shape above 0"],
    ["beta(1, 1e30)", "normal(mean, sd)"],
    ["uniform(0, inf)", "not a finite number"],
    ["0.3", "names no distribution"],
  ])("the prior %s gets a mend", (beta, mend) => {
    expect(() => planDesign(model, { sample: { beta } })).toThrow(InputError);
    expect(() => planDesign(model, { sample: { beta } })).toThrow(mend);
  });

  it("a bad prior in a file is located", () => {
    const check = () => checkPrior(parseModel("x = 1\nk = 1 ~ uniform(2, 1)").parameters[1].prior as never, "k");
    expect(check).toThrow(/^model:2:9: The prior of k/);
  });

  it.each([
    "beta",
    "beta=",
    "beta=0:1",
    "beta=0:1:0.1",
    "beta=0:1:1",
    "beta=0:1:5:log",
    "beta=0,1:1:5",
    "beta=1,,2",
    "beta=0:1:1e13",
    "bta=1,2",
  ])("--grid %s is refused", (text) =>
    expect(() => planDesign(model, { grid: parseGrid([text]) })).toThrow(InputError),
  );

  it.each<[DesignOptions, string]>([
    [{ n: 0 }, "whole number"],
    [{ n: 5, seed: 0.5 }, "--seed"],
    [{ spread: 20 }, "20%"],
    [{ n: 5, design: "lsh" as never }, '"lhs"'],
    [{ n: 2 ** 33, design: "sobol" }, "--design lhs"],
    [{ n: 1e12, grid: { off: [1, 2] } }, "limit"],
    [{ n: 5, set: { beta: 1, gamma: 1 } }, "nothing to draw"],
    [{ grid: { beta: [1] }, set: { beta: 1 } }, "Keep one"],
    [{ grid: { w: [1] }, set: { w: 1 } }, "Keep one"],
    [{ grid: { w: [1] }, sample: { "w[1]": "beta(1, 1)" } }, "Keep one"],
  ])("%j is refused", (options, mend) => expect(() => planDesign(model, options)).toThrow(mend));
});

it("takes named arguments of a prior for what they are, not for a second parameter", () => {
  expect(() => parseSample(["beta~normal(mean=0.3, sd=0.1)"])).toThrow("names its arguments");
  expect(() => parseSample(["a~uniform(0,1), b~uniform(0,1)"])).toThrow('--sample "b~uniform(0,1)"');
});
