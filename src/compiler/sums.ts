import type { Graph } from "../symbolic/graph.js";
import { dependsOnState, type Node } from "../symbolic/node.js";
import { folding, usedOnce } from "../symbolic/walk.js";

interface Term {
  node: Node;
  subtracts: boolean;
}

/** Longer sums are regrouped in parts, which bounds the work. */
const MOST_TERMS = 64;

const isStateSum = (node: Node): boolean => (node.op === "add" || node.op === "sub") && dependsOnState(node);

function joined(graph: Graph, a: Term, b: Term): Term {
  if (a.subtracts === b.subtracts) return { node: graph.add(a.node, b.node), subtracts: a.subtracts };
  return { node: a.subtracts ? graph.sub(b.node, a.node) : graph.sub(a.node, b.node), subtracts: false };
}

/** A term as a coefficient that no compartment enters, times the rest. */
function split(graph: Graph, node: Node): [coefficient: Node, rest: Node] {
  if (!dependsOnState(node)) return [node, graph.one];
  if (node.op !== "mul" || node.args.every(dependsOnState)) return [graph.one, node];
  const [a, b] = node.args;
  return dependsOnState(a) ? [b, a] : [a, b];
}

/** `a - gamma*I + b - mu*I` becomes `(a + b) - (gamma + mu)*I`, whose brackets are computed ahead. */
function collected(graph: Graph, terms: readonly Term[]): Term[] {
  const coefficients = new Map<Node, Term>();
  for (const { node, subtracts } of terms) {
    const [coefficient, rest] = split(graph, node);
    const [before, own] = [coefficients.get(rest), { node: coefficient, subtracts }];
    coefficients.set(rest, before ? joined(graph, before, own) : own);
  }
  return [...coefficients].map(([rest, { node, subtracts }]) => ({ node: graph.mul(node, rest), subtracts }));
}

/**
 * The same expressions, up to the rounding of a compartment, with fewer operations that wait for each other: like
 * terms are collected, and the terms that are ready first are added first, in pairs.
 */
export function regroupingSums(
  graph: Graph,
  roots: readonly Node[],
  readyAt: (node: Node) => number,
): (root: Node) => Node {
  const isUsedOnce = usedOnce(roots, isStateSum);
  const total = (terms: readonly Term[]): Node => {
    const waiting = collected(graph, terms);
    while (waiting.length > 1) {
      waiting.sort((a, b) => readyAt(a.node) - readyAt(b.node));
      waiting.push(joined(graph, ...(waiting.splice(0, 2) as [Term, Term])));
    }
    return waiting[0].subtracts ? graph.neg(waiting[0].node) : waiting[0].node;
  };
  const alone = (node: Node): Term[] => [{ node, subtracts: false }];
  const nodeOf = (terms: readonly Term[]): Node => (terms.length === 1 ? terms[0].node : total(terms));
  const termsOf = folding<Term[]>(
    (node, args) => {
      if (!isStateSum(node)) return alone(graph.rebuild(node, args.map(nodeOf)));
      const terms = args.flatMap((own, k) =>
        own.flatMap(({ node: term, subtracts }) => {
          const isNegated = term.op === "neg";
          const flips = isNegated !== (node.op === "sub" && k === 1);
          return { node: isNegated ? term.args[0] : term, subtracts: subtracts !== flips };
        }),
      );
      // A sum that others use too stays whole.
      return isUsedOnce(node) && terms.length < MOST_TERMS ? terms : alone(total(terms));
    },
    (node) => (dependsOnState(node) ? undefined : alone(node)),
  );
  return (root) => nodeOf(termsOf(root));
}
