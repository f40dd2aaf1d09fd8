import { InputError, type Place } from "../common/errors.js";
import type { Graph } from "../symbolic/graph.js";
import { isConstant, type Node, VARIES, variesWith } from "../symbolic/node.js";

/** Makes a margin of exactly zero count, for `<=` and `>=`. It is a normal number in f32 too. */
const HAIR = 1e-37;

function isComparison({ op }: Node): boolean {
  return op === "lt" || op === "le" || op === "eq" || op === "select";
}

/** A continuous value that is above zero just where the condition holds, so that its crossing can be located. */
export function marginOf(graph: Graph, condition: Node, place: Place): Node {
  const exceeds = (a: Node, b: Node, orEquals: boolean): Node => {
    const difference = graph.sub(a, b);
    return orEquals ? graph.select(difference, difference, graph.constant(HAIR)) : difference;
  };
  const margin = (node: Node, holds: boolean): Node => {
    const [a, b, c] = node.args;
    if (!variesWith(node, VARIES.state | VARIES.time)) {
      const infinite = graph.constant(holds ? 1e30 : -1e30);
      return graph.select(node, infinite, graph.neg(infinite));
    }
    if (node.op === "lt" || node.op === "le") {
      return holds ? exceeds(b, a, node.op === "le") : exceeds(a, b, node.op === "lt");
    }
    if (node.op === "eq" && isConstant(b, 0) && isComparison(a)) return margin(a, !holds);
    if (node.op === "select") {
      const [all, any] = holds ? (["min", "max"] as const) : (["max", "min"] as const);
      if (isConstant(c, 0)) return graph.binary(all, margin(a, holds), margin(b, holds));
      if (isConstant(b, 1)) return graph.binary(any, margin(a, holds), margin(c, holds));
      return graph.select(a, margin(b, holds), margin(c, holds));
    }
    const problem = node.op === "eq" ? "A moving value is almost never exactly equal." : "when() takes a comparison.";
    throw new InputError(problem, "Compare with < or >, as in when(I > 100).", place);
  };
  return margin(condition, true);
}
