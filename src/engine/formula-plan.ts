import type { JobInputs } from "../kernel/image.js";
import { operate } from "../symbolic/evaluate.js";
import type { Graph } from "../symbolic/graph.js";
import type { Node } from "../symbolic/node.js";
import { folding, ordered } from "../symbolic/walk.js";
import type { Formula, Line } from "./formula.js";

/** Writes an expression of parameters and results as a formula, with all that the job holds fixed worked out. */
export function formulaOf(graph: Graph, root: Node, { inputs, varied }: JobInputs): Formula {
  const columnOf = new Map(varied.flatMap((numbers, column) => numbers.map((number) => [number, column] as const)));
  const fixedValue = folding<number | undefined>((node, args) => {
    if (node.op === "constant") return node.value;
    if (node.op === "result" || (node.op === "parameter" && columnOf.has(node.value))) return undefined;
    if (node.op === "parameter") return Number.isNaN(inputs[node.value]) ? args[0] : inputs[node.value];
    return args.includes(undefined) ? undefined : operate(node.op, args as number[], graph.stepFunctions[node.value]);
  });
  const isGiven = (node: Node): boolean =>
    fixedValue(node) !== undefined || (node.op === "parameter" && columnOf.has(node.value));
  const nodes = ordered([root], isGiven);
  const positions = new Map(nodes.map((node, position) => [node, position]));
  return nodes.map((node): Line => {
    const value = fixedValue(node);
    if (node.op === "constant" || value !== undefined) return { op: "constant", value: value as number };
    if (node.op === "result") return { op: "result", column: node.value };
    if (isGiven(node)) return { op: "input", column: columnOf.get(node.value) as number };
    const args = node.args.map((arg) => positions.get(arg) as number);
    if (node.op === "lookup") return { op: "lookup", args, steps: graph.stepFunctions[node.value] };
    return { op: node.op === "parameter" ? "mark" : node.op, args };
  });
}
