// R0 of both lanes: the spectral radius of F V^-1 (van den Driessche and Watmough).
import {
  add,
  below,
  either,
  equal,
  greater,
  lesser,
  magnitude,
  mul,
  notFinite,
  some,
  splat,
  where,
  zero,
} from "../lanes";
import { F_ENTRIES, INFECTED, IS_SMALL, smallGenerations, V_ENTRIES, V_PATTERN } from "../model";
import { NEGATIVE, NEGATIVE_RATE, SINGULAR, UNDEFINED } from "../status";
import { putVector, slot, vectorAt, vectors } from "./arrays";
import { FRAME } from "./frame";
import { blame, F, lineariseInfection, undefinedLanes, V, V_GROSS } from "./next-generation";
import { diagonalOf, rowStart } from "./pattern";
import { radiusOfFew, spectralRadius } from "./radius";
import { factoriseSparse, irregular } from "./sparse";

export let reproductionStatus = zero();

/** The doubt, then K. */
const SMALL = vectors(5);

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

function radiusWithChecks(status: v128): v128 {
  status = blame(status, undefinedLanes(), UNDEFINED);
  const lowest = lowestRate();
  if (some(below(lowest, zero()))) status = blame(status, below(lowest, roundingOfRates()), NEGATIVE_RATE);
  factoriseSparse(V_PATTERN, INFECTED, 0, INFECTED, V, V_GROSS);
  reproductionStatus = blame(status, irregular, SINGULAR);
  return spectralRadius(below(reproductionStatus, splat(NEGATIVE + 1)));
}

/** A small model has K written out. Only a lane in doubt needs the checks, which say what is wrong. @inline */
function radiusOfSmall(status: v128): v128 {
  smallGenerations(FRAME, V_GROSS, SMALL);
  const radius = radiusOfFew(slot(SMALL, 1));
  const isSound = equal(vectorAt(SMALL, 0), zero());
  reproductionStatus = status;
  if (i64x2.all_true(isSound)) return radius;
  const checked = radiusWithChecks(status);
  reproductionStatus = where(isSound, status, reproductionStatus);
  return where(isSound, radius, checked);
}

/** From the inputs in the frame. It is NaN where the status is a failure. */
export function reproductionNumber(): v128 {
  const status = lineariseInfection();
  const radius = IS_SMALL ? radiusOfSmall(status) : radiusWithChecks(status);
  reproductionStatus = blame(reproductionStatus, notFinite(radius), UNDEFINED);
  return either(radius, below(splat(NEGATIVE), reproductionStatus));
}
