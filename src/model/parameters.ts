import { InputError } from "../common/errors.js";
import type { Node } from "../symbolic/node.js";
import { readFixed } from "./dynamics.js";
import type { Entry } from "./entries.js";
import type { Parameter, Prior } from "./model.js";
import type { Scope } from "./scope.js";
import type { Line } from "./statements.js";

type ValueOf = (node: Node) => number;
type Valued = Entry<Line<"definition" | "initial">>;

function priorOf(scope: Scope, entry: Valued | undefined, numberOf: ValueOf): Prior | undefined {
  const call = entry?.line.prior;
  if (!call) return undefined;
  const args = call.args.map((arg) => numberOf(readFixed(scope, arg, entry.binding, "A prior")));
  return { distribution: call.name, args, place: call.place };
}

/** Every number that can be set: definitions in the order of the file, then initial values. */
export function listParameters(scope: Scope, numberOf: ValueOf): Parameter[] {
  const { declarations } = scope;
  const parameters: Parameter[] = [];
  const add = (parameter: Parameter, entry: Valued | undefined): void => {
    const prior = priorOf(scope, entry, numberOf);
    parameters.push(prior ? { ...parameter, prior } : parameter);
  };
  for (const entry of declarations.definitions.byName.values()) {
    const { name, array, line } = entry;
    const node = scope.definition(entry);
    if (node.op === "parameter" && !declarations.structural.has(name)) {
      const parameter: Parameter = { name, value: numberOf(node), kind: node.args.length > 0 ? "derived" : "plain" };
      if (name !== array) parameter.array = array;
      if (line.value.kind === "call" && line.value.name === "table") parameter.fromTable = true;
      add(parameter, entry);
    } else if (line.prior) {
      const reason = declarations.structural.has(name) ? "fixes the strata" : "depends on a compartment or on t";
      throw new InputError(
        `"${name}" ${reason}, so it cannot have a prior.`,
        "Put the prior on a parameter.",
        line.prior.place,
      );
    }
  }
  declarations.compartments.forEach((name, compartment) => {
    const parameter: Parameter = { name: `${name}(0)`, value: numberOf(scope.initialOf(compartment)), kind: "initial" };
    if (name.endsWith("]")) parameter.array = `${name.slice(0, name.indexOf("["))}(0)`;
    add(parameter, declarations.initials.byName.get(name));
  });
  return parameters;
}
