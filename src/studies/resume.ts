import { InputError } from "../common/errors.js";
import { modelFromSource } from "../model/load.js";
import { RunDirectory } from "../store/directory.js";
import type { Job, JobResult } from "../store/job.js";
import { type AdvanceOptions, advanceRun, planStored } from "./run/parts.js";
import type { Outcome } from "./run/stream.js";
import { checkRunOptions, type ShareOptions, type WatchOptions } from "./run/study.js";

/** The job of a run directory, whatever its kind. */
async function storedJob(run: RunDirectory): Promise<unknown> {
  const model = modelFromSource(await run.modelSource());
  const { kind } = run.record;
  if (kind === "sweep") return planStored((await import("./sweep/job.js")).sweepStudy, run, model);
  if (kind === "sensitivity") return planStored((await import("./sensitivity/job.js")).sensitivityStudy, run, model);
  throw new InputError(`${run.path} holds a job of the unknown kind ${kind}.`, "Use the episweep that began it.");
}

/** Plans a run directory's job for the time of `use`. */
export async function withStoredJob<T>(run: RunDirectory, use: (job: Job) => Promise<T>): Promise<T> {
  const job = (await storedJob(run)) as Job;
  try {
    return await use(job);
  } finally {
    job.close?.();
  }
}

/** Goes on with a run directory, and says which kind of result it has. */
export async function resumeRun(path: string, options: AdvanceOptions): Promise<Outcome<JobResult> & { kind: string }> {
  const began = performance.now();
  const run = await RunDirectory.open(path);
  checkRunOptions({ ...options, out: path });
  return { kind: run.record.kind, ...(await withStoredJob(run, (job) => advanceRun(run, job, options, began))) };
}

export interface ResumeOptions extends WatchOptions, ShareOptions {}
