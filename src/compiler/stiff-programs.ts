import { along, byStates } from "../symbolic/derivative.js";
import type { Graph } from "../symbolic/graph.js";
import type { Node } from "../symbolic/node.js";
import type { Output } from "./layout.js";
import { entryCount, factorPatternOf } from "./pattern.js";
import { asMatrix, inOrder } from "./writer.js";
import { solve } from "./written-lu.js";

/** Larger systems are left to the loops of assembly/algebra/lane-lu.ts, so that they stay quick to compile. */
const MOST_STATES = 40;
const MOST_ENTRIES = 250;

export interface StiffPrograms {
  /** Then the derivative of the rates in time. */
  negatedJacobian: Output[];
  /** Reads what lies from MATRIX on in assembly/trajectory/stepping.ts. Empty for a large system. */
  solveStage: Output[];
}

function solveProgram(graph: Graph, jacobian: readonly ReadonlyMap<number, Node>[]): Output[] {
  const size = jacobian.length;
  const pattern = size <= MOST_STATES ? factorPatternOf(jacobian) : undefined;
  if (!pattern || entryCount(pattern) > MOST_ENTRIES) return [];
  const factors = pattern.map((columns, i) => new Map(columns.map((j) => [j, graph.leaf("state", i * size + j)])));
  const side = pattern.map((_, i) => graph.leaf("state", (size + 1) * size + i));
  return inOrder(solve(graph, factors, side));
}

export function stiffPrograms(graph: Graph, rates: readonly Node[]): StiffPrograms {
  const gradient = byStates(graph, [...rates.keys()]);
  const inTime = along(graph, (node) => (node === graph.time ? graph.one : undefined));
  const rows = rates.map((rate) => gradient(graph.neg(rate)));
  return {
    negatedJacobian: asMatrix(rows, rates.length).concat(inOrder(rates.map(inTime), rates.length ** 2)),
    solveStage: solveProgram(graph, rows),
  };
}
