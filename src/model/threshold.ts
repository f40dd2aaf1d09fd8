import { type NextGeneration, nextGenerationOf, type SteadySystem, steadySystemOf } from "./steady.js";
import type { System } from "./system.js";

/** A model at its disease-free point: the expressions of the next-generation method, and where to take them. */
export interface Threshold extends NextGeneration {
  readonly system: System;
  readonly steady: SteadySystem;
  /** Its state is by variable of `steady`. */
  readonly point: { inputs: Float64Array; state: number[] };
}

/** `diseaseFree` is by compartment. */
export function thresholdOf(system: System, inputs: Float64Array, diseaseFree: ArrayLike<number>): Threshold {
  const steady = steadySystemOf(system);
  const state = steady.variables.map((compartment) => diseaseFree[compartment]);
  return { ...nextGenerationOf(system, steady), system, steady, point: { inputs, state } };
}
