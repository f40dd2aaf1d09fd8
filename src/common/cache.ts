import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const DIGEST_BYTES = 32;

/** The user's cache folder, by the custom of each system. */
function cacheFolder(): string {
  const { EPISWEEP_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (EPISWEEP_CACHE) return EPISWEEP_CACHE;
  if (XDG_CACHE_HOME) return join(XDG_CACHE_HOME, "episweep");
  if (process.platform === "win32" && LOCALAPPDATA) return join(LOCALAPPDATA, "episweep", "Cache");
  if (process.platform === "darwin") return join(homedir(), "Library", "Caches", "episweep");
  return join(homedir(), ".cache", "episweep");
}

export function contentHash(...parts: (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex");
}

function seal(name: string, content: Uint8Array): Buffer {
  return createHash("sha256").update(name).update(content).digest();
}

/** An entry's content, or nothing where it is missing, unreadable or damaged. */
export function readCache(name: string, folder?: string): Buffer | undefined {
  try {
    const stored = readFileSync(join(folder ?? cacheFolder(), name));
    const content = stored.subarray(0, -DIGEST_BYTES);
    return seal(name, content).equals(stored.subarray(-DIGEST_BYTES)) ? content : undefined;
  } catch {
    return undefined;
  }
}

/** Stores an entry by renaming, so that concurrent runs never see half of one. */
export function writeCache(name: string, content: Uint8Array, folder?: string): void {
  try {
    const target = folder ?? cacheFolder();
    const draft = join(target, `${name}.${randomUUID()}.tmp`);
    mkdirSync(target, { recursive: true });
    try {
      writeFileSync(draft, Buffer.concat([content, seal(name, content)]));
      renameSync(draft, join(target, name));
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // A cache that cannot be written only costs time.
  }
}
