import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { packagePath } from "../../src/common/package.js";
import {
  exportRun,
  InputError,
  loadModel,
  parseModel,
  resume,
  type SweepOptions,
  type SweepSummary,
  sensitivity,
  status,
  sweep,
} from "../../src/index.js";
import { partsIn, query, scratchFolder } from "./support.js";

const folder = scratchFolder();
const at = (name: string) => join(folder, name);
const sir = await loadModel("sir");
const JOB = { grid: { beta: { from: 0.05, to: 1, count: 50 } }, n: 200, set: { "I(0)": 5 } };
const untimed = (summary: object) => ({ ...summary, seconds: 0 });

async function bytesOf(run: string, extension = "csv"): Promise<string> {
  await exportRun(run, { out: at(`exported.${extension}`) });
  return readFileSync(at(`exported.${extension}`), "latin1");
}

function copyOf(run: string, name: string): string {
  cpSync(run, at(name), { recursive: true });
  return at(name);
}

let summary: SweepSummary;
beforeAll(async () => {
  summary = await sweep(sir, { ...JOB, out: at("whole/") }).summary();
});

describe("a run directory", () => {
  it.each(["csv", "parquet", "arrow"])("exports the %s file of a direct run", async (extension) => {
    const direct = await sweep(sir, { ...JOB, out: at(`direct.${extension}`) }).summary();
    expect(untimed(direct)).toEqual(untimed(summary));
    expect((await bytesOf(at("whole"), extension)) === readFileSync(at(`direct.${extension}`), "latin1")).toBe(true);
  });

  it("is one data set to DuckDB, beside its record and its summary", async () => {
    const rows = await query(`select count(*)::int, count(distinct beta)::int, max(abs(R0 * gamma / beta - 1)),
      count(*) filter (R0 > 1)::int, min(status) from '${at("whole/parts/*.parquet")}'`);
    expect(rows).toEqual([[10_000, 50, expect.closeTo(0, 12), summary.R0?.above, "ok"]]);
    expect(JSON.parse(readFileSync(at("whole/summary.json"), "utf8"))).toEqual(summary);
    const record = JSON.parse(readFileSync(at("whole/run.json"), "utf8"));
    expect(record).toMatchObject({ format: 1, seed: 1, points: 10_000, options: JOB });
    expect(readFileSync(join(at("whole"), record.model.path), "utf8")).toBe(sir.source.text);
  });

  it("gives its rows to a reader of batches, in order", async () => {
    const betas: number[] = [];
    for await (const { columns } of sweep(sir, { ...JOB, out: at("whole/") })) betas.push(...columns.beta);
    expect([betas.length, betas[0], betas[9999]]).toEqual([10_000, 0.05, 1]);
    expect(betas).toEqual(betas.toSorted((a, b) => a - b));
  });

  it("finds truncated, changed, swapped and empty parts, and computes them again", async () => {
    const run = copyOf(at("whole"), "damaged");
    const [cut, changed, swapped, empty, sound] = partsIn(run).map((name) => join(run, "parts", name));
    truncateSync(cut, 1000);
    writeFileSync(
      changed,
      readFileSync(changed).map((byte, place) => (place === 2000 ? byte ^ 1 : byte)),
    );
    copyFileSync(sound, swapped);
    truncateSync(empty);
    expect(await status(run)).toMatchObject({ complete: false, parts: { damaged: 4 } });
    await expect(exportRun(run, { out: at("no.csv") })).rejects.toThrow("damaged");
    const warnings: string[] = [];
    expect(untimed(await resume(run, { onWarning: (text) => warnings.push(text) }))).toEqual(untimed(summary));
    expect(warnings).toEqual([expect.stringMatching(/Damaged .* 4 of them/)]);
    expect((await bytesOf(run)) === (await bytesOf(at("whole")))).toBe(true);
  });

  it("exports an incomplete run only where asked", async () => {
    const run = at("half/");
    const { done } = (await sweep(sir, { ...JOB, out: run, shard: "2/2" }).summary()) as { done: number };
    await expect(exportRun(run, { out: at("half.csv") })).rejects.toThrow("--partial");
    expect(existsSync(at("half.csv"))).toBe(false);
    expect(await exportRun(run, { out: at("half.csv"), partial: true })).toMatchObject({ done, complete: false });
    expect(await query(`select count(*)::int from '${at("half.csv")}'`)).toEqual([[done]]);
    expect(Math.abs(done - 5000)).toBeLessThan(500);
  });

  it("goes on after it is moved, without the files that it began from", async () => {
    mkdirSync(at("sources"));
    writeFileSync(at("sources/own.epi"), 'index a in 1..2\nw[a] = table("w.csv")\nx = 1\ny = x*sum(a, w[a])');
    writeFileSync(at("sources/w.csv"), "2\n5\n");
    writeFileSync(at("sources/points.csv"), "label,x\none,1\ntwo,2\nten,10\n");
    const options = { table: at("sources/points.csv"), measures: ["y"], out: at("own/"), shard: "1/2" };
    await sweep(await loadModel(at("sources/own.epi")), options).summary();
    const moved = copyOf(at("own"), "moved");
    for (const name of ["own", "sources"]) rmSync(at(name), { recursive: true });
    await resume(moved);
    expect(await bytesOf(moved)).toBe("x,label,y,status\n1,one,7,ok\n2,two,14,ok\n10,ten,70,ok\n");
  });

  it.each<SweepOptions>([
    { measures: ["max(I)"], solver: "rk4" },
    { measures: ["max(I)"], precision: "f32", dt: 0.5 },
    { measures: ["when(I > 1000)", "regime"] },
    { measures: ["R0>1"], reduce: true },
    { measures: ["never=when(I > 1e9)", "some=log(beta - 4*gamma)"] },
  ])("keeps the choices of %j across shards", async (options) => {
    const [job, name] = [{ ...JOB, n: 10, ...options }, Buffer.from(JSON.stringify(options)).toString("hex")];
    const direct = await sweep(sir, { ...job, out: at("direct.csv") }).summary();
    await sweep(sir, { ...job, out: at(`${name}/`), shard: "2/3" }).summary();
    expect(untimed(await resume(at(name)))).toEqual(untimed(direct));
    expect(await bytesOf(at(name))).toBe(readFileSync(at("direct.csv"), "latin1"));
  });

  it.each(["sobol", "prcc", "morris"] as const)("holds an analysis by %s, in shards", async (method) => {
    const direct = await sensitivity(sir, { method, n: 1000, out: at("indices.csv") });
    const run = at(`${method}/`);
    expect(await sensitivity(sir, { method, n: 1000, out: run, shard: "2/2" })).toMatchObject({ complete: false });
    await expect(exportRun(run, { out: at("no.csv"), partial: true })).rejects.toThrow("Finish it");
    expect(untimed(await resume(run))).toEqual(untimed(direct));
    expect(await bytesOf(run)).toBe(readFileSync(at("indices.csv"), "latin1"));
  });
});

describe("a different job", () => {
  it.each<[SweepOptions, string]>([
    [{ seed: 0 }, "--seed: 1 there, 0 here"],
    [{ n: 201 }, "-n: 200 there, 201 here"],
    [{ grid: { beta: { from: 0.05, to: 2, count: 50 } } }, "--grid: beta=0.05:1:50 there, beta=0.05:2:50 here"],
    [{ set: {} }, "--set: I(0)=5 there, not given here"],
    [{ measures: ["growth"] }, "--measure: R0 there, growth here"],
  ])("is refused with what differs: %j", async (options, line) => {
    const error = await sweep(sir, { ...JOB, ...options, out: at("whole/") })
      .summary()
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(line);
    expect(await status(at("whole"))).toMatchObject({ complete: true });
  });

  it("is one with another model text, whatever its parameters are called", async () => {
    const job = { measures: ["area"], out: at("area/") };
    const model = parseModel("length = 2\narea = length^2");
    await sweep(model, { ...job, set: { length: 3 } }).summary();
    await expect(sweep(model, { ...job, set: { length: 3.5 } }).summary()).rejects.toThrow("length=3.5 here");
    const other = parseModel("length = 2\narea = length^3");
    await expect(sweep(other, { ...job, set: { length: 3 } }).summary()).rejects.toThrow("the model's text");
  });

  it("is not one that spells out a default, or has other workers", async () => {
    const again = await sweep(sir, { ...JOB, seed: 1, measures: ["R0"], workers: 1, out: at("whole/") }).summary();
    expect(untimed(again)).toEqual(untimed(summary));
  });

  it("never moves into a folder of other files", async () => {
    mkdirSync(at("thesis"));
    writeFileSync(at("thesis/chapter.tex"), "");
    await expect(sweep(sir, { out: at("thesis/") }).summary()).rejects.toThrow("chapter.tex");
    expect(readdirSync(at("thesis"))).toEqual(["chapter.tex"]);
  });
});

describe("the stored run of format version 1", () => {
  // sweep sir --grid beta=0.1:0.4:4 --grid gamma=0.125,0.5 --shard 1/2, by episweep 0.1.0. Never make it again.
  const fixture = packagePath("test/fixtures/run-v1");

  it("is read, resumed and exported", async () => {
    const run = copyOf(fixture, "v1");
    expect(await status(run)).toMatchObject({ points: 8, done: 4, parts: { damaged: 0 } });
    expect(await resume(run)).toMatchObject({
      R0: { below: 5, above: 3 },
      measures: { R0: { mean: expect.closeTo(1.25, 12) } },
    });
    await exportRun(run, { out: at("v1.parquet") });
    const expected = [0.1, 0.2, 0.3, 0.4].flatMap((beta) =>
      [0.125, 0.5].map((gamma) => [beta, gamma, expect.closeTo(beta / gamma, 12), "ok"]),
    );
    expect(await query(`select * from '${at("v1.parquet")}'`)).toEqual(expected);
  });

  it.each([
    ['"format": 2', "format version 2"],
    ['"format": ', "is damaged"],
  ])("is refused where run.json has %s", async (text, message) => {
    const run = copyOf(fixture, `v${text.length}`);
    writeFileSync(join(run, "run.json"), readFileSync(join(run, "run.json"), "utf8").replace('"format": 1', text));
    await expect(resume(run)).rejects.toThrow(message);
  });
});
