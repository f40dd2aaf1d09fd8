import { InputError } from "../common/errors.js";
import type { Gradient } from "../symbolic/derivative.js";
import type { Node } from "../symbolic/node.js";
import { folding, leavesOf } from "../symbolic/walk.js";
import { Guards } from "./guards.js";
import type { System } from "./system.js";
import { newInfections, transitions } from "./terms.js";
import { Transmission } from "./transmission.js";

export { type NextGeneration, nextGenerationOf } from "./next-generation.js";

/** Rows of a sparse matrix. */
export type SparseRows = readonly Gradient[];

/**
 * A model as its steady states see it: at t = 0, without events and counters.
 * Its variables are the infected, then the free uninfected, then those that `dfe` lines pin.
 */
export interface SteadySystem {
  /** The compartment of each variable. `state` leaves below count variables, not compartments. */
  readonly variables: readonly number[];
  readonly infectedCount: number;
  readonly freeCount: number;
  readonly rates: readonly Node[];
  /** Of each infected variable. */
  readonly newInfections: readonly Node[];
  readonly transitions: readonly Node[];
  /** The variables that each infected one's members came from. */
  readonly origins: readonly (readonly number[])[];
  readonly initial: readonly Node[];
  /** Where the search for the disease-free equilibrium starts. */
  readonly diseaseFreeStart: readonly Node[];
}

/** Compartments on which nothing depends but other counters. */
export function countersOf({ rates, infected }: System): Set<number> {
  const readers = rates.map(() => 0);
  const reads = rates.map((rate) => leavesOf([rate], "state"));
  for (const read of reads.flat()) readers[read]++;
  const isCounter = (k: number): boolean => readers[k] === 0 && !infected.includes(k);
  const counters = new Set([...rates.keys()].filter(isCounter));
  for (const counter of counters) {
    for (const read of reads[counter]) {
      readers[read]--;
      if (isCounter(read)) counters.add(read);
    }
  }
  // Without the infected line, a system of nothing but counters would have no variables left.
  return counters.size === rates.length ? new Set() : counters;
}

/** The initial values with the infected handed back to where they came from. */
function diseaseFreeStart(system: System, originsOf: ReadonlyMap<number, number[]>): Node[] {
  const { graph, initial, pinned } = system;
  const start = [...initial];
  for (const [compartment, origins] of originsOf) {
    const total = graph.sum(origins.map((origin) => initial[origin]));
    for (const origin of origins) {
      const evenShare = graph.constant(1 / origins.length);
      const share =
        origins.length === 1 ? graph.one : graph.select(total, graph.div(initial[origin], total), evenShare);
      start[origin] = graph.add(start[origin], graph.mul(share, initial[compartment]));
    }
    start[compartment] = graph.zero;
  }
  return start.map((node, compartment) => pinned.get(compartment) ?? node);
}

function derive(system: System): SteadySystem {
  const { graph, infected, infectedTerms, pinned } = system;
  const counters = countersOf(system);
  const uninfected = [...system.rates.keys()].filter((k) => !infected.includes(k) && !counters.has(k));
  const free = uninfected.filter((k) => !pinned.has(k));
  const variables = [...infected, ...free, ...uninfected.filter((k) => pinned.has(k))];
  const positions = new Map(variables.map((compartment, position) => [compartment, position]));
  const renumbered = folding<Node>((node, args) => {
    if (node.op === "state") return graph.leaf("state", positions.get(node.value) as number);
    if (node.op === "time") return graph.zero;
    return node.op === "mark" ? args[0] : graph.rebuild(node, args);
  });
  const guards = new Guards(graph, new Set(infected.keys()));
  const atRest = (rate: Node): Node => guards.lift(renumbered(rate)) ?? renumbered(rate);
  const originsOf = new Transmission(system).origins();
  const start = diseaseFreeStart(system, originsOf);
  return {
    variables,
    infectedCount: infected.length,
    freeCount: free.length,
    rates: variables.map((compartment) => atRest(system.rates[compartment])),
    newInfections: infectedTerms.map((terms) => atRest(newInfections(graph, terms))),
    transitions: infectedTerms.map((terms) => atRest(transitions(graph, terms))),
    origins: infected.map((k) => (originsOf.get(k) ?? []).flatMap((origin) => positions.get(origin) ?? [])),
    initial: variables.map((compartment) => system.initial[compartment]),
    diseaseFreeStart: variables.map((compartment) => start[compartment]),
  };
}

const known = new WeakMap<System, SteadySystem>();

export function steadySystemOf(system: System): SteadySystem {
  const steady = known.get(system) ?? derive(system);
  known.set(system, steady);
  return steady;
}

export function requireInfected({ infected, scope }: System, what: string): void {
  if (infected.length > 0) return;
  const hasCompartments = scope.declarations.compartments.length > 0;
  throw new InputError(
    `${what} needs to know which compartments are infected, and the model has no "infected" line.`,
    hasCompartments
      ? "Add a line such as: infected E, I. Or ask for another measure, such as --measure 'final(x)'."
      : "This model has parameters alone: name what to compute, as in --measure y.",
  );
}

export function requireNewInfections(system: System, what: string): void {
  requireInfected(system, what);
  if (system.infectedTerms.flat().some(({ isNew }) => isNew)) return;
  throw new InputError(
    `${what} needs the terms that are new infections, and none were found.`,
    "Mark them in the infected compartments, as in dI/dt = new(beta*(N - I)*I) - gamma*I, and check the infected line.",
  );
}
