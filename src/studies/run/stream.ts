import type { Model } from "../../model/model.js";
import { blockAt, blockCount } from "../../pool/blocks.js";
import { runInOrder } from "../../pool/pool.js";
import { blockTask } from "../../store/block-task.js";
import type { Job, JobResult } from "../../store/job.js";
import { fileMetadata } from "../../store/metadata.js";
import { formatOf, isDirectoryTarget, Output, writeTable } from "../../store/output.js";
import { givenOptions } from "../../store/record.js";
import type { Table } from "../../store/rows.js";
import type { RunStatus } from "../status.js";
import { protectInputs } from "./inputs.js";
import { checkRunOptions, type JobOptions, type RunOptions, type Study } from "./study.js";

/** A result; or, after one shard or a submission to Slurm, how far the run directory has come. */
export type Outcome<Result> = { result: Result; status?: undefined } | { result?: undefined; status: RunStatus };

/** Estimated nanoseconds to encode one cell. */
export const CELL_COST = 30;

export function secondsSince(began: number): number {
  return Math.round(performance.now() - began) / 1000;
}

/** The blocks of a job, in order, into its collector and its file. */
async function* runBlocks<Setup, Digest, Result extends JobResult>(
  job: Job<Setup, Digest, Result>,
  metadata: ReturnType<typeof fileMetadata>,
  options: RunOptions,
  keepRows: boolean,
  began: number,
): AsyncGenerator<Table, Result> {
  const { layout, fields, pointsPerUnit } = job;
  const { out, onProgress } = options;
  const rowsOut = job.writesResult ? undefined : out;
  const task = blockTask(job, rowsOut === undefined ? undefined : formatOf(rowsOut), keepRows);
  const cost = layout.blockSize * (job.unitCost + (rowsOut === undefined ? 0 : CELL_COST * fields.length));
  const total = layout.count * pointsPerUnit;
  const collector = job.collector();
  const output = rowsOut === undefined ? undefined : await Output.open(rowsOut, fields, metadata);
  try {
    onProgress?.({ done: 0, total });
    let index = 0;
    for await (const { digest, rows, chunk } of runInOrder(task, { count: blockCount(layout), cost }, options)) {
      collector.add(digest);
      if (chunk) await output?.write(chunk);
      const { start, count } = blockAt(layout, index++);
      onProgress?.({ done: (start + count) * pointsPerUnit, total });
      if (rows) yield { ...rows, fields };
    }
    await output?.commit();
  } finally {
    await output?.discard();
  }
  const result = collector.finish(secondsSince(began), job.warnings);
  if (out !== undefined && result.table) await writeTable(out, result.table, metadata);
  return result;
}

/** Runs a study to wherever `out` says. With `keepRows` it also gives every block's rows, in order. */
export async function* streamStudy<Options extends JobOptions, Setup, Digest, Result extends JobResult>(
  study: Study<Options, Setup, Digest, Result>,
  model: Model,
  jobOptions: Options,
  options: RunOptions,
  keepRows: boolean,
): AsyncGenerator<Table, Outcome<Result>> {
  const began = performance.now();
  checkRunOptions(options);
  options.signal?.throwIfAborted();
  if (isDirectoryTarget(options.out)) {
    const { startRun } = await import("./start.js");
    const { run, outcome } = await startRun(study, model, jobOptions, options.out, options);
    if (keepRows && outcome.result) yield* (await import("../export.js")).storedRows(run, options);
    return outcome;
  }
  await protectInputs(options.out, model, jobOptions.table);
  const job = await study.plan(model, jobOptions);
  try {
    for (const warning of job.warnings) options.onWarning?.(warning);
    const metadata = fileMetadata(model.source.text, givenOptions(jobOptions));
    return { result: yield* runBlocks(job, metadata, options, keepRows, began) };
  } finally {
    job.close?.();
  }
}

/** Runs a study for its outcome. `onRows` sees every block's rows on the way, in order. */
export async function runStudy<Options extends JobOptions, Setup, Digest, Result extends JobResult>(
  study: Study<Options, Setup, Digest, Result>,
  model: Model,
  jobOptions: Options,
  options: RunOptions,
  onRows?: (rows: Table) => void,
): Promise<Outcome<Result>> {
  const stream: AsyncGenerator<Table, Outcome<Result> | undefined> = streamStudy(
    study,
    model,
    jobOptions,
    options,
    onRows !== undefined,
  );
  try {
    for (;;) {
      const step = await stream.next();
      if (step.done) return step.value as Outcome<Result>;
      onRows?.(step.value);
    }
  } finally {
    await stream.return(undefined);
  }
}
