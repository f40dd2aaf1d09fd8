import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { fieldSource } from "../compiler/field-source.js";
import { Field } from "../kernel/field.js";
import { buildImage, type JobInputs } from "../kernel/image.js";
import type { Model } from "../model/model.js";
import { type SteadySystem, steadySystemOf } from "../model/steady.js";
import { systemOf } from "../model/system.js";

/** Compiles a model's rates as its steady states see them. The field counts `steady.variables`, not compartments. */
export async function openField(model: Model, job: JobInputs): Promise<{ field: Field; steady: SteadySystem }> {
  const system = systemOf(model);
  const steady = steadySystemOf(system);
  const size = steady.variables.length;
  if (size === 0) {
    throw new InputError(
      `${model.name} has no compartments, so it has no equilibria to follow.`,
      "For parameters alone, use sweep with --measure.",
    );
  }
  if (size > LIMITS.branchCompartments) {
    throw new InputError(
      `${model.name} has ${size} compartments, and bifurcate follows at most ${LIMITS.branchCompartments}.`,
      "Use fewer strata, or find where R0 = 1 with sweep --measure 'threshold(NAME)'.",
    );
  }
  const source = fieldSource(system.graph, steady, job.inputs, job.varied);
  return { field: new Field(await buildImage(source, job), source), steady };
}
