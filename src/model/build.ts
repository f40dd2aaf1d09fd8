import { basename, extname } from "node:path";
import { InputError } from "../common/errors.js";
import { parseFile } from "../language/parse.js";
import { evaluating } from "../symbolic/evaluate.js";
import { Graph } from "../symbolic/graph.js";
import { type DataReader, ModelData } from "./data.js";
import { Declarations } from "./declarations.js";
import { readEvents, readFlows, readPins, readRates, readUntil } from "./dynamics.js";
import type { Model, ModelSource } from "./model.js";
import { modelNotes } from "./notes.js";
import { listParameters } from "./parameters.js";
import { Scope } from "./scope.js";
import { linesOf } from "./statements.js";
import { attachSystem, type System } from "./system.js";
import { InfectionReader } from "./terms.js";

function assemble(source: ModelSource, reader: DataReader, notes: readonly string[]): Model {
  const { statements, vocabulary } = parseFile(source.text, source.file);
  if (statements.length === 0) {
    throw new InputError(`${source.file}: The model is empty.`, "To start from an example, run: episweep models sir");
  }
  const graph = new Graph();
  const declarations = new Declarations(statements);
  const scope = new Scope(graph, declarations, new ModelData(graph, declarations.indices, reader));
  for (const entry of declarations.definitions.byName.values()) scope.definition(entry);
  const flows = readFlows(scope);
  const { rates, terms } = readRates(scope, flows);
  const listed = linesOf(statements, "infected").flatMap(({ compartments }) => compartments);
  const infected = [...new Set(listed.flatMap((reference) => declarations.compartmentsOf(reference)))].sort(
    (a, b) => a - b,
  );
  const system: System = {
    graph,
    scope,
    vocabulary,
    rates,
    terms,
    initial: rates.map((_, compartment) => scope.initialOf(compartment)),
    events: readEvents(scope),
    until: readUntil(scope),
    infected,
    infectedTerms: new InfectionReader(graph, new Set(infected), rates).read(terms),
    pinned: readPins(scope, infected),
  };

  const numberOf = evaluating(graph, { inputs: scope.inputs });
  const until = system.until && numberOf(system.until);
  if (until !== undefined && !(until > 0 && Number.isFinite(until))) {
    const { place } = linesOf(statements, "until")[0].value;
    throw new InputError(`The end time must be above 0, not ${until}.`, "Write, for example: until 100", place);
  }
  const model: Model = {
    name: basename(source.file, extname(source.file)),
    source,
    compartments: declarations.compartments,
    infected: infected.map((compartment) => declarations.compartments[compartment]),
    parameters: listParameters(scope, numberOf),
    until,
    notes: [...notes, ...modelNotes(system, flows)],
  };
  scope.refuseMissedOverrides();
  return attachSystem(model, system);
}

/** Reads and checks a model. `notes` are those that arose in reading its file. */
export function buildModel(source: ModelSource, reader: DataReader, notes: readonly string[] = []): Model {
  try {
    return assemble(source, reader, notes);
  } catch (error) {
    if (!(error instanceof RangeError && /call stack/.test(error.message))) throw error;
    throw new InputError(
      `${source.file}: The definitions build on each other too deeply.`,
      "Write each definition after those that it uses, and shorten long chains of products.",
    );
  }
}
