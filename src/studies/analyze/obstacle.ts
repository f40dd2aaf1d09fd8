import { InputError } from "../../common/errors.js";
import { isFailure, STATUS_ADVICE, STATUS_NAMES } from "../../kernel/status.js";
import { requireNewInfections } from "../../model/steady.js";
import type { System } from "../../model/system.js";

const NO_SLOPE =
  "F or V is not finite at the disease-free point, as with sqrt(I), I/(I + J), or S/N in an empty group. " +
  "Write the term in a form that has a slope at 0, or give each group members.";

/** Why a model has no R0 where the kernel gave this status, with the mend; null where it has one. */
export function obstacleToR0(system: System, status: number): string | null {
  if (system.infected.length === 0) {
    return 'The model has no "infected" line. For R0, add one such as: infected E, I';
  }
  try {
    requireNewInfections(system, "R0");
  } catch (error) {
    if (error instanceof InputError) return `${error.problem} ${error.mend}`;
    throw error;
  }
  const cause = STATUS_NAMES[status];
  if (cause === "ok" || !isFailure(status)) return null;
  return cause === "undefined" ? NO_SLOPE : STATUS_ADVICE[cause];
}
