import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadModel, parseModel } from "../../src/model/load.js";
import { outputTimes } from "../../src/studies/simulate/times.js";
import { type SimulateOptions, simulate } from "../../src/studies/simulate.js";

const decay = parseModel("k = 1 ~ uniform(0.5, 1.5)\nx -> y : k*x\nx(0) = 1\nuntil 2");
const explosive = parseModel("p = 0.1 ~ uniform(0, 0.6)\ny' = p*y^2\ny(0) = 1\nuntil 2");

const near = (values: ArrayLike<number>, digits: number) =>
  Array.from(values, (value) => expect.closeTo(value, digits));

describe("output times", () => {
  it("are tidy, and end at until even where that is no multiple", () => {
    expect(outputTimes(0.45, 0.1, undefined, 99)).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.45]);
    expect(outputTimes(2.1, 0.7, undefined, 99)).toEqual([0, 0.7, 1.4, 2.1]);
    expect(outputTimes(1, 5, undefined, 99)).toEqual([0, 1]);
  });

  it("are round by default, and multiples of dt", () => {
    const first = (until: number, dt?: number) => outputTimes(until, undefined, dt, 9999)[1];
    expect([first(365), first(100), first(150), first(365, 0.3), first(100, 0.25)]).toEqual([1, 0.1, 0.5, 0.9, 0.25]);
  });

  it("make 200 to 1000 intervals by default", () => {
    const property = fc.property(fc.double({ min: 1e-6, max: 1e9, noNaN: true }), (until) => {
      const times = outputTimes(until, undefined, undefined, 1002);
      expect(times.length).toBeGreaterThan(200);
      expect(times.at(-1)).toBe(until);
      expect(times.at(-2)).toBeLessThan(until);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("simulate", () => {
  it("follows the SIR epidemic", async () => {
    const { columns } = await simulate(await loadModel("sir"));
    expect(Object.keys(columns)).toEqual(["t", "S", "I", "R"]);
    expect([columns.t.length, columns.S[0], columns.I[0]]).toEqual([366, 999_990, 10]);
    expect(columns.S[365] / 59519.48471).toBeCloseTo(1, 5);
  });

  it("gives one trajectory for each scenario", async () => {
    const { columns } = await simulate(decay, { grid: { k: [1, 3] }, set: { "x(0)": 2 }, every: 1 });
    expect([[...columns.k], [...columns.t]]).toEqual([
      [1, 1, 1, 3, 3, 3],
      [0, 1, 2, 0, 1, 2],
    ]);
    expect([...columns.x]).toEqual(
      near(
        [0, 1, 2, 0, 3, 6].map((kt) => 2 * Math.exp(-kt)),
        5,
      ),
    );
  });

  it("keeps what came before a failure, and the other scenarios", async () => {
    const { columns, failed, scenarios, notes } = await simulate(explosive, { grid: { p: [0.1, 1] }, every: 0.8 });
    expect([...columns.y]).toEqual([...near([1, 1 / 0.92, 1 / 0.84, 1.25, 1, 5], 4), Number.NaN, Number.NaN]);
    expect([failed, scenarios.map(({ status }) => status)]).toEqual([1, ["ok", "diverged"]]);
    expect(notes).toEqual([expect.stringMatching(/1 of 2 trajectories failed as diverged, such as at p=1\./)]);
  });

  it.each([
    ["all held", 4000, 0.5],
    ["more than can be held", 60_000, 0.01],
  ])("gives bands from draws that are %s", async (_, n, every) => {
    const { columns, times } = await simulate(decay, { n, every });
    const curve = (f: (t: number) => number) => near(times.map(f), 3);
    for (const [name, share] of Object.entries({ q025: 0.025, q25: 0.25, q50: 0.5, q75: 0.75, q975: 0.975 })) {
      expect([...columns[`x.${name}`]]).toEqual(curve((t) => Math.exp(-(1.5 - share) * t)));
    }
    expect([...columns["y.mean"]]).toEqual(
      curve((t) => (t === 0 ? 0 : 1 - (Math.exp(-0.5 * t) - Math.exp(-1.5 * t)) / t)),
    );
  });

  it("gives each scenario its own bands, from the same draws", async () => {
    const { columns } = await simulate(decay, { grid: { "x(0)": [1, 4] }, n: 700, every: 1 });
    expect([...columns["x.q75"].subarray(3)]).toEqual(
      near(
        columns["x.q75"].subarray(0, 3).map((x) => 4 * x),
        5,
      ),
    );
  });

  it("leaves a failed draw out of the bands at every time, and counts it", async () => {
    const { columns, failed, causes } = await simulate(explosive, { n: 600, every: 1 });
    expect([failed, causes]).toEqual([100, { diverged: 100 }]);
    expect(columns["y.q50"][1]).toBeCloseTo(1 / 0.75, 2);
  });

  it.each<[SimulateOptions, string]>([
    [{ every: 0 }, "above 0"],
    [{ every: 1e-9 }, "Use --every"],
    [{ until: -1 }, "--until"],
    [{ grid: { k: { from: 0, to: 1, count: 1e9 } } }, "fewer scenarios"],
    [{ out: "run/" }, "a file is needed"],
  ])("refuses %j", (options, mend) => expect(simulate(decay, options)).rejects.toThrow(mend));

  it("needs compartments and an end", async () => {
    await expect(simulate(parseModel("a = 1"))).rejects.toThrow("no compartments");
    await expect(simulate(parseModel("x' = 1"))).rejects.toThrow("--until");
  });
});
