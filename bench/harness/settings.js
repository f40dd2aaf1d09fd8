import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A smoke run: everything is exercised, on too little work for its timings to mean anything. */
export const QUICK = process.argv.includes("--quick");

/** The same for all sides of a comparison: a shorter sample is likelier to fall into a quiet spell. */
export const SAMPLE_SECONDS = 1;

/** The time to spend on a measurement, which in a smoke run is none. */
export const budget = (seconds) => (QUICK ? 0 : seconds);

const scratchFolder = mkdtempSync(join(tmpdir(), "episweep-bench-"));
process.on("exit", () => remove(scratchFolder));

/** A path in a folder that goes when the run ends. */
export const scratch = (name) => join(scratchFolder, name);

export function remove(path) {
  rmSync(path, { recursive: true, force: true });
}
