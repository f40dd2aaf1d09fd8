import { InputError } from "../common/errors.js";
import { type SteadySource, steadySource } from "../compiler/steady-source.js";
import { buildImage, type JobInputs } from "../kernel/image.js";
import type { SteadyJob, SteadyRequest } from "../kernel/steady.js";
import type { Model } from "../model/model.js";
import { requireInfected, requireNewInfections, type SteadySystem, steadySystemOf } from "../model/steady.js";
import { type System, systemOf } from "../model/system.js";
import { evaluating } from "../symbolic/evaluate.js";
import type { Node } from "../symbolic/node.js";
import type { SteadyQuantity } from "./steady-types.js";

export interface SteadyPlan extends SteadyJob {
  /** Roughly the nanoseconds for one row, from counts alone. */
  rowCost: number;
}

function needsEquilibria({ kind }: SteadyQuantity): boolean {
  return kind === "equilibrium" || kind === "stability" || kind === "regime";
}

function requireApplicable(system: System, { kind }: SteadyQuantity): void {
  if (kind === "R0" || kind === "threshold") requireNewInfections(system, kind);
  else if (kind === "growth" || kind === "regime") requireInfected(system, kind);
  else if (system.rates.length === 0) {
    throw new InputError(
      `${kind} needs compartments, and the model has parameters alone.`,
      "Name what to compute, as in --measure y.",
    );
  }
}

function slotsOf({ inputSlots }: SteadySource, inputs: readonly number[]): Int32Array {
  return Int32Array.from(inputs.flatMap((number) => inputSlots.get(number) ?? []));
}

/** The slots of those changing inputs on which the disease-free state depends. */
export function watchedSlots(source: SteadySource, changing: readonly number[]): Int32Array {
  const demography = new Set(source.demographyInputs);
  return slotsOf(
    source,
    [...new Set(changing)].filter((number) => demography.has(number)),
  );
}

/** A parameter's value at the job's own point. */
function usualValue({ graph, scope }: System, { inputs }: JobInputs, input: number): number {
  const name = [...scope.inputNumbers].find(([, number]) => number === input)?.[0] as string;
  const value = evaluating(graph, { inputs })(scope.nodes.get(name) as Node);
  return Number.isFinite(value) ? value : 1;
}

function rowCostOf(quantities: SteadyQuantity[], steady: SteadySystem, source: SteadySource, moves: boolean): number {
  const { infectedCount, freeCount, variables } = steady;
  const search = source.isAffine ? 15 * freeCount : 40 * (60 + freeCount ** 3 / 3);
  const R0 = 15 + source.work.R0 * (source.rank > 2 ? 12 : 0.5) + (moves ? search : 0);
  const costs: Partial<Record<SteadyQuantity["kind"], number>> = {
    R0,
    growth: R0 + 5 * infectedCount ** 3,
    threshold: 20 * R0,
  };
  const equilibria = R0 + 30 * (100 + source.work.linearise + variables.length ** 3 / 3);
  return quantities.reduce(
    (total, { kind }) => total + (costs[kind] ?? 0),
    quantities.some(needsEquilibria) ? equilibria : 0,
  );
}

/** Compiles the kernel that gives these quantities for the job's rows. */
export async function planSteady(model: Model, quantities: SteadyQuantity[], job: JobInputs): Promise<SteadyPlan> {
  const system = systemOf(model);
  for (const quantity of quantities) requireApplicable(system, quantity);
  const steady = steadySystemOf(system);
  const source = steadySource(system, steady, quantities.some(needsEquilibria));
  const requests = quantities.map((quantity): SteadyRequest => {
    if (quantity.kind === "equilibrium") {
      return { kind: "equilibrium", variable: steady.variables.indexOf(quantity.compartment) };
    }
    if (quantity.kind !== "threshold") return quantity;
    const { inputs } = quantity;
    return { kind: "threshold", slots: slotsOf(source, inputs), usual: usualValue(system, job, inputs[0]) };
  });
  const searched = quantities.flatMap((quantity) => (quantity.kind === "threshold" ? quantity.inputs : []));
  const watched = watchedSlots(source, job.varied.flat().concat(searched));
  return {
    image: await buildImage(source, job),
    requests,
    watched,
    rowCost: rowCostOf(quantities, steady, source, watched.length > 0),
  };
}
