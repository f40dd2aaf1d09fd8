import type { Graph } from "../symbolic/graph.js";
import type { Node } from "../symbolic/node.js";
import { entryCount, type Pattern } from "./pattern.js";

/** Up to these sizes, K is quicker written out than computed by the loops of assembly/steady/sparse.ts. */
const HIGHEST_RANK = 2;
const MOST_ENTRIES = 80;
/** As in assembly/steady/sparse.ts. */
const ZERO_PIVOT = 1e-13;

type Row = Map<number, Node>;

/** Factorises in place, with each pivot's reciprocal on the diagonal, and gives the pivots. */
function factorise(graph: Graph, rows: Row[]): Node[] {
  return rows.map((row, i) => {
    for (const j of row.keys()) {
      if (j >= i) break;
      const factor = graph.mul(row.get(j) as Node, rows[j].get(j) as Node);
      row.set(j, factor);
      for (const [k, entry] of rows[j]) if (k > j) row.set(k, graph.sub(row.get(k) as Node, graph.mul(factor, entry)));
    }
    const pivot = row.get(i) as Node;
    row.set(i, graph.div(graph.one, pivot));
    return pivot;
  });
}

function product(graph: Graph, row: Row, x: readonly Node[], takes: (column: number) => boolean): Node {
  return graph.sum([...row].flatMap(([j, entry]) => (takes(j) ? [graph.mul(entry, x[j])] : [])));
}

/** One column of the inverse. */
function solve(graph: Graph, factors: readonly Row[], column: number): Node[] {
  const x = factors.map((_, i) => (i === column ? graph.one : graph.zero));
  for (const [i, row] of factors.entries()) {
    const known = product(graph, row, x, (j) => j < i);
    x[i] = graph.sub(x[i], known);
  }
  for (const [i, row] of [...factors.entries()].reverse()) {
    const known = product(graph, row, x, (j) => j > i);
    x[i] = graph.mul(graph.sub(x[i], known), row.get(i) as Node);
  }
  return x;
}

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
  const columns = receivers.map((receiver) => solve(graph, V, receiver));
  return [doubt, ...columns.flatMap((timeSpent) => receivers.map((i) => product(graph, F[i], timeSpent, () => true)))];
}
