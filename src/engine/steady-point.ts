import { steadySource } from "../compiler/steady-source.js";
import { buildImage } from "../kernel/image.js";
import { isFailure, STATUS } from "../kernel/status.js";
import { ProbeKernel, type ProbeReading } from "../kernel/steady-probe.js";
import type { Model } from "../model/model.js";
import type { Overrides } from "../model/settings.js";
import { type SteadySystem, steadySystemOf } from "../model/steady.js";
import { systemOf } from "../model/system.js";
import { jobInputsOf } from "./options.js";
import { watchedSlots } from "./steady-plan.js";
import type { Equilibrium, SteadyPoint } from "./steady-types.js";

export interface SteadyProbe {
  /** With one value for each varied name. */
  at(values: readonly number[]): SteadyPoint;
}

function pointOf(reading: ProbeReading, model: Model, { variables, infectedCount }: SteadySystem): SteadyPoint {
  const byCompartment = (values: Float64Array, ofCounters: number): Float64Array => {
    const spread = new Float64Array(model.compartments.length).fill(ofCounters);
    // Adding 0 turns -0 into 0.
    for (const [k, compartment] of variables.entries()) spread[compartment] = values[k] + 0;
    return spread;
  };
  const infectedIn = (state: Float64Array): number => state.subarray(0, infectedCount).reduce((a, b) => a + b, 0);
  const equilibria = reading.equilibria
    .toSorted((a, b) => infectedIn(a.state) - infectedIn(b.state))
    .map(
      ({ state, re, im }): Equilibrium => ({
        kind: infectedIn(state) > 0 ? "endemic" : "disease-free",
        state: byCompartment(state, Number.NaN),
        eigenvalues: Array.from(re, (part, k) => ({ re: part + 0, im: im[k] + 0 })).sort(
          (a, b) => b.re - a.re || b.im - a.im,
        ),
      }),
    );
  const hasDiseaseFree = infectedCount > 0 && !isFailure(reading.diseaseFreeStatus);
  const hasR0 = systemOf(model).infectedTerms.some((terms) => terms.some(({ isNew }) => isNew));
  return {
    ...reading,
    ...(hasR0 ? {} : { R0: Number.NaN, R0Status: STATUS.undefined }),
    diseaseFree: hasDiseaseFree ? byCompartment(reading.diseaseFree, Number.NaN) : undefined,
    equilibria: variables.length > 0 ? equilibria : [],
    regime: isFailure(reading.equilibriaStatus) ? Number.NaN : reading.regime,
    conserved: reading.conserved.map((weights) => byCompartment(weights, 0)),
  };
}

/** Compiles the model's steady kernel to look at single points, with a more thorough search than a sweep's. */
export async function openSteadyProbe(
  model: Model,
  request: { set?: Overrides; varied: readonly string[] },
): Promise<SteadyProbe> {
  const system = systemOf(model);
  const job = jobInputsOf(model, request);
  const steady = steadySystemOf(system);
  const source = steadySource(system, steady, true);
  const watched = watchedSlots(source, job.varied.flat());
  const kernel = new ProbeKernel(await buildImage(source, job), watched, steady.variables.length, steady.infectedCount);
  return { at: (values) => pointOf(kernel.read(values), model, steady) };
}
