import { inspect } from "node:util";
import { InputError } from "../common/errors.js";
import { didYouMean, listNames } from "../common/suggest.js";
import { canonicalName } from "../language/names.js";
import { parseExpression } from "../language/parse.js";
import type { Reference } from "../language/syntax.js";
import { evaluating } from "../symbolic/evaluate.js";
import { Graph } from "../symbolic/graph.js";
import type { Node } from "../symbolic/node.js";
import { Indices, UNBOUND } from "./indices.js";
import type { Model, Parameter } from "./model.js";
import { systemOf } from "./system.js";
import { translate } from "./translate.js";

export { canonicalName };

export type Overrides = Readonly<Record<string, number>>;

const lookups = new WeakMap<Model, Map<string, Parameter[]>>();

function parametersByName(model: Model): Map<string, Parameter[]> {
  let byName = lookups.get(model);
  if (byName) return byName;
  byName = new Map();
  for (const parameter of model.parameters) {
    byName.set(parameter.name, [parameter]);
    if (parameter.array === undefined) continue;
    const entries = byName.get(parameter.array) ?? [];
    entries.push(parameter);
    byName.set(parameter.array, entries);
  }
  lookups.set(model, byName);
  return byName;
}

function notSettable(model: Model, name: string): InputError {
  const { declarations } = systemOf(model).scope;
  const array = name.replace(/\[.*\]/, "");
  const entries = parametersByName(model).get(array);
  if (declarations.structural.has(name)) {
    return new InputError(`"${name}" fixes the model's strata, so it cannot be set.`, "Change it in the model file.");
  }
  if (entries?.[0].array !== undefined && !declarations.definitions.byName.has(name)) {
    const range = `${entries[0].name} to ${entries[entries.length - 1].name}`;
    return new InputError(
      `${name} is out of range: "${array}" runs from ${range}.`,
      `Name one of those, or ${array} for all.`,
    );
  }
  if (declarations.strata.has(array)) {
    return new InputError(`"${name}" is a compartment, not a parameter.`, `For its initial value, write '${name}(0)'.`);
  }
  if (declarations.definitions.byName.has(name) || (name === array && declarations.definitions.byArray.has(name))) {
    return new InputError(
      `"${name}" depends on a compartment or on t, so it is not a parameter.`,
      "Set the parameters or initial values that it is made of.",
    );
  }
  const names = [...new Set(model.parameters.map((parameter) => parameter.array ?? parameter.name))];
  return new InputError(
    `The model has no parameter "${name}".`,
    didYouMean(name, names) ?? `It has ${listNames(names)}.`,
  );
}

/** The parameter of that name, or all entries of that array. */
export function findParameters(model: Model, name: string): Parameter[] {
  systemOf(model);
  const canonical = canonicalName(name);
  const found = parametersByName(model).get(canonical);
  if (!found) throw notSettable(model, canonical);
  return found;
}

/** The parameter numbers that a name stands for. */
export function inputNumbersOf(model: Model, name: string): number[] {
  const { inputNumbers } = systemOf(model).scope;
  return findParameters(model, name).map((parameter) => inputNumbers.get(parameter.name) as number);
}

/** The graph's inputs under these overrides. One entry wins over its whole array. */
export function inputsWith(model: Model, set: Overrides = {}): Float64Array {
  const inputs = systemOf(model).scope.inputs.slice();
  const overrides = Object.entries(set).map(([name, value]) => {
    if (typeof value !== "number" || !Number.isFinite(value)) {
      throw new InputError(`The value for "${name}" must be a finite number, not ${inspect(value)}.`);
    }
    return { numbers: inputNumbersOf(model, name), value };
  });
  for (const { numbers, value } of overrides.sort((a, b) => b.numbers.length - a.numbers.length)) {
    for (const number of numbers) inputs[number] = value;
  }
  return inputs;
}

/** The value of every parameter under these overrides. */
export function parameterValues(model: Model, set: Overrides = {}): Map<string, number> {
  const { graph, scope } = systemOf(model);
  const numberOf = evaluating(graph, { inputs: inputsWith(model, set) });
  return new Map(model.parameters.map(({ name }) => [name, numberOf(scope.nodes.get(name) as Node)]));
}

/** A flag's value: a number, or arithmetic on numbers such as `1/3` and `5%`. */
export function evaluateNumber(text: string, origin: string): number {
  const graph = new Graph();
  const named = ({ name, place }: Reference): Node => {
    if (name === "pi") return graph.constant(Math.PI);
    throw new InputError(`"${name}" is not a number.`, "Write a number, such as 0.25, 1e-3 or 1/7.", place);
  };
  const expression = parseExpression(text, origin, { compartments: [], others: [] });
  const meanings = {
    graph,
    indices: new Indices(),
    name: named,
    initial: named,
    special: () => undefined,
    callable: () => [],
  };
  const { value } = translate(expression, UNBOUND, meanings);
  if (!Number.isFinite(value)) throw new InputError(`"${text}" is not a finite number.`, undefined, expression.place);
  return value;
}
