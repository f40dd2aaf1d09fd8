import { stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { InputError } from "../../common/errors.js";
import type { Model } from "../../model/model.js";

/** Whether two paths lead to one file or folder, through links and in any letter case. */
export async function isSameFile(first: string, second: string): Promise<boolean> {
  const [a, b] = await Promise.all([first, second].map((path) => stat(path, { bigint: true }).catch(() => undefined)));
  // Some network drives number no file.
  return a !== undefined && b !== undefined && a.ino !== 0n && a.ino === b.ino && a.dev === b.dev;
}

/** Refuses an `out` that would replace a table that the job reads, which may be the only copy of someone's data. */
export async function protectInputs(out: string | undefined, { source }: Model, table?: string): Promise<void> {
  if (out === undefined || out === "-") return;
  const dataFiles = Object.keys(source.dataFiles).map((name) => resolve(dirname(source.file), name));
  for (const path of table === undefined ? dataFiles : [table, ...dataFiles]) {
    if (!(await isSameFile(out, path))) continue;
    const role = path === table ? "the file of --table" : "a data file of the model";
    throw new InputError(`--out ${out} would replace ${role}.`, "Give the results a name of their own.");
  }
}
