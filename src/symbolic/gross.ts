import { partial } from "./derivative.js";
import type { Graph } from "./graph.js";
import { isFixed, type Node } from "./node.js";
import { folding } from "./walk.js";

/**
 * The size that an expression would have if none of its terms cancelled. Its rounding error is a few epsilons of
 * that, so it tells a true zero from a small value, in any units.
 */
export function grossOf(graph: Graph): (root: Node) => Node {
  const magnitude = (node: Node): Node => graph.unary("abs", node);
  return folding<Node>((node, args) => {
    switch (node.op) {
      case "add":
      case "sub":
        return graph.add(args[0], args[1]);
      case "neg":
      case "abs":
      case "mark":
        return args[0];
      case "mul":
      case "dot":
        return graph.rebuild(node, args);
      case "div":
        return graph.div(args[0], magnitude(node.args[1]));
      case "select":
        return graph.select(node.args[0], args[1], args[2]);
      case "min":
      case "max":
        return graph.select(graph.binary("eq", node, node.args[0]), args[0], args[1]);
      case "log":
      case "log10":
      case "sin":
      case "cos":
        // These have zeros where their argument has none.
        if (isFixed(node)) return magnitude(node);
        return graph.add(magnitude(node), graph.mul(magnitude(partial(graph, node, 0)), args[0]));
      default:
        return magnitude(node);
    }
  });
}
