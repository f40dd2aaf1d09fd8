import { InputError } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { didYouMean } from "../../common/suggest.js";
import type { SolverOptions } from "../../engine/types.js";
import type { Model } from "../../model/model.js";
import { workerCount } from "../../pool/cores.js";
import type { PoolOptions } from "../../pool/pool.js";
import type { Job, JobResult } from "../../store/job.js";
import { formatOf, isDirectoryTarget } from "../../store/output.js";

export interface Progress {
  /** Evaluations of the model so far, those of earlier runs in the same directory included. */
  done: number;
  total: number;
}

/** How work is watched and stopped. None of it changes a result. */
export interface WatchOptions extends PoolOptions {
  onProgress?: (progress: Progress) => void;
  /** Hears each warning about the plan before the work starts. */
  onWarning?: (warning: string) => void;
}

/** How the work of a run directory is shared out. */
export interface ShareOptions {
  /** Does one share of the work, as in `"3/8"`. Shares count from 1. */
  shard?: string;
  /** Submits the work as a Slurm job array of this many tasks. */
  slurm?: number;
  /** Options for sbatch, as on its command line. */
  sbatch?: string | readonly string[];
}

export interface RunOptions extends WatchOptions, ShareOptions {
  /** A .csv, .parquet or .arrow file, `-` for CSV on standard output, or a run directory ending in `/`. */
  out?: string;
}

/** The options that decide a job's results. They must be plain JSON, for run.json. */
export interface JobOptions extends SolverOptions {
  seed?: number;
  table?: string;
}

/** A kind of job. `resume` finds it by `kind` in src/studies/resume.ts, and plans it again from the stored options. */
export interface Study<Options extends JobOptions, Setup, Digest, Result extends JobResult> {
  kind: string;
  /** `kernelFolder` is for the evaluation request. */
  plan(model: Model, options: Options, kernelFolder?: string): Promise<Job<Setup, Digest, Result>>;
}

export const WATCH_OPTIONS = ["workers", "signal", "onProgress", "onWarning"] as const;
export const SHARE_OPTIONS = ["shard", "slurm", "sbatch"] as const;

/** Refuses a mistyped option, which would otherwise be passed over in silence. */
export function checkOptionNames(options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) throw new InputError("The options must be an object.");
  for (const name of Object.keys(options)) {
    if (known.includes(name)) continue;
    throw new InputError(`There is no option ${name}.`, didYouMean(name, known) ?? `There are: ${known.join(", ")}.`);
  }
}

export function checkMeasures(measures: unknown): void {
  if (Array.isArray(measures) && measures.length > 0 && measures.every((text) => typeof text === "string")) return;
  throw new InputError("The option measures must be a list of at least one text.", 'Such as ["R0", "max(I)"].');
}

export function parseShard(shard: string): { index: number; count: number } {
  const [index, count] = (/^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(shard) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`--shard ${shard} is not understood.`, "Write K/N with K from 1 to N, as in --shard 3/8");
}

export function checkRunOptions({ out, shard, slurm, sbatch, workers, signal, ...listeners }: RunOptions): void {
  workerCount(workers);
  if (signal !== undefined && !(signal instanceof AbortSignal)) throw new InputError("signal must be an AbortSignal.");
  for (const name of ["onProgress", "onWarning"] as const) {
    if (!["undefined", "function"].includes(typeof listeners[name]))
      throw new InputError(`${name} must be a function.`);
  }
  if (shard !== undefined) parseShard(shard);
  if (slurm !== undefined && !(Number.isInteger(slurm) && slurm >= 1 && slurm <= LIMITS.slurmTasks)) {
    throw new InputError(`--slurm takes the number of tasks, from 1 to ${LIMITS.slurmTasks}, not ${slurm}.`);
  }
  if (shard !== undefined && slurm !== undefined) {
    throw new InputError("--shard and --slurm do not go together.", "--slurm makes the shards itself.");
  }
  if (sbatch !== undefined && slurm === undefined) throw new InputError("--sbatch needs --slurm.", "Add --slurm 8");
  if (isDirectoryTarget(out)) return;
  if (shard !== undefined || slurm !== undefined) {
    throw new InputError(`--${slurm ? "slurm" : "shard"} needs a run directory.`, "Add --out DIR/ with the slash.");
  }
  if (out !== undefined) formatOf(out);
}

/** Parts the options that decide a job's results from those that say how to run it. */
export function splitOptions<Options extends RunOptions>(
  options: Options,
): [Omit<Options, keyof RunOptions>, RunOptions] {
  const { out, shard, slurm, sbatch, workers, signal, onProgress, onWarning, ...job } = options;
  return [job, { out, shard, slurm, sbatch, workers, signal, onProgress, onWarning }];
}
