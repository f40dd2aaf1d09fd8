import { realpath, stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { InputError } from "../common/errors.js";
import { Draft, reasonOf, writeWhole } from "../store/files.js";
import { typedPath } from "../store/shell.js";

export interface ReportOptions {
  /** The path of an HTML file to write, with the figures, the model and the command. */
  report?: string;
}

/** A link is written through, not replaced. */
function targetOf(path: string): Promise<string> {
  return realpath(path).catch(() => path);
}

/** Refuses a path that no report could be saved to. Its folder may be `out`, a run directory that is yet to be made. */
export async function checkReportPath(path: string | undefined, out?: string): Promise<void> {
  if (path === undefined) return;
  if (typeof path !== "string") throw new InputError("The option report must be a path.", 'Such as "report.html"');
  // This also keeps a slip of the hand from replacing the model or the rows.
  if (!/\.html?$/i.test(path)) {
    throw new InputError(`--report ${path} does not end in .html.`, "Name the file as in --report results.html");
  }
  const refuse = (reason: string, mend = "Choose another place for --report.") =>
    new InputError(`Cannot write ${path}: ${reason}.`, mend);
  const target = await targetOf(path);
  const [file, folder] = await Promise.all([target, dirname(target)].map((name) => stat(name).catch(() => undefined)));
  if (file && !file.isFile()) throw refuse(file.isDirectory() ? "it is a folder" : "it is not a plain file");
  if (!folder && typeof out === "string" && resolve(out) === resolve(dirname(path))) return;
  if (!folder) throw refuse(`there is no folder ${dirname(path)}`, "Create it, or choose another.");
  const trial = await Draft.open(target, dirname(target)).catch((error) => Promise.reject(refuse(reasonOf(error))));
  await trial.discard();
}

/** An existing file is replaced only by a complete one. */
export async function saveReport(path: string, text: string): Promise<void> {
  const target = await targetOf(path);
  await writeWhole(target, dirname(target), text);
}

/** Why a shard or a submission to Slurm leaves no report. */
export function noReportYet(directory: string): string {
  return `The run is incomplete, so there is no report yet. Once it is done: episweep report ${typedPath(directory)}`;
}
