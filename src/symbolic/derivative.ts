import type { Graph } from "./graph.js";
import type { Node } from "./node.js";
import { folding } from "./walk.js";

/** The derivatives that are not zero, by the number of their variable. */
export type Gradient = ReadonlyMap<number, Node>;

const FLAT: Gradient = new Map();

/** The derivative of a node with respect to its argument number `k`. */
export function partial(graph: Graph, node: Node, k: number): Node {
  const { zero, one } = graph;
  const [a, b] = node.args;
  switch (node.op) {
    case "add":
    case "mark":
    case "parameter":
      return one;
    case "sub":
      return k === 0 ? one : graph.neg(one);
    case "neg":
      return graph.neg(one);
    case "mul":
      return node.args[1 - k];
    case "dot":
      return node.args[(k + node.args.length / 2) % node.args.length];
    case "div":
      return k === 0 ? graph.div(one, b) : graph.neg(graph.div(node, b));
    case "pow":
      if (k === 0) return graph.mul(b, graph.binary("pow", a, graph.sub(b, one)));
      return graph.select(node, graph.mul(node, graph.unary("log", a)), zero);
    case "sqrt":
      return graph.div(graph.constant(0.5), node);
    case "exp":
      return node;
    case "log":
      return graph.div(one, a);
    case "log10":
      return graph.div(graph.constant(Math.LOG10E), a);
    case "sin":
      return graph.unary("cos", a);
    case "cos":
      return graph.neg(graph.unary("sin", a));
    case "tanh":
      return graph.sub(one, graph.mul(node, node));
    case "abs":
      return graph.select(graph.binary("lt", a, zero), graph.neg(one), one);
    case "min":
    case "max":
    case "select":
      return chosen(graph, node, (arg) => (arg === k ? one : zero));
    default:
      return zero;
  }
}

/** `of(k)` for the argument `k` that a min, max or select takes. */
function chosen(graph: Graph, { op, args }: Node, of: (k: number) => Node): Node {
  if (op === "select") return graph.select(args[0], of(1), of(2));
  const [a, b] = args;
  const [slopeOfA, slopeOfB] = [of(0), of(1)];
  // At a tie the derivative is taken from above: max(0, I) has slope 1 at I = 0, whichever way it is written.
  const atTie = graph.binary(op === "min" ? "min" : "max", slopeOfA, slopeOfB);
  const takesA = op === "min" ? graph.binary("lt", a, b) : graph.binary("lt", b, a);
  return graph.select(graph.binary("eq", a, b), atTie, graph.select(takesA, slopeOfA, slopeOfB));
}

function chainRule(graph: Graph, node: Node, inner: Gradient[]): Gradient {
  const entering = new Map<number, number[]>();
  inner.forEach((gradient, k) => {
    for (const variable of gradient.keys()) {
      const positions = entering.get(variable);
      if (positions) positions.push(k);
      else entering.set(variable, [k]);
    }
  });
  const result = new Map<number, Node>();
  for (const [variable, positions] of entering) {
    const slopeOf = (k: number): Node => inner[k].get(variable) ?? graph.zero;
    // A choice passes its branch's slope on untouched, since the other branch may be infinite.
    const slope =
      node.op === "select" || node.op === "min" || node.op === "max"
        ? chosen(graph, node, slopeOf)
        : graph.dot(
            positions.map((k) => partial(graph, node, k)),
            positions.map(slopeOf),
          );
    if (slope !== graph.zero) result.set(variable, slope);
  }
  return result;
}

/** Exact sparse derivatives in forward mode. `seed` gives the gradient of the nodes that are variables. */
function differentiating(graph: Graph, seed: (node: Node) => Gradient | undefined): (root: Node) => Gradient {
  return folding<Gradient>(
    (node, inner) => seed(node) ?? (inner.every(({ size }) => size === 0) ? FLAT : chainRule(graph, node, inner)),
  );
}

/** Gradients with respect to some compartments, keyed by position in that list. */
export function byStates(graph: Graph, states: readonly number[]): (root: Node) => Gradient {
  const positions = new Map(states.map((state, position) => [state, position]));
  return differentiating(graph, (node) => {
    const position = node.op === "state" ? positions.get(node.value) : undefined;
    return position === undefined ? undefined : new Map([[position, graph.one]]);
  });
}

/** The derivative along one direction, where `speed` says how fast each leaf moves. */
export function along(graph: Graph, speed: (node: Node) => Node | undefined): (root: Node) => Node {
  const gradient = differentiating(graph, (node) => {
    const own = speed(node);
    return own && new Map([[0, own]]);
  });
  return (root) => gradient(root).get(0) ?? graph.zero;
}
