import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bifurcate, exportRun, loadModel, simulate, status, sweep } from "../../src/index.js";
import { scratchFolder } from "./support.js";

const folder = scratchFolder();
const at = (name: string) => join(folder, name);
const FILES = {
  "m.epi": 'k = 1\nc = series("c.csv")\ny\' = k*c\nuntil 1',
  "c.csv": "0,1\n1,3\n2,1.5",
  "k.csv": "k\n2\n",
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(at(name), text);
const model = await loadModel(at("m.epi"));

test("out does not replace a table that the job reads", async () => {
  const job = { table: at("k.csv"), measures: ["2*k"] };
  await expect(sweep(model, { ...job, out: `${folder}/./k.csv` }).summary()).rejects.toThrow("the file of --table");
  await expect(sweep(model, { ...job, out: at("c.csv") }).summary()).rejects.toThrow("a data file of the model");
  await expect(simulate(model, { out: at("c.csv") })).rejects.toThrow("a data file of the model");
  const vary = { k: { from: 0, to: 1 } };
  await expect(bifurcate(model, { vary, out: at("c.csv") })).rejects.toThrow("a data file of the model");
  for (const [name, text] of Object.entries(FILES)) expect(readFileSync(at(name), "utf8")).toBe(text);
});

test("export writes neither among a run's parts nor among its inputs", async () => {
  const run = at("run/");
  await sweep(model, { table: at("k.csv"), measures: ["2*k"], out: run }).summary();
  for (const name of ["parts/all.parquet", "parts/part-00000.parquet", "inputs/rows.csv"]) {
    await expect(exportRun(run, { out: join(run, name) })).rejects.toThrow("belongs to the run");
  }
  await exportRun(run, { out: join(run, "rows.csv") });
  expect(readFileSync(join(run, "rows.csv"), "utf8")).toBe("k,2*k,status\n2,4,ok\n");
  expect((await status(run)).complete).toBe(true);
});
