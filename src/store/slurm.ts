import { execFile } from "node:child_process";
import { mkdir } from "node:fs/promises";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { RunError } from "../common/errors.js";
import { packagePath } from "../common/package.js";
import type { RunDirectory } from "./directory.js";
import { errorCode, writeFailure, writeWhole } from "./files.js";
import { shellWord } from "./shell.js";

/** The ids of the job array, and of the job that writes the summary after it. */
export interface SlurmJobs {
  array: string;
  summary: string;
  /** Tasks in the array. */
  tasks: number;
}

const TASK_LOG = "slurm/%A_%a.log";
const SUMMARY_LOG = "slurm/%j_summary.log";

/** Rising numbers as Slurm lists them: 1-3,7. */
function ranges(numbers: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const number of numbers) {
    const last = runs.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else runs.push([number, number]);
  }
  return runs.map(([from, to]) => (from === to ? from : `${from}-${to}`)).join(",");
}

/**
 * Only numbers and quoted paths enter a script. `exec` lets Slurm's signals reach episweep, and a requeued task finds
 * its finished parts. The job starts in the run directory, so that no path of the user's stands in a directive.
 */
function script(root: string, directives: readonly string[], flags: string): string {
  const resume = [process.execPath, packagePath("dist/cli/main.js"), "resume", root].map(shellWord).join(" ");
  const lines = [...directives, "--nodes=1", "--requeue", "--open-mode=append"].map((line) => `#SBATCH ${line}`);
  return ["#!/bin/sh", ...lines, `exec ${resume} ${flags}`, ""].join("\n");
}

/** Slurm reads the whole path of a log as a pattern, the working folder too. A backslash in it turns patterns off. */
function logOption(root: string, pattern: string): string {
  return `--output=${root.includes("\\") ? root.replaceAll("\\", "\\\\") : root.replaceAll("%", "%%")}/${pattern}`;
}

async function sbatch(root: string, words: readonly string[]): Promise<string> {
  const { stdout } = await promisify(execFile)("sbatch", ["--parsable", ...words], { cwd: root });
  // Sites add notices of their own, and a federation adds ";cluster".
  const id = /^(?:Submitted batch job )?(\d+)(?:;\S*)?\s*$/m.exec(stdout)?.[1];
  if (!id) throw new Error(`it gave no job id, but: ${stdout}`);
  return id;
}

function refusal(error: unknown): string {
  return ((error as { stderr?: string }).stderr || (error as Error).message).trim();
}

/** Submits these shards, out of `shardCount`, as a job array. `options` are further words for sbatch. */
export async function submit(
  run: RunDirectory,
  shards: readonly number[],
  shardCount: number,
  options: readonly string[],
): Promise<SlurmJobs> {
  const root = resolve(run.path);
  const [arrayScript, summaryScript] = ["array.sh", "summary.sh"].map((name) => resolve(root, "slurm", name));
  const array = `--array=${ranges(shards)}`;
  await mkdir(resolve(root, "slurm"), { recursive: true }).catch((e) => Promise.reject(writeFailure(root, e)));
  const task = ["--job-name=episweep", array, `--output=${TASK_LOG}`];
  await writeWhole(arrayScript, run.draftFolder, script(root, task, `--shard "$SLURM_ARRAY_TASK_ID/${shardCount}"`));
  const last = ["--job-name=episweep-summary", `--output=${SUMMARY_LOG}`];
  await writeWhole(summaryScript, run.draftFolder, script(root, last, "--summary-only"));

  // Each job must run once for each of its shards, whatever the user's options say.
  const arrayId = await sbatch(root, [logOption(root, TASK_LOG), ...options, array, arrayScript]).catch((error) => {
    if (errorCode(error) !== "ENOENT") throw new RunError(`sbatch refused the job array: ${refusal(error)}`);
    const byHand = ["sbatch", ...options, "slurm/array.sh"].map(shellWord).join(" ");
    throw new RunError(
      `sbatch was not found, so nothing was submitted. The script is ${arrayScript}\n` +
        `  Where Slurm is installed, submit it with: cd ${shellWord(root)} && ${byHand}`,
    );
  });
  const after = `--dependency=afterany:${arrayId}`;
  const summaryId = await sbatch(root, [logOption(root, SUMMARY_LOG), ...options, after, summaryScript]).catch(
    (error) => {
      throw new RunError(`Job array ${arrayId} is submitted, but sbatch refused its summary job: ${refusal(error)}`);
    },
  );
  return { array: arrayId, summary: summaryId, tasks: shards.length };
}
