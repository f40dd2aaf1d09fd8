import { join } from "node:path";
import { countText } from "../../common/count-text.js";
import { typedPath } from "../../store/shell.js";
import type { RunStatus } from "../../studies/status.js";
import { counted, percentText } from "./terminal.js";

/** How far a run directory has come, and the command for the next step. */
export function statusText(directory: string, { points, done, complete, parts, jobs }: RunStatus): string {
  const path = typedPath(directory);
  if (complete) {
    return [
      `Complete: ${counted(points, "point")} in ${counted(parts.total, "part")}.`,
      `  Its summary:  episweep resume ${path}`,
      `  As one file:  episweep export ${path} --out results.parquet`,
    ].join("\n");
  }
  if (jobs) {
    return [
      `Submitted job array ${jobs.array} with ${counted(jobs.tasks, "task")}, and job ${jobs.summary} to write the summary.`,
      `  Watch the queue:   squeue -j ${jobs.array},${jobs.summary}`,
      `  Watch the points:  episweep status ${path}`,
      `  Cancel:            scancel ${jobs.array} ${jobs.summary}`,
      `  Logs are in ${join(directory, "slurm")}`,
    ].join("\n");
  }
  return [
    `Incomplete: ${countText(done)} of ${counted(points, "point")} are done (${percentText(done, points)}).`,
    ...(parts.damaged > 0 ? [`  Damaged, and to be computed again: ${counted(parts.damaged, "part")}.`] : []),
    `  Unless other shards or tasks are at work, go on with: episweep resume ${path}`,
  ].join("\n");
}
