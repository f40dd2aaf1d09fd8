import { blockAt, type Layout } from "../pool/blocks.js";
import { type PortableTask, portable, startTask, type Task } from "../pool/task.js";
import { type Chunk, type FormatName, loadFormat } from "./format.js";
import type { BlockRequest, BlockResult, Job } from "./job.js";
import type { Field } from "./rows.js";

interface Setup {
  inner: PortableTask;
  layout: Layout;
  fields: readonly Field[];
  format: FormatName | undefined;
  keepRows: boolean;
}

export interface EncodedBlock<Digest> extends BlockResult<Digest> {
  chunk?: Chunk;
}

export async function prepare<Digest>({ inner, layout, fields, format, keepRows }: Setup) {
  const work = (await startTask(inner)) as (block: BlockRequest) => BlockResult<Digest>;
  const withRows = keepRows || format !== undefined;
  const encode = format && (await loadFormat(format)).encoder(fields);
  return async (index: number): Promise<EncodedBlock<Digest>> => {
    // No other call may run between the work and the encoding of its rows, whose arrays it would use again.
    const { digest, rows } = work({ ...blockAt(layout, index), withRows, keepsRows: keepRows });
    return { digest, rows: keepRows ? rows : undefined, chunk: rows && encode?.(rows) };
  };
}

/** Computes a job's blocks. Rows leave the thread only as asked: encoded in `format`, and as columns with `keepRows`. */
export function blockTask<S, Digest>(
  { task, layout, fields }: Pick<Job<S, Digest>, "task" | "layout" | "fields">,
  format: FormatName | undefined,
  keepRows: boolean,
): Task<Setup, number, EncodedBlock<Digest>> {
  return {
    module: "store/block-task.js",
    prepare: (setup) => prepare({ ...setup, inner: task }),
    setup: { inner: portable(task), layout, fields, format, keepRows },
  };
}
