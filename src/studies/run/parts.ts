import { RunError } from "../../common/errors.js";
import { VERSION } from "../../common/package.js";
import type { Model } from "../../model/model.js";
import { runInOrder } from "../../pool/pool.js";
import { blockTask } from "../../store/block-task.js";
import { kernelFolderOf, type RunDirectory } from "../../store/directory.js";
import { randomTag } from "../../store/files.js";
import type { Job, JobResult } from "../../store/job.js";
import { toJson } from "../../store/json.js";
import { readDigests } from "../../store/part.js";
import { partTask } from "../../store/part-task.js";
import { splitWords } from "../../store/shell.js";
import { submit } from "../../store/slurm.js";
import { statusOf } from "../status.js";
import { CELL_COST, type Outcome, secondsSince } from "./stream.js";
import { type JobOptions, parseShard, type RunOptions, type Study } from "./study.js";

export interface AdvanceOptions extends RunOptions {
  /** Computes nothing: writes the summary if every part is there. */
  summaryOnly?: boolean;
}

/** Estimated nanoseconds to compute and encode a block. */
export function blockCost<Setup, Digest>({ layout, unitCost, fields }: Job<Setup, Digest>): number {
  return layout.blockSize * (unitCost + CELL_COST * fields.length);
}

/** Plans a run directory's job again, with the solver settings and the blocks with which it began. */
export async function planStored<Options extends JobOptions, Setup, Digest, Result extends JobResult>(
  study: Study<Options, Setup, Digest, Result>,
  run: RunDirectory,
  model: Model,
): Promise<Job<Setup, Digest, Result>> {
  const { options, settings, table, units, fields } = run.record;
  const stored = { ...options, ...settings, ...(table && { table: await run.checkedInput(table) }) };
  const job = await study.plan(model, stored as Options, kernelFolderOf(run.path));
  const names = (of: typeof fields) => toJson(of.map(({ name }) => name));
  if (job.layout.count !== units || names(job.fields) !== names(fields)) {
    job.close?.();
    throw new RunError(`The job in ${run.path} no longer has the rows that run.json describes, so it cannot go on.`);
  }
  return { ...job, layout: run.layout, warnings: run.record.warnings };
}

/** Parts are dealt round like cards, so that each shard gets its share of any slow region. */
function shardOf(part: number, shardCount: number): number {
  return (part % shardCount) + 1;
}

async function computeParts<Setup, Digest>(
  run: RunDirectory,
  job: Job<Setup, Digest>,
  wanted: readonly number[],
  whole: number[],
  options: RunOptions,
): Promise<void> {
  const { blocksPerPart } = run.record;
  const drafts = { folder: run.draftFolder, tag: randomTag() };
  const setup = { blocksPerPart, parts: run.parts, wanted, drafts, metadata: await run.metadata() };
  const task = partTask(blockTask(job, "parquet", false), setup);
  let done = run.pointsIn(whole);
  const total = done + run.pointsIn(wanted);
  options.onProgress?.({ done, total });
  try {
    for await (const part of runInOrder(
      task,
      { count: wanted.length, cost: blockCost(job) * blocksPerPart },
      options,
    )) {
      whole.push(part);
      done += run.pointsIn([part]);
      options.onProgress?.({ done, total });
    }
  } finally {
    await run.clearDrafts(whole, drafts.tag);
  }
}

/** The result of a complete run, from the digests in its parts. */
export async function collectRun<Setup, Digest, Result extends JobResult>(
  run: RunDirectory,
  job: Job<Setup, Digest, Result>,
  began: number,
  signal?: AbortSignal,
): Promise<Result> {
  const collector = job.collector();
  for (const part of run.allParts()) {
    signal?.throwIfAborted();
    for (const digest of await readDigests<Digest>(run.parts, part)) collector.add(digest);
  }
  return collector.finish(secondsSince(began), job.warnings);
}

/** Does, or submits, the parts that are missing. Whoever finds the run complete writes its summary. */
export async function advanceRun<Setup, Digest, Result extends JobResult>(
  run: RunDirectory,
  job: Job<Setup, Digest, Result>,
  options: AdvanceOptions,
  began: number,
): Promise<Outcome<Result>> {
  const { slurm, sbatch = [], signal, onWarning, summaryOnly } = options;
  for (const warning of job.warnings) onWarning?.(warning);
  const shard = parseShard(options.shard ?? "1/1");
  const isMine = (part: number) => shardOf(part, shard.count) === shard.index;
  const { whole, missing, damaged } = await run.survey(run.allParts().filter(isMine), signal);
  const wanted = [...missing, ...damaged].sort((a, b) => a - b);
  if (wanted.length > 0) {
    if (summaryOnly) return { status: statusOf(run, { whole, damaged }) };
    if (damaged.length > 0) onWarning?.(`Damaged parts in ${run.path} are computed again: ${damaged.length} of them.`);
    if (run.record.version !== VERSION) {
      onWarning?.(`This run began under episweep ${run.record.version}; new rows may differ in their last digits.`);
    }
    await run.reopen();
    if (slurm !== undefined) {
      const shards = [...new Set(wanted.map((part) => shardOf(part, slurm)))].sort((a, b) => a - b);
      const jobs = await submit(run, shards, slurm, [sbatch].flat().map(String).flatMap(splitWords));
      return { status: { ...statusOf(run, { whole, damaged }), jobs } };
    }
    await computeParts(run, job, wanted, whole, options);
  }
  // Other shards' parts are read through only when all are there: else each shard would read the whole run.
  const others = (await run.presentParts()).filter((part) => !isMine(part));
  const found =
    whole.length + others.length < run.partCount ? { whole: others, damaged: [] } : await run.survey(others, signal);
  const status = statusOf(run, { whole: [...whole, ...found.whole], damaged: found.damaged });
  if (!status.complete) return { status };
  const result = await collectRun(run, job, began, signal);
  await run.writeSummary(result.summary);
  await run.clearDrafts(run.allParts());
  return { result };
}
