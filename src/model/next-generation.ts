import { byStates, type Gradient } from "../symbolic/derivative.js";
import type { Graph } from "../symbolic/graph.js";
import type { Node } from "../symbolic/node.js";
import { containing, leavesOf, zeroing } from "../symbolic/walk.js";
import type { SparseRows, SteadySystem } from "./steady.js";
import type { System } from "./system.js";

/** The expressions of the next-generation method, all with the infected at 0. */
export interface NextGeneration {
  /** The rates of the free uninfected, and their Jacobian among themselves. */
  readonly demography: readonly Node[];
  readonly demographyJacobian: SparseRows;
  /** Where the demography is a constant plus a linear function: that constant. */
  readonly supply: readonly Node[] | undefined;
  readonly F: SparseRows;
  readonly V: SparseRows;
  /** True where empty uninfected compartments mean that nobody is alive, and not that the susceptible are implied. */
  readonly needsHosts: boolean;
  /** Infection that arises with nobody infected, from those who once were (`relapse`) or at all (`imported`). */
  readonly relapse: Node;
  readonly imported: Node;
}

const STEPS = new Set<Node["op"]>(["lt", "le", "eq", "floor", "lookup", "select"]);

function isAffine(rates: readonly Node[], jacobian: SparseRows, isFree: (variable: number) => boolean): boolean {
  const moves = containing((node) => node.op === "state" && isFree(node.value));
  const jumps = containing(
    (node) => STEPS.has(node.op) && node.args.slice(0, node.op === "select" ? 1 : 2).some(moves),
  );
  return !rates.some(jumps) && !jacobian.some((row) => [...row.values()].some(moves));
}

function derive(graph: Graph, steady: SteadySystem): NextGeneration {
  const { infectedCount, freeCount, rates } = steady;
  const variables = [...rates.keys()];
  const isFree = (variable: number): boolean => variable >= infectedCount && variable < infectedCount + freeCount;
  const withoutDisease = zeroing(graph, (variable) => variable < infectedCount);
  const byInfected = byStates(graph, variables.slice(0, infectedCount));
  const byAll = byStates(graph, variables);
  const linearised = (rate: Node): Gradient =>
    new Map(
      [...byInfected(rate)]
        .map(([k, slope]) => [k, withoutDisease(slope)] as const)
        .filter(([, slope]) => slope !== graph.zero),
    );

  const demography = rates.filter((_, k) => isFree(k)).map(withoutDisease);
  const demographyJacobian = demography.map(byStates(graph, variables.filter(isFree)));
  const F = steady.newInfections.map(linearised);
  const withoutAnyone = zeroing(graph, () => true);

  const leaks = rates.slice(0, infectedCount).map(withoutDisease);
  const sources = leaks.flatMap((leak) => [...byAll(leak)]);
  const isSusceptible = (k: number): boolean => leavesOf(linearised(rates[k]).values(), "state").includes(k);
  const magnitude = (nodes: Node[]): Node => graph.sum(nodes.map((node) => graph.unary("abs", node)));
  const imported = magnitude(leaks);
  const isLinear = isAffine(demography, demographyJacobian, isFree);
  // Infected births keep F from vanishing with hosts that breed.
  const hasBreedingHosts = !isLinear && steady.origins.some((origins) => origins.length > 0);
  return {
    demography,
    demographyJacobian,
    supply: isLinear ? demography.map(zeroing(graph, isFree)) : undefined,
    F,
    V: steady.transitions.map((rate) => linearised(graph.neg(rate))),
    needsHosts:
      hasBreedingHosts || F.every((row) => [...row.values()].every((entry) => withoutAnyone(entry) === graph.zero)),
    // A steady trickle out of the susceptible is an import, not a relapse.
    relapse: graph.select(
      imported,
      magnitude(sources.filter(([k]) => !isSusceptible(k)).map(([, slope]) => slope)),
      magnitude(sources.map(([, slope]) => slope)),
    ),
    imported,
  };
}

const known = new WeakMap<SteadySystem, NextGeneration>();

/** It is kept, since a dense model's takes long. */
export function nextGenerationOf({ graph }: System, steady: SteadySystem): NextGeneration {
  const next = known.get(steady) ?? derive(graph, steady);
  known.set(steady, next);
  return next;
}
