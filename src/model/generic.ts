import { scatter } from "../common/scatter.js";
import { evaluating } from "../symbolic/evaluate.js";
import type { System } from "./system.js";

/** A state of the population's size at which nothing happens to vanish or balance. Each `draw` gives another. */
export function genericState({ graph, initial }: System, inputs: Float64Array, draw = 0): number[] {
  const sizes = initial.map(evaluating(graph, { inputs })).filter(Number.isFinite);
  const population = sizes.reduce((most, size) => Math.max(most, Math.abs(size)), 0) || 1;
  return initial.map((_, k) => (population / (2 * initial.length)) * scatter(draw * initial.length + k));
}
