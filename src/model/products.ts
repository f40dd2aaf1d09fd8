import type { Graph } from "../symbolic/graph.js";
import { dependsOnState, dotPairs, isConstant, isFixed, type Node } from "../symbolic/node.js";
import type { Term } from "./system.js";

type Sign = Term["sign"];

/** Distributing nested brackets can double the terms at each level. */
export const MOST_TERMS = 100_000;

export function isSum({ op }: Node): boolean {
  return op === "add" || op === "sub" || op === "dot";
}

export function signedSum(graph: Graph, terms: readonly Term[]): Node {
  return graph.sum(terms.map(({ sign, node }) => (sign > 0 ? node : graph.neg(node))));
}

/** The added and subtracted parts of an expression, in the order written. */
export function addedTerms(graph: Graph, root: Node): Term[] {
  const terms: Term[] = [];
  const pending: Term[] = [{ sign: 1, node: root }];
  for (let term = pending.pop(); term; term = pending.pop()) {
    const { sign, node } = term;
    const opposite = -sign as Sign;
    if (terms.length + pending.length > MOST_TERMS) return [{ sign: 1, node: root }];
    if (node.op === "add" || node.op === "sub") {
      pending.push({ sign: node.op === "add" ? sign : opposite, node: node.args[1] }, { sign, node: node.args[0] });
    } else if (node.op === "neg") pending.push({ sign: opposite, node: node.args[0] });
    else if (isConstant(node) && node.value < 0) terms.push({ sign: opposite, node: graph.neg(node) });
    else if (node !== graph.zero) terms.push(term);
  }
  return terms;
}

/** The same, with a sum over strata written out. */
export function bracketTerms(graph: Graph, bracket: Node): Term[] {
  if (bracket.op !== "dot") return addedTerms(graph, bracket);
  const [weights, values] = dotPairs(bracket);
  return weights.flatMap((weight, k) => addedTerms(graph, graph.mul(weight, values[k])));
}

/** A factor of a product, and the product with something else in its place. */
interface Slot {
  factor: Node;
  fill(other: Node): Node;
}

/** The factors above the line. Those that are fixed are not taken apart. */
export function* factorSlots(graph: Graph, node: Node, fill: Slot["fill"] = (other) => other): Generator<Slot> {
  if ((node.op !== "mul" && node.op !== "div") || isFixed(node)) {
    yield { factor: node, fill };
    return;
  }
  const [a, b] = node.args;
  yield* factorSlots(graph, a, (other) => fill(graph.rebuild(node, [other, b])));
  if (node.op === "mul") yield* factorSlots(graph, b, (other) => fill(graph.mul(a, other)));
}

/** A product by its factors: those that hold a compartment, above and below the line, and all others. */
export interface Factors {
  above: Node[];
  below: Node[];
  coefficients: Node[];
}

export function factorsOf(product: Node): Factors {
  const factors: Factors = { above: [], below: [], coefficients: [] };
  const pending: [node: Node, isAbove: boolean][] = [[product, true]];
  for (let count = 0; count < pending.length; count++) {
    const [node, isAbove] = pending[count];
    if ((node.op === "mul" || node.op === "div") && count < MOST_TERMS) {
      pending.push([node.args[0], isAbove], [node.args[1], isAbove === (node.op === "mul")]);
    } else if (!dependsOnState(node)) factors.coefficients.push(node);
    else (isAbove ? factors.above : factors.below).push(node);
  }
  return factors;
}
