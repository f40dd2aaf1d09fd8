import type { Graph } from "../symbolic/graph.js";
import { dependsOnState, isConstant, type Node } from "../symbolic/node.js";
import { folding, usedOnce } from "../symbolic/walk.js";

const HIGHEST_MULTIPLIED_POWER = 16;

function integerPower(graph: Graph, base: Node, exponent: number): Node {
  if (exponent < 0) return graph.div(graph.one, integerPower(graph, base, -exponent));
  if (exponent === 1) return base;
  const half = integerPower(graph, base, exponent >> 1);
  return exponent % 2 === 0 ? graph.mul(half, half) : graph.mul(graph.mul(half, half), base);
}

function cheaperPower(graph: Graph, node: Node): Node {
  const [base, exponent] = node.args;
  if (node.op !== "pow" || !isConstant(exponent)) return node;
  if (exponent.value === 0.5) return graph.unary("sqrt", base);
  const isSmall = Number.isInteger(exponent.value) && Math.abs(exponent.value) <= HIGHEST_MULTIPLIED_POWER;
  return isSmall ? integerPower(graph, base, exponent.value) : node;
}

function isStateProduct(node: Node): boolean {
  return (node.op === "mul" || node.op === "div") && dependsOnState(node);
}

interface Factor {
  node: Node;
  divides: boolean;
}

/** The factors that change least come first, so that their product is computed once for the row or the stage. */
function regrouped(graph: Graph, factors: readonly Factor[]): Node {
  const rank = ({ node, divides }: Factor): number =>
    2 * (dependsOnState(node) ? 4 : Math.floor(Math.log2(node.varies | 1))) + Number(divides);
  return [...factors]
    .sort((a, b) => rank(a) - rank(b))
    .reduce((total, { node, divides }) => graph.binary(divides ? "div" : "mul", total, node), graph.one);
}

/** Cheaper forms of these expressions, the same up to rounding: `beta*S*I/N` becomes `(beta/N)*S*I`. */
export function optimising(graph: Graph, roots: readonly Node[]): (root: Node) => Node {
  const isUsedOnce = usedOnce(roots, isStateProduct);
  const optimise = folding<{ node: Node; factors?: Factor[] }>((node, args) => {
    if (node.op === "mark") return { node: args[0].node };
    if (!isStateProduct(node)) {
      const plain = args.map((arg) => arg.node);
      return { node: cheaperPower(graph, graph.rebuild(node, plain)) };
    }
    const factors = args.flatMap((arg, k) => {
      const divides = node.op === "div" && k === 1;
      // A product that others use too stays whole, and so does a divisor: one division is cheaper than two.
      const opens = arg.factors && isUsedOnce(node.args[k]) && !divides && arg.factors.length < 32;
      return opens ? (arg.factors as Factor[]) : [{ node: arg.node, divides }];
    });
    return { node: regrouped(graph, factors), factors };
  });
  return (root) => optimise(root).node;
}
