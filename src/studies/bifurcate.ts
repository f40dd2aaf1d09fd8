import { openField } from "../engine/field-plan.js";
import { planSteady } from "../engine/steady-plan.js";
import { openSteadyProbe } from "../engine/steady-point.js";
import { SteadyKernel } from "../kernel/steady.js";
import type { Model } from "../model/model.js";
import type { Overrides } from "../model/settings.js";
import type { SteadySystem } from "../model/steady.js";
import { systemOf } from "../model/system.js";
import { fileMetadata } from "../store/metadata.js";
import { formatOf, writeTable } from "../store/output.js";
import { bifurcationsOf, branchOf, curveOf, inOrder, type Namer } from "./bifurcate/outcome.js";
import { planVariation, type Ranges, type Variation } from "./bifurcate/ranges.js";
import { survey } from "./bifurcate/survey.js";
import { branchTable } from "./bifurcate/table.js";
import type { BifurcationResult, Location } from "./bifurcate/types.js";
import { modelWarnings, searchWarnings } from "./bifurcate/warnings.js";
import { protectInputs } from "./run/inputs.js";
import { checkOptionNames, checkRunOptions, type WatchOptions } from "./run/study.js";

export interface BifurcateOptions extends Omit<WatchOptions, "workers"> {
  /** One range or two, as in `{ beta: { from: 0, to: 1 } }`. Branches run along the first. */
  vary: Ranges;
  /** Overrides. One for the second varied parameter says where it is held while the first runs. */
  set?: Overrides;
  /** A .csv, .parquet or .arrow file for the branches and curves, or `-` for CSV on standard output. */
  out?: string;
}

const OPTIONS = ["vary", "set", "out", "signal", "onProgress", "onWarning"];

function naming({ compartments }: Model, { variables }: SteadySystem, { ranges }: Variation): Namer {
  const positions = compartments.map((_, compartment) => variables.indexOf(compartment));
  return ({ state, parameters }) => ({
    parameters: Object.fromEntries(ranges.map(({ name }, column) => [name, parameters[column]])),
    state: Object.fromEntries(compartments.map((name, k) => [name, positions[k] < 0 ? null : state[positions[k]] + 0])),
    R0: null,
  });
}

async function fillInR0(model: Model, variation: Variation, locations: readonly Location[]): Promise<void> {
  if (!systemOf(model).infectedTerms.some((terms) => terms.some(({ isNew }) => isNew))) return;
  // With stability, the plan has the kernel that the search has compiled already. Only R0 is then asked of it.
  const plan = await planSteady(model, [{ kind: "R0" }, { kind: "stability" }], variation);
  const kernel = new SteadyKernel({ ...plan, requests: plan.requests.slice(0, 1) });
  const columns = variation.ranges.map(({ name }) =>
    Float64Array.from(locations, ({ parameters }) => parameters[name]),
  );
  const [values] = kernel.solve(columns, locations.length).values;
  for (const [row, location] of locations.entries()) location.R0 = Number.isFinite(values[row]) ? values[row] : null;
}

function shownOf({ infected, compartments }: Model, { variables }: SteadySystem): BifurcationResult["shown"] {
  const shown = infected.length > 0 ? [...infected] : [compartments[variables[0]]];
  return { label: shown.length > 3 ? "infected" : shown.join(" + "), compartments: shown };
}

/**
 * Follows the branches of equilibria along one parameter and locates their bifurcations. With a second parameter it
 * also follows those through the plane.
 */
export async function bifurcate(model: Model, options: BifurcateOptions): Promise<BifurcationResult> {
  const system = systemOf(model);
  checkOptionNames(options, OPTIONS);
  const { vary, set, out, signal, onWarning } = options;
  if (out !== undefined) formatOf(out);
  checkRunOptions(options);
  await protectInputs(out, model);
  const variation = planVariation(model, vary, set);
  const { ranges, held } = variation;
  signal?.throwIfAborted();
  const { field, steady } = await openField(model, variation);
  const probe = await openSteadyProbe(model, { set: variation.set, varied: ranges.map(({ name }) => name) });
  const hasFlows = system.terms.every((terms) => terms.every(({ flow }) => flow));
  const found = await survey({ field, steady, probe, hasFlows }, variation, options);

  const name = naming(model, steady, variation);
  const traced = inOrder(found.diagram.branches);
  const result: BifurcationResult = {
    model: model.name,
    vary: ranges,
    ...(ranges.length > 1 && { held: { [ranges[1].name]: held[1] } }),
    shown: shownOf(model, steady),
    branches: traced.map((branch) => branchOf(branch, name)),
    points: bifurcationsOf(traced, name),
    curves: found.plane?.curves.map((curve) => curveOf(curve, name)) ?? [],
    warnings: [...modelWarnings(system, variation), ...searchWarnings(system, found, variation)],
  };
  const locations = [result, ...result.branches, ...result.curves].flatMap(({ points }): Location[] => points);
  await fillInR0(model, variation, locations);
  for (const warning of result.warnings) onWarning?.(warning);
  signal?.throwIfAborted();
  if (out !== undefined) {
    await writeTable(out, branchTable(result, model.compartments), fileMetadata(model.source.text, { set, vary }));
  }
  return result;
}
