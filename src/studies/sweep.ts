import type { StatusName } from "../kernel/status.js";
import type { Model } from "../model/model.js";
import { systemOf } from "../model/system.js";
import { type Column, type Field, type Table, textsOf } from "../store/rows.js";
import { SharedRun } from "./run/shared-run.js";
import { type Outcome, streamStudy } from "./run/stream.js";
import { checkOptionNames, type RunOptions, SHARE_OPTIONS, splitOptions, WATCH_OPTIONS } from "./run/study.js";
import type { RunStatus } from "./status.js";
import { type SweepJobOptions, sweepStudy } from "./sweep/job.js";
import type { SweepResult, SweepSummary } from "./sweep/summary.js";

export interface SweepOptions extends SweepJobOptions, RunOptions {}

/** Consecutive rows of a sweep. The arrays are the reader's to keep. */
export interface SweepBatch {
  /** The number of the first row, from 0. */
  start: number;
  count: number;
  /** The inputs and the measures by name, with NaN where a measure failed or is empty. */
  columns: Record<string, Float64Array>;
  /** `regime`, and text carried from a table, with "" where there is none. */
  readonly text: Record<string, string[]>;
  /** Each row's status. Empty with `reduce`, whose rows have the column `failed`. */
  readonly status: StatusName[];
}

/** A sweep, which starts when it is first iterated or asked for its summary. */
export interface SweepRun<Summary = SweepSummary> extends AsyncIterable<SweepBatch> {
  /** Runs to the end by itself where nobody iterates. */
  summary(): Promise<Summary>;
}

const JOB_OPTIONS = ["set", "grid", "sample", "n", "spread", "design", "seed", "table", "measures", "reduce"];
const SOLVER_OPTIONS = ["until", "dt", "solver", "rtol", "precision"];

/** Text is made only for a reader who asks for it, as it costs more than R0 does. */
function batchOf({ fields, columns, count }: Table, start: number): SweepBatch {
  const named = <Cells>(type: Field["type"], cells: (field: Field, column: Column) => Cells) =>
    Object.fromEntries(
      fields.flatMap((field, i) => (field.type === type ? [[field.name, cells(field, columns[i])]] : [])),
    );
  let texts: Record<string, string[]> | undefined;
  const allText = () => (texts ??= named("text", (field, column) => textsOf(field, column, "")));
  return {
    start,
    count,
    columns: named("number", (_, column) => column as Float64Array),
    get text() {
      const { status: _, ...others } = allText();
      return others;
    },
    get status() {
      return (allText().status ?? []) as StatusName[];
    },
  };
}

/** Gives the rows of a sweep where they are wanted, and then its outcome. */
type SweepStream = (
  job: SweepJobOptions,
  how: RunOptions,
  withRows: boolean,
) => AsyncGenerator<Table, Outcome<SweepResult>>;

/** Checks the options at once, and starts nothing until the run is read. */
export function sweep(
  model: Model,
  options: SweepOptions,
  stream: SweepStream = (job, how, withRows) => streamStudy(sweepStudy, model, job, how, withRows),
): SweepRun<SweepSummary | RunStatus> {
  systemOf(model);
  checkOptionNames(options, [...JOB_OPTIONS, ...SOLVER_OPTIONS, "out", ...SHARE_OPTIONS, ...WATCH_OPTIONS]);
  const [job, how] = splitOptions(options);
  const run = new SharedRun((withRows) => stream(job, how, withRows));
  return {
    async *[Symbol.asyncIterator]() {
      let start = 0;
      for await (const table of run.batches()) {
        yield batchOf(table, start);
        start += table.count;
      }
    },
    async summary() {
      const { result, status } = await run.result();
      return result ? result.summary : status;
    },
  };
}
