import { dirname, join } from "node:path";
import { countText } from "../common/count-text.js";
import { InputError } from "../common/errors.js";
import { snapshot } from "../common/snapshot.js";
import { blockCount } from "../pool/blocks.js";
import { runInOrder } from "../pool/pool.js";
import { RunDirectory } from "../store/directory.js";
import type { FormatName } from "../store/format.js";
import { formatOf, Output, writeTable } from "../store/output.js";
import type { Table } from "../store/rows.js";
import { typedPath } from "../store/shell.js";
import { isSameFile } from "./run/inputs.js";
import { CELL_COST } from "./run/stream.js";
import { checkOptionNames, checkRunOptions, WATCH_OPTIONS, type WatchOptions } from "./run/study.js";
import { type RunStatus, statusOf } from "./status.js";

export interface ExportOptions extends WatchOptions {
  /** A .csv, .parquet or .arrow file, or `-` for CSV on standard output. */
  out: string;
  /** Writes the rows that are there, also where the run is incomplete. */
  partial?: boolean;
}

async function* readBlocks(run: RunDirectory, wanted: number[], format: FormatName | undefined, options: WatchOptions) {
  const { readTask } = await import("../store/read-task.js");
  const { blocksPerPart, blockSize, fields } = run.record;
  const blocks = blockCount(run.layout);
  const count = wanted.reduce((sum, part) => sum + Math.min(blocksPerPart, blocks - part * blocksPerPart), 0);
  const task = readTask({ parts: run.parts, wanted, blocksPerPart, fields, format });
  const total = run.pointsIn(wanted);
  let done = 0;
  options.onProgress?.({ done, total });
  for await (const block of runInOrder(task, { count, cost: 2 * CELL_COST * blockSize * fields.length }, options)) {
    yield block;
    options.onProgress?.({ done: Math.round((total * ++done) / count), total });
  }
}

/** The rows of a complete run, block by block and in order. */
export async function* storedRows(run: RunDirectory, { workers, signal }: WatchOptions): AsyncGenerator<Table> {
  for await (const { rows } of readBlocks(run, run.allParts(), undefined, { workers, signal })) {
    if (rows) yield { ...rows, fields: run.record.fields };
  }
}

async function exportRows(run: RunDirectory, parts: number[], options: ExportOptions): Promise<void> {
  const output = await Output.open(options.out, run.record.fields, await run.metadata());
  try {
    for await (const { chunk } of readBlocks(run, parts, formatOf(options.out), options)) {
      if (chunk) await output.write(chunk);
    }
    await output.commit();
  } finally {
    await output.discard();
  }
}

async function exportResult(run: RunDirectory, { out, signal }: ExportOptions): Promise<void> {
  const [{ withStoredJob }, { collectRun }] = await Promise.all([import("./resume.js"), import("./run/parts.js")]);
  const { table } = await withStoredJob(run, (job) => collectRun(run, job, performance.now(), signal));
  if (table) await writeTable(out, table, await run.metadata());
}

/** A file among the parts would be read as more rows of the data set. */
async function protectRun({ path }: RunDirectory, out: string): Promise<void> {
  for (const folder of out === "-" ? [] : ["parts", "inputs"].map((name) => join(path, name))) {
    if (!(await isSameFile(dirname(out), folder))) continue;
    throw new InputError(`Cannot write ${out}: the folder ${folder} belongs to the run.`, "Choose another.");
  }
}

/** Writes a run directory as one file, with the bytes that the job would have written there itself. */
export async function exportRun(directory: string, given: ExportOptions): Promise<RunStatus> {
  const options = snapshot(given);
  checkOptionNames(options, ["out", "partial", ...WATCH_OPTIONS]);
  formatOf(options.out);
  checkRunOptions(options);
  const run = await RunDirectory.open(directory);
  await protectRun(run, options.out);
  const found = await run.survey(run.allParts(), options.signal);
  const status = statusOf(run, found);
  const { writesResult } = run.record;
  if (!status.complete && (!options.partial || writesResult)) {
    const damage = found.damaged.length > 0 ? `, and damaged parts were found (${found.damaged.length})` : "";
    throw new InputError(
      `The run in ${directory} is incomplete: ${countText(status.done)} of ${countText(status.points)} points are done${damage}.`,
      `${writesResult ? "Finish it" : "Add --partial for the rows so far, or finish it"} with: episweep resume ${typedPath(directory)}`,
    );
  }
  await (writesResult ? exportResult(run, options) : exportRows(run, found.whole, options));
  return status;
}
