import { readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { countText } from "../../common/count-text.js";
import { InputError } from "../../common/errors.js";
import { modelFromSource } from "../../model/load.js";
import { RunDirectory } from "../../store/directory.js";
import { typedPath } from "../../store/shell.js";
import { storedRows } from "../../studies/export.js";
import { withStoredJob } from "../../studies/resume.js";
import { collectRun } from "../../studies/run/parts.js";
import { checkOptionNames, checkRunOptions, WATCH_OPTIONS, type WatchOptions } from "../../studies/run/study.js";
import type { SensitivityResult } from "../../studies/sensitivity/types.js";
import { statusOf } from "../../studies/status.js";
import type { SweepResult } from "../../studies/sweep/summary.js";
import type { SweepSetup } from "../../studies/sweep/task.js";
import { keptRows } from "../html/sweep/kept-rows.js";
import type { ReportOptions } from "../report-file.js";
import { checkReportPath, noReportYet } from "../report-file.js";
import { writeReport } from "./reported.js";

/** The time that the run took, where its summary says so. Reading it again takes far less. */
async function secondsOf({ path }: RunDirectory): Promise<number | undefined> {
  const text = await readFile(join(path, "summary.json"), "utf8").catch(() => "");
  return Number(/"seconds": ([\d.e+-]+)/.exec(text)?.[1]) || undefined;
}

async function reportRun(run: RunDirectory, report: string, watch: WatchOptions): Promise<void> {
  const { kind, options, table, points, units } = run.record;
  const model = modelFromSource(await run.modelSource());
  const given = { ...options, table: table?.name, report };
  const seconds = await secondsOf(run);
  await withStoredJob(run, async (job) => {
    const result = await collectRun(run, job, performance.now(), watch.signal);
    const summary = { ...result.summary, ...(seconds && { seconds }) };
    if (kind === "sensitivity") return writeReport(kind, summary as SensitivityResult, model, given);
    const rows = keptRows(job.task.setup as SweepSetup);
    let done = 0;
    for await (const block of storedRows(run, watch)) {
      rows.add(block);
      done += block.count;
      watch.onProgress?.({ done: done * (points / units), total: points });
    }
    return writeReport("sweep", { ...({ ...result, summary } as SweepResult), ...rows.finish() }, model, given);
  });
}

/**
 * Writes the report of a complete run directory from its stored results, and gives the file's path. Default:
 * report.html in the directory.
 */
export async function report(directory: string, options: WatchOptions & ReportOptions = {}): Promise<string> {
  checkOptionNames(options, ["report", ...WATCH_OPTIONS]);
  checkRunOptions(options);
  const { report: given, ...watch } = options;
  const run = await RunDirectory.open(directory);
  const path = given ?? join(directory, "report.html");
  await checkReportPath(path);
  const { complete, done, points } = statusOf(run, await run.survey(run.allParts(), watch.signal));
  if (!complete) {
    throw new InputError(
      `The run in ${directory} is incomplete: ${countText(done)} of ${countText(points)} points are done.`,
      `Finish it with: episweep resume ${typedPath(directory)}`,
    );
  }
  await reportRun(run, path, watch);
  return resolve(path);
}

/** Does some work on a run directory, and then writes its report if one is asked for and the run is complete. */
export async function thenReport<Result>(
  directory: string,
  { report: path, ...watch }: WatchOptions & ReportOptions,
  work: () => Promise<Result>,
  isComplete: (result: Result) => boolean,
): Promise<Result> {
  await checkReportPath(path);
  const result = await work();
  if (path === undefined) return result;
  const { workers, signal, onProgress, onWarning } = watch;
  if (isComplete(result)) await reportRun(await RunDirectory.open(directory), path, { workers, signal, onProgress });
  else onWarning?.(noReportYet(directory));
  return result;
}
