import type { Model } from "../../model/model.js";
import type { Table } from "../../store/rows.js";
import { type Outcome, streamStudy } from "../../studies/run/stream.js";
import type { RunOptions } from "../../studies/run/study.js";
import { type SweepJobOptions, sweepStudy } from "../../studies/sweep/job.js";
import type { SweepResult } from "../../studies/sweep/summary.js";
import type { KeptRows } from "../html/sweep/kept-rows.js";
import type { ReportOptions } from "../report-file.js";
import { checkReportPath, noReportYet } from "../report-file.js";
import { writeReport } from "./reported.js";

/** A sweep whose rows pass through its report. With `withRows` they are also given. */
export async function* streamReportedSweep(
  model: Model,
  job: SweepJobOptions,
  { report, ...options }: RunOptions & ReportOptions,
  withRows: boolean,
): AsyncGenerator<Table, Outcome<SweepResult>> {
  if (report === undefined) return yield* streamStudy(sweepStudy, model, job, options, withRows);
  await checkReportPath(report, options.out);
  const { keptRows } = await import("../html/sweep/kept-rows.js");
  let rows: KeptRows | undefined;
  const plan: typeof sweepStudy.plan = async (...given) => {
    const planned = await sweepStudy.plan(...given);
    rows = keptRows(planned.task.setup);
    return planned;
  };
  const stream = streamStudy({ ...sweepStudy, plan }, model, job, options, true);
  try {
    for (let step = await stream.next(); ; step = await stream.next()) {
      if (step.done) {
        const { result } = step.value;
        if (result && rows) await writeReport("sweep", { ...result, ...rows.finish() }, model, { ...job, report });
        else options.onWarning?.(noReportYet(String(options.out)));
        return step.value;
      }
      rows?.add(step.value);
      if (withRows) yield step.value;
    }
  } finally {
    await (stream as AsyncGenerator).return(undefined);
  }
}

export async function runReportedSweep(
  model: Model,
  job: SweepJobOptions,
  options: RunOptions & ReportOptions,
): Promise<Outcome<SweepResult>> {
  return (await streamReportedSweep(model, job, options, false).next()).value as Outcome<SweepResult>;
}
