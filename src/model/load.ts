import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { InputError, type Place } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { packagePath } from "../common/package.js";
import { didYouMean } from "../common/suggest.js";
import { decodeText, encodingNote } from "../language/decode.js";
import { buildModel } from "./build.js";
import type { DataReader } from "./data.js";
import type { Model, ModelSource } from "./model.js";

export interface BundledModel {
  name: string;
  description: string;
  text: string;
}

export interface ParseOptions {
  /** The name that messages show. `table()` and `series()` look for their files beside it. */
  file?: string;
  /** The contents of data files by name, used in place of the disk. */
  dataFiles?: Readonly<Record<string, Uint8Array | string>>;
}

const EXTENSION = ".epi";

function bundledNames(): string[] {
  const files = readdirSync(packagePath("models")).filter((file) => file.endsWith(EXTENSION));
  return files.map((file) => file.slice(0, -EXTENSION.length)).sort();
}

/** The models that come with episweep. `loadModel` takes their names. */
export function bundledModels(): BundledModel[] {
  return bundledNames().map((name) => {
    const text = readFileSync(packagePath(`models/${name}${EXTENSION}`), "utf8");
    return { name, description: text.split("\n", 1)[0].replace(/^#\s*/, ""), text };
  });
}

function readBounded(path: string, mostBytes: number, place?: Place): Uint8Array {
  const refuse = (problem: string, mend: string): InputError => new InputError(`"${path}" ${problem}.`, mend, place);
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw refuse("is not a file", "Name the file itself.");
    if (stats.size <= mostBytes) return readFileSync(path);
    throw refuse(`is larger than the limit of ${mostBytes / 2 ** 20} MB`, "Check that it is the right file.");
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") throw refuse("was not found", "A data file is looked for in the folder of its model.");
    throw refuse(`cannot be read (${code})`, "Check its name and permissions, and close any program that locks it.");
  }
}

/** With no `folder`, only the given files exist. */
function readModel(
  file: string,
  text: string,
  given: ParseOptions["dataFiles"],
  folder: string | undefined,
  notes?: string[],
): Model {
  const source: ModelSource = { file, text, dataFiles: {} };
  const reader: DataReader = (name, { place }) => {
    const path = folder === undefined || isAbsolute(name) ? name : join(folder, name);
    const content = given && Object.hasOwn(given, name) ? given[name] : undefined;
    if (content === undefined && folder === undefined) {
      throw new InputError(`The data file "${name}" is missing.`, "Restore it beside the model.", place);
    }
    const bytes =
      typeof content === "string" ? Buffer.from(content) : (content ?? readBounded(path, LIMITS.dataFileBytes, place));
    source.dataFiles[name] = bytes;
    return { bytes, file: path };
  };
  return buildModel(source, reader, notes);
}

/** Reads a model from its text. Throws an `InputError` that says where and how to mend it. */
export function parseModel(text: string, { file = "model", dataFiles }: ParseOptions = {}): Model {
  if (typeof text !== "string")
    throw new InputError("parseModel() takes the text of a model.", "For a file, use loadModel().");
  return readModel(file, text, dataFiles, dirname(file));
}

export function modelFromSource({ file, text, dataFiles }: ModelSource): Model {
  return readModel(file, text, dataFiles, undefined);
}

/** Reads a model file, or the bundled model of that name. */
export async function loadModel(pathOrName: string): Promise<Model> {
  if (typeof pathOrName !== "string") throw new InputError("loadModel() takes a path or the name of a bundled model.");
  const names = bundledNames();
  const isOwnFile = existsSync(pathOrName) && !statSync(pathOrName).isDirectory();
  const isBundled = !isOwnFile && names.includes(pathOrName);
  if (!isBundled && !existsSync(pathOrName)) {
    const nearby = [EXTENSION, ".txt"].map((extension) => pathOrName + extension).find(existsSync);
    const mend = nearby ? `Did you mean "${nearby}"?` : didYouMean(pathOrName.replace(/\.epi$/, "."), names);
    throw new InputError(`There is no file or bundled model "${pathOrName}".`, mend ?? `Bundled: ${names.join(", ")}.`);
  }
  const path = isBundled ? packagePath(`models/${pathOrName}${EXTENSION}`) : pathOrName;
  const bytes = readBounded(path, LIMITS.modelFileBytes);
  const text = decodeText(bytes, pathOrName);
  const note = encodingNote(bytes, pathOrName);
  return readModel(pathOrName, text, undefined, dirname(path), note ? [note] : []);
}
