import { open } from "node:fs/promises";
import { type FileMetaData, parquetMetadataAsync } from "hyparquet";
import type { Task } from "../pool/task.js";
import { readRange } from "./files.js";
import { type Chunk, type FormatName, loadFormat } from "./format.js";
import { readGroup } from "./parquet-read.js";
import { type PartFolder, partPath } from "./part.js";
import type { Field, Rows } from "./rows.js";

interface Setup {
  parts: PartFolder;
  /** The numbers of the parts to read. All but the last hold `blocksPerPart` blocks. */
  wanted: readonly number[];
  blocksPerPart: number;
  fields: readonly Field[];
  /** Gives the rows encoded, in place of columns. */
  format: FormatName | undefined;
}

export async function prepare({ parts, wanted, blocksPerPart, fields, format }: Setup) {
  const encode = format && (await loadFormat(format)).encoder(fields);
  let last: { part: number; metadata: FileMetaData } | undefined;
  return async (index: number): Promise<{ rows?: Rows; chunk?: Chunk }> => {
    const part = wanted[Math.floor(index / blocksPerPart)];
    const handle = await open(partPath(parts, part));
    try {
      const { size } = await handle.stat();
      const slice = async (from: number, to = size) => (await readRange(handle, from, to)).buffer as ArrayBuffer;
      const file = { byteLength: size, slice };
      const metadata = last?.part === part ? last.metadata : await parquetMetadataAsync(file);
      last = { part, metadata };
      const rows = await readGroup(file, metadata, index % blocksPerPart, fields);
      return encode ? { chunk: encode(rows) } : { rows };
    } finally {
      await handle.close();
    }
  };
}

/** Reads a run directory's blocks back, as they were made. */
export function readTask(setup: Setup): Task<Setup, number, { rows?: Rows; chunk?: Chunk }> {
  return { module: "store/read-task.js", prepare, setup };
}
