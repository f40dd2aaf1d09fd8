import { createReadStream } from "node:fs";
import { mkdir, readdir, readFile, rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import { InputError } from "../common/errors.js";
import type { ModelSource } from "../model/model.js";
import { blockCount, type Layout } from "../pool/blocks.js";
import { errorCode, hashFile, reasonOf, writeFailure, writeWhole } from "./files.js";
import type { Metadata } from "./format.js";
import { fromJson, toJson } from "./json.js";
import { fileMetadata } from "./metadata.js";
import { checkPart, type PartFolder, type PartState, partName } from "./part.js";
import { FORMAT_VERSION, type Input, jobIdOf, type RunRecord } from "./record.js";

const RECORD = "run.json";
const SUMMARY = "summary.json";
const KERNELS = "kernels";
/** Files in the making stay out of parts/, where they would trip a reader of the data set. */
const DRAFTS = "drafts";
/** What another process may have made here before it wrote run.json. */
const FORERUNNERS = ["inputs", KERNELS, DRAFTS];

export function kernelFolderOf(path: string): string {
  return resolve(path, KERNELS);
}

function parseRecord(text: string, file: string): RunRecord {
  const damaged = () => new InputError(`${file} is damaged.`, "Restore it, or start again in a new folder.");
  let record: RunRecord;
  try {
    record = fromJson(text);
  } catch {
    throw damaged();
  }
  if (typeof record?.format !== "number") throw damaged();
  if (record.format !== FORMAT_VERSION) {
    throw new InputError(
      `${file} has format version ${record.format}, and this episweep reads version ${FORMAT_VERSION}.`,
      "Use the version of episweep that began the run, or a later one.",
    );
  }
  const { points, units, blockSize, blocksPerPart, model, dataFiles, table, fields, options, warnings } = record;
  const isSound =
    [points, units, blockSize, blocksPerPart].every((size) => Number.isSafeInteger(size) && size > 0) &&
    [dataFiles, fields, warnings].every(Array.isArray) &&
    [model, ...dataFiles, table ?? model].every((input) => /^inputs\/[\w.-]+$/.test(input?.path)) &&
    options instanceof Object;
  if (!isSound) throw damaged();
  return record;
}

/** A run directory. Any number of processes may work in it at once: every file appears whole, by a rename. */
export class RunDirectory {
  readonly parts: PartFolder;
  readonly layout: Layout;
  readonly partCount: number;
  readonly draftFolder: string;

  private constructor(
    /** As the user wrote it. */
    readonly path: string,
    readonly record: RunRecord,
  ) {
    this.parts = { folder: resolve(path, "parts"), jobId: jobIdOf(record) };
    this.layout = { count: record.units, blockSize: record.blockSize };
    this.partCount = Math.ceil(blockCount(this.layout) / record.blocksPerPart);
    this.draftFolder = resolve(path, DRAFTS);
  }

  static async open(path: string): Promise<RunDirectory> {
    if (typeof path !== "string") throw new InputError("A run directory is given by its path.");
    const file = join(path, RECORD);
    const text = await readFile(file, "utf8").catch((error) => {
      if (!["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "")) {
        throw new InputError(`Cannot read ${file}: ${reasonOf(error)}.`);
      }
      throw new InputError(
        `${path} is not a run directory: it has no ${RECORD}.`,
        "A sweep with --out DIR/ makes one.",
      );
    });
    return new RunDirectory(path, parseRecord(text, file));
  }

  /** The run in a folder, or nothing where the folder is free for a new one. */
  static async find(path: string): Promise<RunDirectory | undefined> {
    const names = await readdir(path).catch((error): string[] => {
      if (errorCode(error) === "ENOENT") return [];
      throw new InputError(`Cannot use ${path} as a run directory: ${reasonOf(error)}.`, "Choose another --out.");
    });
    if (names.includes(RECORD)) return RunDirectory.open(path);
    const foreign = names.find((name) => !name.startsWith(".") && !FORERUNNERS.includes(name));
    if (foreign === undefined) return undefined;
    throw new InputError(
      `${path} is not a run directory, and is not empty: it holds ${foreign}.`,
      "Give --out a new or an empty folder.",
    );
  }

  /** Begins a run. Where another process was first, this gives that one's run. */
  static async create(path: string, record: RunRecord, source: ModelSource): Promise<RunDirectory> {
    const drafts = join(path, DRAFTS);
    try {
      for (const name of [DRAFTS, "inputs"]) await mkdir(join(path, name), { recursive: true });
    } catch (error) {
      if (errorCode(error) === "ENOSPC") throw writeFailure(path, error);
      throw new InputError(`Cannot make the folder ${path}: ${reasonOf(error)}.`, "Choose another --out.");
    }
    const { model, dataFiles, table } = record;
    await writeWhole(join(path, model.path), drafts, source.text);
    for (const file of dataFiles) await writeWhole(join(path, file.path), drafts, [source.dataFiles[file.name]]);
    if (table) await writeWhole(join(path, table.path), drafts, createReadStream(table.name));
    await writeWhole(join(path, RECORD), drafts, `${toJson(record, 2)}\n`, true);
    return RunDirectory.open(path);
  }

  /** The path of an input's copy, once it is known to be unchanged. */
  async checkedInput({ path, sha256 }: Input): Promise<string> {
    const file = join(this.path, path);
    if ((await hashFile(file).catch(() => undefined)) === sha256) return file;
    throw new InputError(`${file} is missing, or has changed since the run began.`, "Restore it, or start a new run.");
  }

  async modelSource(): Promise<ModelSource> {
    const { model, dataFiles } = this.record;
    const read = async (input: Input) => readFile(await this.checkedInput(input));
    const files = await Promise.all(dataFiles.map(async (file) => [file.name, await read(file)]));
    return { file: model.name, text: (await read(model)).toString(), dataFiles: Object.fromEntries(files) };
  }

  async metadata(): Promise<Metadata> {
    return fileMetadata((await this.modelSource()).text, this.record.options, this.record.version);
  }

  allParts(): number[] {
    return Array.from({ length: this.partCount }, (_, part) => part);
  }

  /** The evaluations of the model that these parts stand for. */
  pointsIn(parts: readonly number[]): number {
    const { points, units, blockSize, blocksPerPart } = this.record;
    const size = blockSize * blocksPerPart;
    return parts.reduce((sum, part) => sum + Math.min(size, units - part * size), 0) * (points / units);
  }

  /** The parts that have a file, whole or not. */
  async presentParts(): Promise<number[]> {
    const names = new Set(await readdir(this.parts.folder).catch(() => []));
    return this.allParts().filter((part) => names.has(partName(part)));
  }

  /** Reads these parts through, and sorts them by what it finds. */
  async survey(parts: readonly number[], signal?: AbortSignal): Promise<Record<PartState, number[]>> {
    const present = new Set(await this.presentParts());
    const found: Record<PartState, number[]> = { whole: [], missing: [], damaged: [] };
    for (const part of parts) {
      signal?.throwIfAborted();
      found[present.has(part) ? await checkPart(this.parts, part) : "missing"].push(part);
    }
    return found;
  }

  /** Makes ready for new parts. A summary would claim that there are none to come. */
  async reopen(): Promise<void> {
    try {
      for (const folder of [this.parts.folder, this.draftFolder]) await mkdir(folder, { recursive: true });
      await rm(join(this.path, SUMMARY), { force: true });
    } catch (error) {
      throw writeFailure(this.path, error);
    }
  }

  /** Removes the drafts with this tag, and any that a killed process left of parts that are now whole. */
  async clearDrafts(whole: readonly number[], tag?: string): Promise<void> {
    const done = new Set(whole.map(partName));
    for (const name of await readdir(this.draftFolder).catch(() => [])) {
      const [, target, writer] = /^\.(.*)\.(\w+)\.tmp$/.exec(name) ?? [];
      if (done.has(target) || (tag && writer === tag)) await rm(join(this.draftFolder, name)).catch(() => {});
    }
  }

  /** The first summary stays, with the time that its run took. */
  async writeSummary(summary: object): Promise<void> {
    const file = join(this.path, SUMMARY);
    const timeless = (text: string) => text.replace(/"seconds": .*/, "");
    const text = `${JSON.stringify(summary, null, 2)}\n`;
    if (timeless(await readFile(file, "utf8").catch(() => "")) === timeless(text)) return;
    await mkdir(this.draftFolder, { recursive: true }).catch(() => {});
    await writeWhole(file, this.draftFolder, text);
  }
}
