// Sparse LU without pivoting, written out as expressions. For a small matrix that beats any loop.
import type { Graph } from "../symbolic/graph.js";
import type { Node } from "../symbolic/node.js";

/** The entries of a row by rising column, fill-in included. */
export type Row = Map<number, Node>;

/** Factorises in place, with each pivot's reciprocal on the diagonal, and gives the pivots. */
export function factorise(graph: Graph, rows: Row[]): Node[] {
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

export function product(graph: Graph, row: Row, x: readonly Node[], takes: (column: number) => boolean): Node {
  return graph.sum([...row].flatMap(([j, entry]) => (takes(j) ? [graph.mul(entry, x[j])] : [])));
}

export function solve(graph: Graph, factors: readonly Row[], side: readonly Node[]): Node[] {
  const x = [...side];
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
