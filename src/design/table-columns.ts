import { InputError } from "../common/errors.js";
import { didYouMean, listNames } from "../common/suggest.js";
import { cellError, looksNumeric, type Row, type TableFormat } from "../language/table.js";
import type { Model } from "../model/model.js";
import { canonicalName, findParameters } from "../model/settings.js";
import { systemOf } from "../model/system.js";

export interface TableColumn {
  name: string;
  /** From 0, in the file. */
  position: number;
}

export interface TableHeader {
  /** The columns that give a parameter, under the model's name for it. */
  inputs: TableColumn[];
  carried: TableColumn[];
  /** Columns without a name, which must be empty. A first one is left aside, as it holds R's or pandas' row names. */
  unnamed: number[];
  notes: string[];
}

/** True also for a compartment and an entry out of range: carrying those along would hide a mistake. */
function isModelName(model: Model, name: string): boolean {
  const { strata, definitions } = systemOf(model).scope.declarations;
  const stem = name.replace(/\[.*\]|\(0\)$/g, "");
  return strata.has(stem) || definitions.byName.has(stem) || definitions.byArray.has(stem);
}

/** Finds what each cell of a table's first row names. */
export function readHeader(model: Model, header: Row, format: TableFormat): TableHeader {
  const settable = [...new Set(model.parameters.flatMap(({ name, array }) => (array ? [array, name] : [name])))];
  const byLowerCase = new Map<string, string[]>();
  for (const name of settable)
    byLowerCase.set(name.toLowerCase(), [...(byLowerCase.get(name.toLowerCase()) ?? []), name]);
  const spelled = header.cells.map(canonicalName);
  const found: TableHeader = { inputs: [], carried: [], unnamed: [], notes: [] };
  const seen = new Set<string>();

  function parameterOf(position: number): string | undefined {
    const name = spelled[position];
    if (isModelName(model, name)) {
      findParameters(model, name);
      return name;
    }
    const alike = (byLowerCase.get(name.toLowerCase()) ?? []).filter((other) => !spelled.includes(other));
    if (alike.length > 1)
      throw new InputError(`"${name}" could mean ${alike.join(" or ")}.`, "Write it as the model does.");
    if (alike.length === 1) found.notes.push(`The column ${name} of ${format.file} is read as ${alike[0]}.`);
    return alike[0];
  }

  header.cells.forEach((cell, position) => {
    if (cell === "") {
      if (position > 0) found.unnamed.push(position);
      return;
    }
    try {
      const parameter = parameterOf(position);
      const name = parameter ?? cell;
      if (seen.has(name)) throw new InputError(`${name} heads two columns.`, "Remove or rename one of them.");
      seen.add(name);
      (parameter ? found.inputs : found.carried).push({ name, position });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // A first row of numbers gets its own message below.
      if (header.cells.every(looksNumeric)) return;
      throw cellError(format, header, position, error.problem, error.mend);
    }
  });

  const carried = found.carried.map(({ name }) => name);
  const unused = settable.filter((name) => !seen.has(name));
  const slips = carried.flatMap((name) => {
    const hint = name.length > 2 && didYouMean(name, unused);
    return hint ? [`For ${name}: ${hint}`] : [];
  });
  if (found.inputs.length === 0) {
    const problem = header.cells.every(looksNumeric) ? "the table has no header." : "no column names a parameter.";
    throw cellError(
      format,
      header,
      0,
      problem,
      slips[0] ?? `Its first row should name some of: ${listNames(settable)}.`,
    );
  }
  if (carried.length > 0) {
    const note = `These columns of ${format.file} name nothing in the model, and are only carried to the output`;
    found.notes.push([`${note}: ${listNames(carried)}.`, ...slips.slice(0, 3)].join("\n  "));
  }
  return found;
}
