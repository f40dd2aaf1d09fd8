import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check, InputError, loadModel, report, resume, type SweepBatch, sweep } from "../../src/index.js";
import { splitWords } from "../../src/store/shell.js";
import { episweep, scratchFolder, succeed } from "../store/support.js";

const folder = scratchFolder();
const inFolder = (name: string) => join(folder, name);
const MAP = "sweep sir --grid beta=0.05:1:90 --grid gamma=0.05:0.5:80".split(" ");
const grid = { beta: { from: 0.05, to: 1, count: 90 }, gamma: { from: 0.05, to: 0.5, count: 80 } };

function figuresIn(file: string): string[] {
  const figures = readFileSync(file, "utf8").match(/<figure>.*?<\/figure>/gs);
  expect(figures).not.toBeNull();
  return [...(figures ?? [])];
}

test.each([
  ["missing/report.html", "there is no folder"],
  ["model.epi", "does not end in .html"],
  ["folder.html", "it is a folder"],
])("the path %s is refused before the run starts", async (name, reason) => {
  mkdirSync(inFolder("folder.html"), { recursive: true });
  const { code, stderr } = await episweep([...MAP, "--out", inFolder("refused/"), "--report", inFolder(name)]);
  expect([code, existsSync(inFolder("refused"))]).toEqual([2, false]);
  expect(stderr).toContain(reason);
});

test("a run that is stopped leaves an earlier report as it was, and no draft", async () => {
  const own = inFolder("stopped");
  mkdirSync(own);
  writeFileSync(join(own, "map.html"), "earlier");
  const stop = new AbortController();
  const options = { grid, report: join(own, "map.html"), signal: stop.signal, onProgress: () => stop.abort() };
  await expect(sweep(await loadModel("sir"), options).summary()).rejects.toThrow();
  expect([readdirSync(own), readFileSync(options.report, "utf8")]).toEqual([["map.html"], "earlier"]);
});

test("a report changes neither the batches nor the summary of a sweep", async () => {
  const runs = [undefined, inFolder("batches.html")].map(async (report) => {
    const run = sweep(await loadModel("sir"), { grid, report });
    const batches: SweepBatch[] = [];
    for await (const batch of run) batches.push({ ...batch });
    return { batches, summary: { ...(await run.summary()), seconds: 0 } };
  });
  const [without, withReport] = await Promise.all(runs);
  expect(withReport).toEqual(without);
  expect(figuresIn(inFolder("batches.html"))).toHaveLength(1);
});

test("the command at the end of a library's report gives the same figures", async () => {
  const file = inFolder("first copy.html");
  const options = {
    grid: { gamma: { from: 0.01, to: 1, count: 7, log: true } },
    sample: { beta: { distribution: "normal", args: [0.4, 0.1, 0, Infinity] } },
    set: { "I(0)": 5 },
    measures: ["R0 > 1", "twice=2*R0"],
  };
  await sweep(await loadModel("sir"), { ...options, n: 50, seed: 0, reduce: true, report: file }).summary();
  const figures = figuresIn(file);
  const [, command] = /<pre class="command">episweep (.*)<\/pre>/.exec(readFileSync(file, "utf8")) ?? [];
  writeFileSync(file, "");
  await succeed(splitWords(command.replaceAll("&quot;", '"').replaceAll("&gt;", ">")));
  expect(figuresIn(file)).toEqual(figures);
});

test.each([
  ["a sweep", MAP],
  ["an ensemble", "sweep sir -n 3000".split(" ")],
  ["a Sobol analysis", "sensitivity sir -n 2048".split(" ")],
])("a run directory of %s gives the figures that a direct run does", async (name, words) => {
  const run = inFolder(`${name}/`);
  await succeed([...words, "--report", inFolder("direct.html")]);
  await succeed([...words, "--out", run, "--report", join(run, "during.html")]);
  expect(await succeed(["report", run])).toContain(join(run, "report.html"));
  expect(figuresIn(join(run, "during.html"))).toEqual(figuresIn(inFolder("direct.html")));
  expect(figuresIn(join(run, "report.html"))).toEqual(figuresIn(inFolder("direct.html")));
});

test("an incomplete run has no report until it is resumed", async () => {
  const [run, file] = [inFolder("shared/"), inFolder("shared.html")];
  const words = "sweep sir --grid beta=0.05:1:900 --grid gamma=0.05:0.5:800 --shard 1/2".split(" ");
  const shard = await episweep([...words, "--out", run, "--report", file]);
  expect([shard.code, existsSync(file)]).toEqual([0, false]);
  expect(shard.stderr).toContain("episweep report");
  await expect(report(run)).rejects.toThrow(InputError);
  await succeed(["status", run, "--report", inFolder("status.html")]);
  expect(readFileSync(inFolder("status.html"), "utf8")).toContain("Incomplete");
  await resume(run, { report: file });
  expect(figuresIn(file)).toHaveLength(1);
});

test("JSON, rows and model texts stay alone on standard output", async () => {
  const flag = ["--report", inFolder("aside.html")];
  expect(JSON.parse(await succeed([...MAP, "--json", ...flag])).points).toBe(7200);
  expect(await succeed(["simulate", "sir", ...flag])).toBe(await succeed(["simulate", "sir"]));
  expect(await succeed(["models", "sir", ...flag])).toBe(await succeed(["models", "sir"]));
  expect(readFileSync(flag[1], "utf8")).toContain("S -&gt; I");
});

test("check gives a promise only with a report", async () => {
  const model = await loadModel("sir");
  expect(await check(model, { report: inFolder("check.html") })).toEqual(check(model));
  expect(readFileSync(inFolder("check.html"), "utf8")).toContain("<math");
});

test("a sweep loads Plot only for a report", async () => {
  const loadsPlot = async (...flags: string[]) =>
    (await episweep([...MAP, ...flags], { NODE_DEBUG: "esm" })).stderr.includes("@observablehq/plot");
  expect([await loadsPlot(), await loadsPlot("--report", inFolder("lazy.html"))]).toEqual([false, true]);
});
