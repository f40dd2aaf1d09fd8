import type { StatusName } from "../../kernel/status.js";
import type { Model } from "../../model/model.js";
import { type Table, textsOf } from "../../store/rows.js";
import { SharedRun } from "../../studies/run/shared-run.js";
import { splitOptions } from "../../studies/run/study.js";
import type { RunStatus } from "../../studies/status.js";
import type { SweepSummary } from "../../studies/sweep/summary.js";
import type { SweepBatch, SweepOptions, SweepRun } from "../../studies/sweep.js";
import { streamReportedSweep } from "./sweep.js";

function batchOf({ fields, columns, count }: Table, start: number): SweepBatch {
  const [numbers, words] = ["number", "text"].map((type) =>
    [...fields.keys()].filter((at) => fields[at].type === type),
  );
  const { status = [], ...text } = Object.fromEntries(
    words.map((at) => [fields[at].name, textsOf(fields[at], columns[at], "")]),
  );
  const named = numbers.map((at) => [fields[at].name, columns[at]]);
  return { start, count, columns: Object.fromEntries(named), text, status: status as StatusName[] };
}

/** The library's sweep, with its report written before the last batch ends and before the summary comes. */
export function reportedSweepRun(
  model: Model,
  options: SweepOptions,
  report: string,
): SweepRun<SweepSummary | RunStatus> {
  const [job, how] = splitOptions(options);
  const run = new SharedRun((withRows) => streamReportedSweep(model, job, { ...how, report }, withRows));
  return {
    async *[Symbol.asyncIterator]() {
      let start = 0;
      for await (const table of run.batches()) {
        yield batchOf(table, start);
        start += table.count;
      }
    },
    summary: () => run.result().then(({ result, status }) => (result ? result.summary : status)),
  };
}
