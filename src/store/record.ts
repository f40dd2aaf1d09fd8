import { createHash } from "node:crypto";
import { stat } from "node:fs/promises";
import { basename, extname } from "node:path";
import { InputError } from "../common/errors.js";
import type { SolverSettings } from "../engine/types.js";
import type { ModelSource } from "../model/model.js";
import { hashFile, reasonOf } from "./files.js";
import { toJson } from "./json.js";
import type { Field } from "./rows.js";

export const FORMAT_VERSION = 1;

/** A file that was copied into the run directory. */
export interface Input {
  /** As the user or the model called it. */
  name: string;
  /** The copy, from the run directory. */
  path: string;
  sha256: string;
}

/** What the user asked for. Two commands with the same identity are the same job. */
export interface Identity {
  kind: string;
  model: Input;
  dataFiles: Input[];
  table?: Input;
  /** The library's options, without `table`. */
  options: Record<string, unknown>;
}

/** run.json: the identity, and every choice that was made for it. */
export interface RunRecord extends Identity {
  format: number;
  /** Of the program that began the run. */
  version: string;
  seed: number;
  settings?: SolverSettings;
  points: number;
  units: number;
  blockSize: number;
  blocksPerPart: number;
  fields: readonly Field[];
  writesResult: boolean;
  warnings: readonly string[];
}

/** The hash is in the copy's name, so that two different jobs that race for one folder cannot mix their files. */
function inputOf(name: string, sha256: string, extension = extname(name)): Input {
  const safe = (text: string) => text.replace(/[^\w.-]/g, "_").slice(0, 40);
  return {
    name,
    path: `inputs/${safe(basename(name, extname(name)))}.${sha256.slice(0, 8)}${safe(extension)}`,
    sha256,
  };
}

function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

async function tableInput(path: string): Promise<Input> {
  try {
    if (!(await stat(path)).isFile()) throw new Error("a run directory needs a plain file, which it can copy");
    return inputOf(path, await hashFile(path));
  } catch (error) {
    throw new InputError(`Cannot read the table ${path}: ${reasonOf(error)}.`);
  }
}

/** The options that were given, in a fixed order and without the table's path. */
export function givenOptions(options: object): Record<string, unknown> {
  const given = Object.entries(options).filter(([name, value]) => value !== undefined && name !== "table");
  return Object.fromEntries(given.sort(([a], [b]) => (a < b ? -1 : 1)));
}

export async function identify(kind: string, source: ModelSource, options: { table?: string }): Promise<Identity> {
  return {
    kind,
    model: inputOf(source.file, sha256(source.text), ".epi"),
    dataFiles: Object.entries(source.dataFiles).map(([name, bytes]) => inputOf(name, sha256(bytes))),
    table: options.table === undefined ? undefined : await tableInput(options.table),
    options: givenOptions(options),
  };
}

/** What the parts are sealed with: everything that decides their content. */
export function jobIdOf(record: RunRecord): string {
  const { kind, model, dataFiles, table, options, settings, units, blockSize, blocksPerPart, fields } = record;
  const hashes = [model, ...dataFiles, table].map((input) => input?.sha256);
  return sha256(toJson([kind, hashes, options, settings, units, blockSize, blocksPerPart, fields]));
}

/** A value, an axis or a prior in the manner of its flag. */
function shown(value: unknown): string {
  if (typeof value !== "object" || value === null) return String(value);
  if ("length" in value) return Array.from(value as ArrayLike<unknown>, shown).join(",");
  const { from, to, count, log, distribution, args } = value as Record<string, unknown>;
  return distribution === undefined ? `${from}:${to}:${count}${log ? ":log" : ""}` : `${distribution}(${shown(args)})`;
}

/** Options with a key for each parameter. Only for `set` does their order change nothing. */
const BY_PARAMETER = ["set", "grid", "sample"];
const DEFAULTS: Record<string, unknown> = { seed: 1, measures: ["R0"], reduce: false, precision: "f64" };

function optionText(name: string, { options }: Identity): string {
  const value = options[name] ?? DEFAULTS[name];
  if (value === undefined) return "not given";
  if (!BY_PARAMETER.includes(name)) return shown(value);
  const entries = Object.entries(value as object).map(([parameter, item]) => `${parameter}=${shown(item)}`);
  return (name === "set" ? entries.sort() : entries).join(" ") || "not given";
}

/** How a job differs from the one in a run directory, one line each. */
export function differences(stored: RunRecord, asked: Identity): string[] {
  const lines: string[] = [];
  if (stored.kind !== asked.kind) lines.push(`the kind of job: ${stored.kind} there, ${asked.kind} here`);
  if (stored.model.sha256 !== asked.model.sha256)
    lines.push(`the model's text (that run's is in ${stored.model.path})`);
  for (const { name, sha256 } of asked.dataFiles) {
    const copy = stored.dataFiles.find((file) => file.name === name);
    if (copy && copy.sha256 !== sha256) lines.push(`the data file ${name} (that run's is in ${copy.path})`);
  }
  if (stored.table?.sha256 !== asked.table?.sha256) {
    lines.push(`--table (${stored.table ? `that run's is in ${stored.table.path}` : "that run has none"})`);
  }
  for (const name of new Set([...Object.keys(stored.options), ...Object.keys(asked.options)])) {
    const [there, here] = [optionText(name, stored), optionText(name, asked)];
    if (there === here) continue;
    const flag = name === "n" ? "-n" : `--${name.replace(/^measures$/, "measure")}`;
    lines.push(`${flag}: ${there} there, ${here} here`);
  }
  return lines;
}
