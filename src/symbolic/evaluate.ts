import { ARITHMETIC, choose, lookUp } from "./arithmetic.js";
import type { Graph } from "./graph.js";
import type { Binary, Node, Operation, StepFunction, Unary } from "./node.js";
import { folding } from "./walk.js";

/** One operation on numbers. Not for leaves and parameters, whose values come from outside. */
export function operate(op: Operation, args: readonly number[], steps: StepFunction | undefined): number {
  switch (op) {
    case "mark":
      return args[0];
    case "select":
      return choose(args[0], args[1], args[2]);
    case "lookup":
      return lookUp(steps as StepFunction, args[0]);
    case "dot": {
      const half = args.length / 2;
      let total = 0;
      for (let k = 0; k < half; k++) total += args[k] * args[half + k];
      return total;
    }
    default:
      return ARITHMETIC[op as Unary | Binary](args[0], args[1]);
  }
}

export interface Point {
  /** By parameter number; NaN lets a derived parameter follow its definition. */
  inputs: ArrayLike<number>;
  state?: ArrayLike<number>;
  time?: number;
}

/** Evaluates expressions at one point. */
export function evaluating(graph: Graph, { inputs, state = [], time = 0 }: Point): (root: Node) => number {
  return folding<number>((node, args) => {
    switch (node.op) {
      case "constant":
        return node.value;
      case "time":
        return time;
      case "state":
        return state[node.value];
      case "parameter":
        return args.length > 0 && Number.isNaN(inputs[node.value]) ? args[0] : inputs[node.value];
      default:
        return operate(node.op, args, graph.stepFunctions[node.value]);
    }
  });
}
