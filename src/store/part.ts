import { createHash } from "node:crypto";
import { type FileHandle, open } from "node:fs/promises";
import { join } from "node:path";
import { errorCode, hashRange, readRange, type Sink } from "./files.js";
import type { Chunk, Frame } from "./format.js";
import { fromJson, toJson } from "./json.js";

/*
 * A part is a Parquet file with one row group for each block. Between its last row group and its footer, where
 * Parquet readers do not look, stand the blocks' digests as JSON, their length in 4 bytes, and a seal: the SHA-256 of
 * the job, the part's number and every other byte of the file.
 */
const SEAL_BYTES = 32;
const LENGTH_BYTES = 4;
/** The footer's length and "PAR1". */
const TRAILER_BYTES = 8;

/** Where a job's parts are, and which job they must be of. */
export interface PartFolder {
  folder: string;
  jobId: string;
}

export function partName(part: number): string {
  return `part-${String(part).padStart(5, "0")}.parquet`;
}

export function partPath({ folder }: PartFolder, part: number): string {
  return join(folder, partName(part));
}

function newSeal({ jobId }: PartFolder, part: number) {
  return createHash("sha256").update(`${jobId}:${part}:`);
}

export async function writePart(
  parts: PartFolder,
  part: number,
  blocks: AsyncIterable<{ digest: unknown; chunk?: Chunk }>,
  frame: Frame,
  sink: Sink,
): Promise<void> {
  const seal = newSeal(parts, part);
  let offset = 0;
  const write = (bytes: Uint8Array) => {
    seal.update(bytes);
    offset += bytes.length;
    return sink.write(bytes);
  };
  await write(frame.head);
  const digests: string[] = [];
  for await (const { digest, chunk } of blocks) {
    digests.push(toJson(digest));
    if (!chunk) continue;
    frame.place(chunk, offset);
    await write(chunk.bytes);
  }
  const text = Buffer.from(`[${digests.join(",")}]`);
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(text.length);
  await write(Buffer.concat([text, length]));
  const tail = frame.tail();
  await sink.write(Buffer.concat([seal.update(tail).digest(), tail]));
  await sink.commit();
}

async function withSeal<T>(path: string, use: (file: FileHandle, sealAt: number, size: number) => Promise<T>) {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const footer = size < TRAILER_BYTES ? 0 : (await readRange(file, size - TRAILER_BYTES, size)).readUInt32LE();
    return await use(file, size - TRAILER_BYTES - footer - SEAL_BYTES, size);
  } finally {
    await file.close();
  }
}

export type PartState = "whole" | "missing" | "damaged";

/** Reads all of a part, to see that it is this job's and that not a byte has changed. */
export async function checkPart(parts: PartFolder, part: number): Promise<PartState> {
  try {
    return await withSeal(partPath(parts, part), async (file, sealAt, size) => {
      if (sealAt < 0) return "damaged";
      const seal = newSeal(parts, part);
      await hashRange(seal, file, 0, sealAt);
      await hashRange(seal, file, sealAt + SEAL_BYTES, size);
      return seal.digest().equals(await readRange(file, sealAt, sealAt + SEAL_BYTES)) ? "whole" : "damaged";
    });
  } catch (error) {
    if (errorCode(error) === "ENOENT") return "missing";
    if (errorCode(error) === "EIO") return "damaged";
    throw error;
  }
}

/** The digests of a whole part's blocks. */
export function readDigests<Digest>(parts: PartFolder, part: number): Promise<Digest[]> {
  return withSeal(partPath(parts, part), async (file, sealAt) => {
    const end = sealAt - LENGTH_BYTES;
    const length = (await readRange(file, end, sealAt)).readUInt32LE();
    return fromJson<Digest[]>((await readRange(file, end - length, end)).toString());
  });
}
