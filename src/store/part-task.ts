import { blockCount } from "../pool/blocks.js";
import type { Task } from "../pool/task.js";
import { type blockTask, prepare as prepareBlocks } from "./block-task.js";
import { Draft, writeFailure } from "./files.js";
import { loadFormat, type Metadata } from "./format.js";
import { checkPart, type PartFolder, partPath, writePart } from "./part.js";

type BlockTask = ReturnType<typeof blockTask>;

interface Setup {
  blocks: BlockTask["setup"];
  blocksPerPart: number;
  parts: PartFolder;
  /** The numbers of the parts to compute. */
  wanted: readonly number[];
  drafts: { folder: string; tag: string };
  metadata: Metadata;
}

export async function prepare(setup: Setup, prepareInner: BlockTask["prepare"] = prepareBlocks) {
  const { blocks, blocksPerPart, parts, wanted, drafts, metadata } = setup;
  const compute = await prepareInner(blocks);
  const { frame } = await loadFormat("parquet");

  async function* blocksOf(part: number) {
    const end = Math.min(blockCount(blocks.layout), (part + 1) * blocksPerPart);
    for (let index = part * blocksPerPart; index < end; index++) yield compute(index);
  }

  async function write(part: number): Promise<void> {
    const path = partPath(parts, part);
    const draft = await Draft.open(path, drafts.folder, drafts.tag).catch((e) => Promise.reject(writeFailure(path, e)));
    try {
      await writePart(parts, part, blocksOf(part), frame(blocks.fields, metadata), draft);
    } finally {
      await draft.discard();
    }
  }

  return async (index: number): Promise<number> => {
    const part = wanted[index];
    // Another process may do the same part at any time, and clears away our draft of it when it has.
    const isDone = async () => (await checkPart(parts, part)) === "whole";
    try {
      if (!(await isDone())) await write(part);
    } catch (error) {
      if (!(await isDone())) throw error;
    }
    return part;
  };
}

/** Computes parts and writes them from the thread that made them. Its result is the part's number. */
export function partTask(blocks: BlockTask, setup: Omit<Setup, "blocks">): Task<Setup, number, number> {
  return {
    module: "store/part-task.js",
    prepare: (given) => prepare(given, blocks.prepare),
    setup: { ...setup, blocks: blocks.setup },
  };
}
