import type { SolverSettings } from "../engine/types.js";
import type { Block, Layout } from "../pool/blocks.js";
import type { Task } from "../pool/task.js";
import type { Field, Rows, Table } from "./rows.js";

export interface BlockRequest extends Block {
  /** False where nobody reads the rows, so that they need not be made. */
  withRows: boolean;
  /** True where the rows outlive the next call. Otherwise their arrays may be used again. */
  keepsRows: boolean;
}

export interface BlockResult<Digest> {
  /** All that the result needs of this block: small, and made of JSON values, any numbers and typed arrays. */
  digest: Digest;
  /** Where asked for: at least one row, with the job's `fields`. */
  rows?: Rows;
}

export interface JobResult {
  /** What `--json` prints, and summary.json holds. */
  summary: object;
  /** With `writesResult`: what `--out FILE` and `export` write. */
  table?: Table;
}

/** Builds a result from the digests of all blocks, which it is given in order. */
export interface Collector<Digest, Result> {
  add(digest: Digest): void;
  /** `warnings` are the job's as it was first planned, which a resumed run must repeat. */
  finish(seconds: number, warnings: readonly string[]): Result;
}

/**
 * Work in blocks that do not depend on each other, so that they can be spread over threads, interruptions, shards and
 * clusters alike. A block is a run of units: rows of a sweep, or base samples of a Sobol analysis.
 */
export interface Job<Setup = never, Digest = unknown, Result extends JobResult = JobResult> {
  /** Its work must be synchronous. */
  task: Task<Setup, BlockRequest, BlockResult<Digest>>;
  /** In units, from `planBlocks`. A run directory keeps the block size with which it began. */
  layout: Layout;
  /** Estimated nanoseconds for a unit. */
  unitCost: number;
  /** Evaluations of the model in a unit, for progress and `status`. */
  pointsPerUnit: number;
  fields: readonly Field[];
  /** True where a file gets the result's table. The rows then go only to the parts of a run directory. */
  writesResult?: boolean;
  /** The plan's, which a run directory keeps. */
  settings: SolverSettings | undefined;
  warnings: readonly string[];
  collector(): Collector<Digest, Result>;
  /** Lets go of what planning opened. */
  close?(): void;
}
