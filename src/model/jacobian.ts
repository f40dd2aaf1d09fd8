import { byStates, type Gradient } from "../symbolic/derivative.js";
import type { System } from "./system.js";

const known = new WeakMap<System, readonly Gradient[]>();

/** The gradient of each compartment's rate. It is kept, since a dense model's takes seconds. */
export function jacobianOf(system: System): readonly Gradient[] {
  const { graph, rates } = system;
  const rows = known.get(system) ?? rates.map(byStates(graph, [...rates.keys()]));
  known.set(system, rows);
  return rows;
}
