import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { InputError, loadModel, parseModel, type SweepOptions, sensitivity, simulate, sweep } from "../../src/index.js";
import { mapLines } from "../../src/report/text/map.js";
import { runStudy } from "../../src/studies/run/stream.js";
import { sweepStudy } from "../../src/studies/sweep/job.js";
import { scratchFolder } from "../store/support.js";
import { rowsOf } from "./rows.js";

const folder = scratchFolder();
const sir = await loadModel("sir");
const explosive = parseModel("p = 0.1 ~ uniform(0, 0.6)\ny' = p*y^2\ny(0) = 1\nuntil 2");
const near = (value: number, digits = 10) => expect.closeTo(value, digits);
const betas = (count: number) => ({ beta: { from: 0.1, to: 1, count } });

describe("a grid", () => {
  it("is the model's own point where there is none", async () => {
    expect(await rowsOf(sweep(sir))).toEqual([{ R0: near(3), status: "ok" }]);
  });

  it.each([1, 3, 191, 193, 70_001])("of %i rows gives each once and in order", async (count) => {
    const rows = await rowsOf(sweep(sir, { grid: count === 1 ? { beta: [0.1] } : betas(count) }));
    const errors = rows.map(({ R0 }, row) => Math.abs(Number(R0) - (1 + (9 * row) / Math.max(1, count - 1))));
    expect([rows.length, errors.filter((error) => !(error < 1e-12))]).toEqual([count, []]);
  });

  it("has a summary of its rows", async () => {
    const summary = await sweep(sir, { grid: { beta: [0.25, 0.5, 1, 2, 4] }, set: { gamma: 0.4 } }).summary();
    expect(summary).toMatchObject({ points: 5, failed: 0, R0: { below: 1, above: 4 }, status: { ok: 5 } });
    const [mean, sd, min, max, q025, q50, q975] = [1.55, Math.sqrt(2.325), 0.25, 4, 0.275, 1, 3.8].map((x) =>
      near(x / 0.4),
    );
    expect(summary.measures).toEqual({ R0: { failed: 0, mean, sd, min, max, q025, q50, q975 } });
  });

  it("counts each measure's failures apart, and an event that never comes as none", async () => {
    const measures = ["final(y)", "twice=2*p"];
    const run = sweep(explosive, { grid: { p: [0.1, 1, 0.25] }, measures });
    expect((await rowsOf(run))[1]).toEqual({ p: 1, "final(y)": Number.NaN, twice: 2, status: "diverged" });
    expect(await run.summary()).toMatchObject({
      failed: 1,
      status: { ok: 2, diverged: 1 },
      measures: { "final(y)": { failed: 1, mean: near(1.625, 4) }, twice: { failed: 0, mean: near(0.9) } },
    });
    const onset = await sweep(sir, { grid: { beta: [0.05, 0.3] }, measures: ["onset=when(I > 1000)"] }).summary();
    expect(onset).toMatchObject({ failed: 0, measures: { onset: { empty: 1, mean: near(23.03683, 3), sd: null } } });
  });

  it("gives regimes as text, and counts them", async () => {
    const run = sweep(sir, { grid: { beta: [0.05, 0.3, 0.4] }, measures: ["regime"] });
    expect((await rowsOf(run)).map(({ regime }) => regime)).toEqual(["disease-free", "outbreak", "outbreak"]);
    expect((await run.summary()).measures.regime.counts).toEqual({ "disease-free": 1, outbreak: 2 });
  });
});

describe("an ensemble", () => {
  it.each(["lhs", "sobol", "random"] as const)(
    "by %s of sir's priors has the exact mean R0 and risk",
    async (design) => {
      const n = 2 ** 21;
      const { measures, R0 } = await sweep(sir, { n, design }).summary();
      // Four standard errors of independent draws.
      expect(Math.abs(Number(measures.R0.mean) - 2.615337)).toBeLessThan((4 * 1.93) / Math.sqrt(n));
      expect(Math.abs(Number(R0?.above) / n - 9 / 11)).toBeLessThan((4 * 0.39) / Math.sqrt(n));
    },
  );

  it.each([1000, 100_000])("of %i draws is reduced to one row for each grid point", async (n) => {
    const options = { grid: { beta: [0.1, 0.2, 0.3] }, n, measures: ["R0", "R0>1"], reduce: true };
    const rows = await rowsOf(sweep(sir, options));
    // gamma is uniform from 0.05 to 0.25, so that the mean of 1/gamma is ln(5)/0.2.
    const expected = (beta: number) => ({
      beta,
      "R0.mean": near((beta * Math.log(5)) / 0.2, 3),
      "R0.q025": near(beta / 0.245, 2),
      "R0.q50": near(beta / 0.15, 2),
      "R0>1.mean": near(Math.min(1, (beta - 0.05) / 0.2)),
      failed: 0,
    });
    expect(rows).toMatchObject([0.1, 0.2, 0.3].map(expected));
  });

  it("counts the failed draws of each grid point, which its statistics leave out", async () => {
    const options = { grid: { "y(0)": [0.5, 1] }, n: 600, measures: ["y=final(y)"], reduce: true };
    expect(await rowsOf(sweep(explosive, options))).toMatchObject([
      { failed: 0, "y.q50": near(0.5 / 0.7, 2) },
      { failed: 100, "y.q50": near(2, 1) },
    ]);
  });

  it("maps the probability of an epidemic", async () => {
    const grid = { beta: [0.04, 0.15, 0.3], "I(0)": [1, 2] };
    const { result } = await runStudy(sweepStudy, sir, { grid, n: 100, measures: ["R0>1"], reduce: true }, {});
    const text = result?.map && mapLines(result.map, { colour: false, width: 80 }).join("\n");
    expect(text).toMatch(/^Probability of R0>1 over beta and I\(0\)[\s\S]*┤·{6}▒{6}█{6}\n/);
  });
});

describe("any number of workers gives the same bytes", () => {
  const slow = { measures: ["R0", "max(I)"], dt: 0.05 };
  it.each<[string, (options: { workers: number; out: string }) => Promise<object>]>([
    ["grid.parquet", (run) => sweep(sir, { ...run, grid: betas(3_000_001) }).summary()],
    ["draws.csv", (run) => sweep(sir, { ...run, n: 20_001, measures: ["tmax(I)"] }).summary()],
    ["reduced.arrow", (run) => sweep(sir, { ...run, ...slow, grid: betas(31), n: 301, reduce: true }).summary()],
    ["sobol.csv", (run) => sensitivity(sir, { ...run, ...slow, n: 2001 })],
    ["prcc.csv", (run) => sensitivity(sir, { ...run, ...slow, method: "prcc", n: 8001 })],
    ["morris.csv", (run) => sensitivity(sir, { ...run, ...slow, method: "morris", n: 3001 })],
    ["bands.csv", (run) => simulate(sir, { ...run, n: 8001, dt: 0.05, every: 5 })],
  ])("in %s", async (name, study) => {
    const outcomes = [];
    for (const workers of [1, 3]) {
      const out = join(folder, `${workers}-${name}`);
      outcomes.push({ result: { ...(await study({ workers, out })), seconds: 0 }, bytes: readFileSync(out) });
    }
    expect(outcomes[1].result).toEqual(outcomes[0].result);
    expect(outcomes[1].bytes.equals(outcomes[0].bytes)).toBe(true);
  });
});

describe("a run", () => {
  it("can be iterated while its summary is awaited", async () => {
    const run = sweep(sir, { grid: betas(5000) });
    const [summary, rows] = await Promise.all([run.summary(), rowsOf(run)]);
    expect([summary.points, rows.length]).toEqual([5000, 5000]);
  });

  it("gives the whole summary after its reader has left", async () => {
    const run = sweep(sir, { grid: betas(5000) });
    for await (const _ of run) break;
    expect(await run.summary()).toMatchObject({ points: 5000, status: { ok: 5000 } });
  });

  it("reports its progress, and stops with the reason of its signal", async () => {
    const controller = new AbortController();
    const seen: number[] = [];
    const onProgress = ({ done }: { done: number }) => seen.push(done) > 3 && controller.abort(new Error("enough"));
    const run = sweep(sir, { grid: betas(1e11), signal: controller.signal, onProgress });
    await expect(run.summary()).rejects.toThrow("enough");
    expect(seen).toEqual([0, 1, 2, 3].map((blocks) => blocks * seen[1]));
  });

  it.each<[SweepOptions, string]>([
    [{ measure: ["R0"] } as never, '"measures"'],
    [{ measures: "R0" as never }, "a list"],
    [{ measures: ["status=R0"] }, "status"],
    [{ grid: { beta: [1] }, set: { beta: 2 } }, "again by --grid"],
    [{ out: "run/", shard: "0/2" }, "K from 1 to N"],
    [{ sbatch: "-c 2" }, "needs --slurm"],
  ])("refuses %j", async (options, mend) => {
    const error = await (async () => sweep(sir, options).summary())().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(mend);
  });
});
