// R0 of both lanes: the spectral radius of F V^-1 (van den Driessche and Watmough).
import { add, below, either, greater, lesser, magnitude, mul, notFinite, some, splat, zero } from "../lanes";
import { F_ENTRIES, INFECTED, V_ENTRIES, V_PATTERN } from "../model";
import { NEGATIVE, NEGATIVE_RATE, SINGULAR, UNDEFINED } from "../status";
import { putVector, vectorAt } from "./arrays";
import { blame, F, lineariseInfection, undefinedLanes, V, V_GROSS } from "./next-generation";
import { diagonalOf, rowStart } from "./pattern";
import { spectralRadius } from "./radius";
import { factoriseSparse, irregular } from "./sparse";

export let reproductionStatus = zero();

/** The lowest rate of infection or of transfer, or 0. What is negative by rounding, as 1 - p - q may be, becomes 0. @inline */
function lowestRate(): v128 {
  let lowest = zero();
  for (let k = 0; k < F_ENTRIES; k++) {
    lowest = lesser(lowest, vectorAt(F, k));
    putVector(F, k, greater(vectorAt(F, k), zero()));
  }
  for (let i = 0, k = 0; i < INFECTED; i++) {
    const diagonal = diagonalOf(V_PATTERN, INFECTED, i);
    for (const stop = rowStart(V_PATTERN, i + 1); k < stop; k++) {
      if (k !== diagonal) lowest = lesser(lowest, f64x2.neg(vectorAt(V, k)));
    }
  }
  return lowest;
}

function roundingOfRates(): v128 {
  let total = zero();
  for (let k = 0; k < V_ENTRIES + F_ENTRIES; k++) total = add(total, magnitude(vectorAt(V, k)));
  return mul(total, splat(-1e-14));
}

/** From the inputs in the frame. It is NaN where the status is a failure. */
export function reproductionNumber(): v128 {
  let status = blame(lineariseInfection(), undefinedLanes(), UNDEFINED);
  const lowest = lowestRate();
  if (some(below(lowest, zero()))) status = blame(status, below(lowest, roundingOfRates()), NEGATIVE_RATE);
  factoriseSparse(V_PATTERN, INFECTED, 0, INFECTED, V, V_GROSS);
  status = blame(status, irregular, SINGULAR);
  const radius = spectralRadius(below(status, splat(NEGATIVE + 1)));
  status = blame(status, notFinite(radius), UNDEFINED);
  reproductionStatus = status;
  return either(radius, below(splat(NEGATIVE), status));
}
