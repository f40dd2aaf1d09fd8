import type { Graph } from "../symbolic/graph.js";
import type { Node } from "../symbolic/node.js";
import { entryCount, type Pattern } from "./pattern.js";
import { factorise, product, type Row, solve } from "./written-lu.js";

/** Up to these sizes, K is quicker written out than computed by the loops of assembly/steady/sparse.ts. */
const HIGHEST_RANK = 2;
const MOST_ENTRIES = 80;
/** As in assembly/steady/sparse.ts. */
const ZERO_PIVOT = 1e-13;

/**
 * For a small model: a number that is 0 unless a rate or a pivot is in doubt, then K = F V^-1 among the receivers, by
 * columns. Its states are the gross diagonal of V, then V and F as their patterns pack them. For a large one: nothing.
 */
export function smallGenerations(graph: Graph, patterns: { F: Pattern; V: Pattern }, receivers: number[]): Node[] {
  if (receivers.length > HIGHEST_RANK || entryCount(patterns.V) + entryCount(patterns.F) > MOST_ENTRIES) return [];
  let read = 0;
  const next = (): Node => graph.leaf("state", read++);
  const rowsOf = (pattern: Pattern): Row[] => pattern.map((columns) => new Map(columns.map((j) => [j, next()])));
  const [gross, V, F] = [patterns.V.map(next), rowsOf(patterns.V), rowsOf(patterns.F)];

  const transfers = V.flatMap((row, i) => [...row].flatMap(([j, entry]) => (j === i ? [] : [graph.neg(entry)])));
  const infections = F.flatMap((row) => [...row.values()]);
  const pivots = factorise(graph, V).flatMap((pivot, i) => [
    graph.sub(pivot, graph.mul(graph.constant(ZERO_PIVOT), gross[i])),
    V[i].get(i) as Node,
  ]);
  // |x| - x is 0 just where x is finite and not negative.
  const doubt = graph.sum([...transfers, ...infections, ...pivots].map((x) => graph.sub(graph.unary("abs", x), x)));
  const unit = (column: number): Node[] => V.map((_, i) => (i === column ? graph.one : graph.zero));
  const columns = receivers.map((receiver) => solve(graph, V, unit(receiver)));
  return [doubt, ...columns.flatMap((timeSpent) => receivers.map((i) => product(graph, F[i], timeSpent, () => true)))];
}
