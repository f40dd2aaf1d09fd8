import { isConstant, type Node } from "../symbolic/node.js";
import { type Printer, printing } from "../symbolic/print.js";
import type { System } from "./system.js";

/** Writes expressions with the model's own names for compartments, parameters and definitions. */
export function modelPrinter({ scope }: Pick<System, "scope">): Printer {
  const names = new Map<Node, string>();
  for (const [name, node] of scope.nodes) if (!names.has(node) && !isConstant(node)) names.set(node, name);
  return printing((node) => (node.op === "state" ? scope.declarations.compartments[node.value] : names.get(node)));
}
