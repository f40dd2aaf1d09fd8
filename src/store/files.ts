import { createHash, type Hash, randomBytes } from "node:crypto";
import { type FileHandle, link, open, rename, rm } from "node:fs/promises";
import { basename, join } from "node:path";
import { RunError } from "../common/errors.js";

const REASONS: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file has reached the largest size allowed",
  EROFS: "the file system is read-only",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a file is in the way",
  EISDIR: "it is a folder",
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why a file operation failed, in words. */
export function reasonOf(error: unknown): string {
  return REASONS[errorCode(error) ?? ""] ?? (error as Error).message;
}

export function writeFailure(path: string, error: unknown): RunError {
  return new RunError(`Could not write ${path}: ${reasonOf(error)}.`, { cause: error });
}

/** Somewhere to write bytes. Each call must have ended before the next. */
export interface Sink {
  write(bytes: Uint8Array): Promise<void>;
  commit(): Promise<void>;
  /** Gives up. Harmless after `commit`. */
  discard(): Promise<void>;
}

export function randomTag(): string {
  return randomBytes(6).toString("hex");
}

/** A file that takes its name only once it is complete and on disk. */
export class Draft implements Sink {
  private constructor(
    private readonly target: string,
    private readonly path: string,
    private readonly file: FileHandle,
  ) {}

  /** `folder` must be on the target's file system. `tag` keeps the drafts of different writers apart. */
  static async open(target: string, folder: string, tag = randomTag()): Promise<Draft> {
    const path = join(folder, `.${basename(target).slice(0, 100)}.${tag}.tmp`);
    return new Draft(target, path, await open(path, "w"));
  }

  private async attempt(action: () => Promise<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      throw writeFailure(this.target, error);
    }
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.attempt(() => this.file.writeFile(bytes));
  }

  /** With `keepExisting`, the first of several writers wins. */
  commit(keepExisting = false): Promise<void> {
    return this.attempt(async () => {
      await this.file.sync();
      await this.file.close();
      if (!keepExisting) return rename(this.path, this.target);
      // Some file systems have no links, and so no way to tell who was first.
      await link(this.path, this.target).catch(async (error) => {
        if (errorCode(error) !== "EEXIST") await rename(this.path, this.target);
      });
    });
  }

  async discard(): Promise<void> {
    await this.file.close().catch(() => {});
    await rm(this.path, { force: true }).catch(() => {});
  }
}

/** Writes a whole file through a draft in `folder`. */
export async function writeWhole(
  target: string,
  folder: string,
  content: string | AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  keepExisting = false,
): Promise<void> {
  const draft = await Draft.open(target, folder).catch((error) => Promise.reject(writeFailure(target, error)));
  try {
    for await (const bytes of typeof content === "string" ? [Buffer.from(content)] : content) await draft.write(bytes);
    await draft.commit(keepExisting);
  } finally {
    await draft.discard();
  }
}

export async function readRange(file: FileHandle, from: number, to: number): Promise<Buffer> {
  const bytes = Buffer.allocUnsafeSlow(to - from);
  for (let done = 0; done < bytes.length; ) {
    const { bytesRead } = await file.read(bytes, done, bytes.length - done, from + done);
    if (bytesRead === 0) throw new RangeError("the file ends too soon");
    done += bytesRead;
  }
  return bytes;
}

export async function hashRange(hash: Hash, file: FileHandle, from: number, to: number): Promise<void> {
  const space = Buffer.allocUnsafeSlow(Math.min(2 ** 20, to - from));
  for (let at = from; at < to; ) {
    const { bytesRead } = await file.read(space, 0, Math.min(space.length, to - at), at);
    if (bytesRead === 0) return;
    hash.update(space.subarray(0, bytesRead));
    at += bytesRead;
  }
}

export async function hashFile(path: string): Promise<string> {
  const file = await open(path);
  try {
    const hash = createHash("sha256");
    await hashRange(hash, file, 0, (await file.stat()).size);
    return hash.digest("hex");
  } finally {
    await file.close();
  }
}
