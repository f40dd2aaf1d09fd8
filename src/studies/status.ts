import { RunDirectory } from "../store/directory.js";
import type { PartState } from "../store/part.js";
import type { SlurmJobs } from "../store/slurm.js";

/** How far a run directory has come. */
export interface RunStatus {
  points: number;
  done: number;
  complete: boolean;
  /** Damaged parts count as not done, and `resume` computes them again. */
  parts: { total: number; done: number; damaged: number };
  /** Where the work has just been submitted to Slurm. */
  jobs?: SlurmJobs;
}

export function statusOf(
  run: RunDirectory,
  { whole, damaged }: Omit<Record<PartState, number[]>, "missing">,
): RunStatus {
  return {
    points: run.record.points,
    done: run.pointsIn(whole),
    complete: whole.length === run.partCount,
    parts: { total: run.partCount, done: whole.length, damaged: damaged.length },
  };
}

/** Checks every part of a run directory, and says how much is done. */
export async function status(directory: string, { signal }: { signal?: AbortSignal } = {}): Promise<RunStatus> {
  const run = await RunDirectory.open(directory);
  return statusOf(run, await run.survey(run.allParts(), signal));
}
