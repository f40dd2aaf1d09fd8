import { InputError, type Place } from "../common/errors.js";
import type { Vocabulary } from "../language/syntax.js";
import type { Graph } from "../symbolic/graph.js";
import type { Node } from "../symbolic/node.js";
import type { Model } from "./model.js";
import type { Scope } from "./scope.js";

export interface Flow {
  from: number | undefined;
  to: number | undefined;
  rate: Node;
  place: Place;
}

export interface ModelEvent {
  time: Node;
  every: Node | undefined;
  /** The new value of each compartment that changes. */
  assignments: Map<number, Node>;
}

/** One added or subtracted part of a compartment's rate. */
export interface Term {
  sign: 1 | -1;
  node: Node;
  /** For a flow: the compartment at its other end, if any. */
  flow?: { other: number | undefined };
  /** Read as a loss, though it may count people out of the susceptible: the P of `beta*(S - P)*I`. */
  mayBeShielding?: boolean;
}

/** A term of an infected compartment, and whether it counts as new infection. */
export interface InfectedTerm extends Term {
  isNew: boolean;
}

/** The mathematics of a model, with strata written out. Compartments and parameters are known by number. */
export interface System {
  readonly graph: Graph;
  readonly scope: Scope;
  readonly vocabulary: Vocabulary;
  readonly rates: readonly Node[];
  /** The terms that add up to each compartment's rate. */
  readonly terms: readonly (readonly Term[])[];
  readonly initial: readonly Node[];
  readonly events: readonly ModelEvent[];
  readonly until: Node | undefined;
  readonly infected: readonly number[];
  /** In the order of `infected`. */
  readonly infectedTerms: readonly (readonly InfectedTerm[])[];
  /** The values that `dfe` lines fix. */
  readonly pinned: ReadonlyMap<number, Node>;
}

const systems = new WeakMap<Model, System>();

export function attachSystem(model: Model, system: System): Model {
  systems.set(model, system);
  return model;
}

export function systemOf(model: Model): System {
  const system = systems.get(model);
  if (!system) throw new InputError("That is not a model.", "Get one from `await loadModel(…)` or `parseModel(…)`.");
  return system;
}
