// All that is known of the first row, for src/kernel/steady-probe.ts. An address holds until the next call.
import { loadPair } from "../batch";
import { INFECTED, VARIABLES } from "../model";
import { at, numbers, put } from "./arrays";
import { DISEASE_FREE } from "./disease-free";
import { member, size } from "./face";
import { found, foundCount } from "./found";
import { chooseLane, FRAME, laneOf, takeLane } from "./frame";
import { hasLaw, lawOf } from "./laws";
import { lineariseInfection } from "./next-generation";
import { openWholeFace } from "./scatter";
import { hasDiseaseFree, hasOutcome, REFERENCE, searchEquilibria } from "./search";
import { eigenvalueCount, IM, RE } from "./spectrum";
import { findSpectrum, regimeOf } from "./stability";

export { combine } from "./next-generation";

const VALUES = numbers(VARIABLES);

/** Gives the status of the disease-free state. */
export function openPoint(): i32 {
  loadPair(FRAME, 0);
  chooseLane(0);
  return <i32>laneOf(lineariseInfection());
}

export function diseaseFreeState(): usize {
  takeLane(VALUES, DISEASE_FREE);
  return VALUES;
}

export function searchPoint(status: i32): i32 {
  return searchEquilibria(status, true);
}

export function equilibriumCount(): i32 {
  return foundCount;
}

export function equilibriumState(k: i32): usize {
  return found(k);
}

/** Gives the number of eigenvalues. */
export function equilibriumSpectrum(k: i32): i32 {
  findSpectrum(found(k));
  return eigenvalueCount;
}

export function realParts(): usize {
  return RE;
}

export function imaginaryParts(): usize {
  return IM;
}

export function regime(): f64 {
  return INFECTED > 0 && hasOutcome ? regimeOf(hasDiseaseFree) : NaN;
}

export function findConserved(): void {
  openWholeFace(REFERENCE);
}

/** The weights of the total that stands in for the equation at this place, or 0 where there is none. */
export function conservedWeights(place: i32): usize {
  if (!hasLaw(place)) return 0;
  for (let k = 0; k < size; k++) put(VALUES, member(k), at(lawOf(place), k));
  return VALUES;
}
