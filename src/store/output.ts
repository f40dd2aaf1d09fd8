import { statSync } from "node:fs";
import { open, realpath } from "node:fs/promises";
import { dirname, extname, sep } from "node:path";
import { InputError } from "../common/errors.js";
import { Draft, errorCode, reasonOf, type Sink, writeFailure } from "./files.js";
import { type Chunk, type FormatName, type Frame, loadFormat, type Metadata } from "./format.js";
import type { Field, Table } from "./rows.js";

const FORMATS: Record<string, FormatName> = {
  ".csv": "csv",
  ".parquet": "parquet",
  ".arrow": "arrow",
  ".feather": "arrow",
};

function statOf(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** A named pipe or a device is written to, never replaced. */
function isDevice(path: string): boolean {
  const stats = statOf(path);
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

/** Whether `--out` names a run directory: it ends in a slash, or is a folder already. */
export function isDirectoryTarget(out: unknown): out is string {
  if (typeof out !== "string" || out === "-") return false;
  return out.endsWith("/") || out.endsWith(sep) || statOf(out)?.isDirectory() === true;
}

/** The format that `--out` asks for. Call it before any long work, to refuse a bad name early. */
export function formatOf(out: string): FormatName {
  if (typeof out !== "string") throw new InputError("The option out must be a path, or - for standard output.");
  if (out === "-") return "csv";
  if (isDirectoryTarget(out)) {
    throw new InputError(
      `--out ${out} is a folder, and a file is needed here.`,
      "Name a .csv, .parquet or .arrow file. Run directories are for sweeps and sensitivity analyses.",
    );
  }
  const format = FORMATS[extname(out).toLowerCase()] ?? (isDevice(out) ? "csv" : undefined);
  if (!format) {
    throw new InputError(
      `--out ${out} does not say which format to write.`,
      "End it in .csv, .parquet or .arrow, or in / for a run directory. --out - writes CSV to standard output.",
    );
  }
  if (!statOf(dirname(out))?.isDirectory()) {
    throw new InputError(`Cannot write ${out}: there is no folder ${dirname(out)}.`, "Create it, or choose another.");
  }
  return format;
}

const standardOutput: Sink = {
  write: (bytes) =>
    new Promise((resolve, reject) => {
      process.stdout.write(bytes, (error) => (error ? reject(writeFailure("standard output", error)) : resolve()));
    }),
  async commit() {},
  async discard() {},
};

async function deviceSink(path: string): Promise<Sink> {
  const file = await open(path, "w");
  const close = () => file.close();
  const write = (bytes: Uint8Array) => file.writeFile(bytes).catch((e) => Promise.reject(writeFailure(path, e)));
  return { write, commit: close, discard: close };
}

async function openSink(out: string): Promise<Sink> {
  if (out === "-") return standardOutput;
  try {
    if (isDevice(out)) return await deviceSink(out);
    const target = await realpath(out).catch(() => out);
    return await Draft.open(target, dirname(target));
  } catch (error) {
    if (["ENOSPC", "EDQUOT"].includes(errorCode(error) ?? "")) throw writeFailure(out, error);
    throw new InputError(`Cannot write ${out}: ${reasonOf(error)}.`, "Choose another place for --out.");
  }
}

/** A file of rows in the making. Call `discard` in a `finally`, so that an unfinished file leaves nothing behind. */
export class Output {
  private offset = 0;

  private constructor(
    private readonly sink: Sink,
    private readonly frame: Frame,
  ) {}

  /** `out` is a file, whose extension picks the format, or `-` for CSV on standard output. */
  static async open(out: string, fields: readonly Field[], metadata: Metadata = {}): Promise<Output> {
    const frame = (await loadFormat(formatOf(out))).frame(fields, metadata);
    return new Output(await openSink(out), frame);
  }

  private async begin(): Promise<void> {
    if (this.offset > 0) return;
    this.offset = this.frame.head.length;
    await this.sink.write(this.frame.head);
  }

  /** Adds rows from the encoder of `loadFormat(formatOf(out))`. */
  async write(chunk: Chunk): Promise<void> {
    await this.begin();
    this.frame.place(chunk, this.offset);
    this.offset += chunk.bytes.length;
    await this.sink.write(chunk.bytes);
  }

  async commit(): Promise<void> {
    await this.begin();
    await this.sink.write(this.frame.tail());
    await this.sink.commit();
  }

  discard(): Promise<void> {
    return this.sink.discard();
  }
}

const ROWS_PER_CHUNK = 65_536;

/** Writes a table that is all in memory, as from `tableOf`, to a file or to `-`. */
export async function writeTable(out: string, { fields, columns, count }: Table, metadata?: Metadata): Promise<void> {
  const encode = (await loadFormat(formatOf(out))).encoder(fields);
  const output = await Output.open(out, fields, metadata);
  try {
    for (let start = 0; start < count; start += ROWS_PER_CHUNK) {
      const end = Math.min(count, start + ROWS_PER_CHUNK);
      await output.write(encode({ count: end - start, columns: columns.map((column) => column.slice(start, end)) }));
    }
    await output.commit();
  } finally {
    await output.discard();
  }
}
