// Our side as a whole process, for what includes start-up, compiling or memory.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { scratch } from "./settings.js";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const PEAK_MEMORY = new URL("peak-memory.js", import.meta.url).href;

/** Runs `episweep ARGS --json`, and gives its wall time, its peak memory and what it printed. */
export async function episweep(args, variables = {}) {
  const env = { ...process.env, ...variables, PEAK_MEMORY_FILE: scratch("peak-memory") };
  const start = performance.now();
  const argv = ["--import", PEAK_MEMORY, MAIN, ...args, "--json"];
  const { stdout } = await promisify(execFile)(process.execPath, argv, { env });
  const seconds = (performance.now() - start) / 1000;
  const result = JSON.parse(stdout);
  if (result.failed) throw new Error(`${result.failed} rows failed in: episweep ${args.join(" ")}`);
  return { seconds, megabytes: Number(readFileSync(env.PEAK_MEMORY_FILE, "utf8")) / 1e6, result };
}

/** The flags that say the same as a sweep's library options. */
export function flagsOf({ grid = {}, measures, ...others }) {
  return [
    ...Object.entries(grid).flatMap(([name, { from, to, count }]) => ["--grid", `${name}=${from}:${to}:${count}`]),
    ...measures.flatMap((measure) => ["--measure", measure]),
    ...Object.entries(others).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, String(value)])),
  ];
}
