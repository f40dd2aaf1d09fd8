import { Echelon } from "../common/echelon.js";
import { evaluating } from "../symbolic/evaluate.js";
import { genericState } from "./generic.js";
import { jacobianOf } from "./jacobian.js";
import { countersOf } from "./steady.js";
import type { System } from "./system.js";

/** Weights by compartment, under which the rates add up to 0 at every state and at each of these times. */
function conservedWeights(system: System, inputs: Float64Array, times: readonly number[]): number[][] {
  const { graph, rates } = system;
  const gradients = jacobianOf(system);
  const conditions = new Echelon(rates.length);
  for (const [draw, time] of times.entries()) {
    const numberOf = evaluating(graph, { inputs, state: genericState(system, inputs, draw), time });
    const columns = rates.map(() => new Float64Array(rates.length));
    gradients.forEach((gradient, row) => {
      for (const [column, slope] of gradient) columns[column][row] = numberOf(slope);
    });
    for (const column of [...columns, Float64Array.from(rates, numberOf)]) {
      if (!column.every(Number.isFinite)) return [];
      conditions.add(column);
    }
  }
  return conditions.nullSpace();
}

function totalText(weights: readonly number[], names: readonly string[]): string {
  const terms = weights.flatMap((weight, k) => {
    const size = Number(Math.abs(weight).toPrecision(6));
    return size < 1e-9 ? [] : [`${weight < 0 ? "-" : "+"} ${size === 1 ? "" : `${size}*`}${names[k]}`];
  });
  return terms.join(" ").replace(/^\+ /, "").replace(/^- /, "-");
}

/** The totals that the equations keep constant, as in `S + I + R`. */
export function conservedTotals(system: System, inputs: Float64Array, times: readonly number[]): string[] {
  const names = system.scope.declarations.compartments;
  const counters = countersOf(system);
  // Where each total has a late compartment or a counter to itself, it reads as a modeller would write it.
  const order = [...names.keys()].sort((a, b) => Number(counters.has(b)) - Number(counters.has(a)) || b - a);
  const totals = new Echelon(names.length);
  for (const weights of conservedWeights(system, inputs, times)) {
    totals.add(weights, 0, (row) => order.find((k) => Math.abs(row[k]) > 1e-9) as number);
  }
  return totals.equations().map((weights) => totalText(weights, names));
}
