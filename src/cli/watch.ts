import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../common/errors.js";
import { ProgressBar } from "../report/text/progress.js";
import { statusText } from "../report/text/status.js";
import { typedPath } from "../store/shell.js";
import type { WatchOptions } from "../studies/run/study.js";
import type { RunStatus } from "../studies/status.js";
import { Interrupted, interruptible } from "./exit.js";
import type { OutputFlags, ShareFlags } from "./flags.js";
import { printResult, printWarning } from "./print.js";

function afterword(error: Error, { out, shard, slurm }: OutputFlags & ShareFlags): string {
  if (out === undefined || out === "-" || error instanceof InputError) return "";
  if (existsSync(join(out, "run.json"))) {
    const share = shard ? ` --shard ${shard}` : slurm ? ` --slurm ${slurm}` : "";
    return `\n  Finished work is kept. Go on with: episweep resume ${typedPath(out)}${share}`;
  }
  return error instanceof Interrupted ? ` Nothing was written to ${out}.` : "";
}

/**
 * Runs `work` with the `signal`, `onProgress` and `onWarning` of a terminal: Ctrl-C, a progress bar, warnings. Where
 * it stops early with a run directory as `--out`, the message says how to go on.
 */
export async function watched<T>(
  flags: OutputFlags & ShareFlags,
  work: (watch: Required<Omit<WatchOptions, "workers">>) => Promise<T>,
): Promise<T> {
  // A bar would tear through rows that are printed on the same terminal.
  const bar = flags.out === "-" && process.stdout.isTTY ? undefined : new ProgressBar(process.stderr);
  // Rows can also reach it through a pipe, as with `| head`.
  if (flags.out !== "-") bar?.begin();
  try {
    return await interruptible((signal) =>
      work({ signal, onProgress: (progress) => bar?.update(progress), onWarning: printWarning }),
    );
  } catch (error) {
    if (error instanceof Error) error.message += afterword(error, flags);
    throw error;
  } finally {
    bar?.clear();
  }
}

/** Prints how far a run directory has come, and what to do next. */
export function printStatus(flags: { json?: boolean }, directory: string, status: RunStatus): void {
  printResult({ json: flags.json }, status, () => statusText(directory, status));
}
