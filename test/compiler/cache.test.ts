import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";

const folder = () => mkdtempSync(join(tmpdir(), "episweep-"));
const kernelsIn = (cache) => readdirSync(cache).filter((file) => file.endsWith(".kernel"));

async function finalValue(cache, rate, ...flags) {
  const file = join(folder(), "decay.epi");
  writeFileSync(file, `r = ${rate}\ny' = -r*y\ny(0) = 1\nuntil 1\n`);
  const args = ["dist/cli/main.js", "sweep", file, "--measure", "final(y)", "--dt", "0.01", "--json", ...flags];
  const { stdout } = await promisify(execFile)(process.execPath, args, {
    env: { ...process.env, EPISWEEP_CACHE: cache },
  });
  return JSON.parse(stdout).measures["final(y)"].mean;
}

test("concurrent runs share one kernel, a new value compiles nothing, and a damaged one is replaced", async () => {
  const cache = folder();
  const values = await Promise.all([finalValue(cache, 1), finalValue(cache, 2)]);
  expect(values[0]).toBeCloseTo(Math.exp(-1), 8);
  expect(values[1]).toBeCloseTo(Math.exp(-2), 8);
  expect(await finalValue(cache, 1, "--set", "r=3", "--until", "0.5")).toBeCloseTo(Math.exp(-1.5), 7);
  expect(kernelsIn(cache)).toHaveLength(1);

  const kernel = join(cache, kernelsIn(cache)[0]);
  const sound = readFileSync(kernel);
  writeFileSync(kernel, sound.with(sound.length >> 1, sound[sound.length >> 1] ^ 1));
  expect(await finalValue(cache, 1)).toBe(values[0]);
  expect(readFileSync(kernel)).toEqual(sound);
});

test("a cache that cannot be written only costs time", async () => {
  const file = join(folder(), "not-a-folder");
  writeFileSync(file, "");
  expect(await finalValue(join(file, "cache"), 1)).toBeCloseTo(Math.exp(-1), 8);
});
