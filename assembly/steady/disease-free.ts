// The state that the population reaches without disease, for both lanes.
import {
  allLanes,
  atMost,
  both,
  butNot,
  either,
  hasLane,
  LANES,
  magnitude,
  mul,
  notFinite,
  onlyLane,
  some,
  splat,
  storeLane,
  storeWhere,
  where,
  zero,
} from "../lanes";
import { demography, diseaseFreeStart, FREE, INFECTED, IS_AFFINE, VARIABLES } from "../model";
import { EXTINCT, NO_EQUILIBRIUM, OK, UNDEFINED } from "../status";
import { conserving, solveAffine, unsolved } from "./affine";
import { at, indexAt, numbers, putVector, slot, vectorAt, vectors } from "./arrays";
import { GROSS, RATES, useDemography } from "./field";
import { chooseLane, FRAME, lane, takeLane } from "./frame";
import { Outcome, settle } from "./settle";

export const DISEASE_FREE = vectors(VARIABLES);
/** A status code in each lane. */
export let diseaseFreeStatus = zero();

const START = vectors(VARIABLES);
const SOLUTION = vectors(VARIABLES);
const POINT = numbers(VARIABLES);

/** The slots of the frame that change from row to row and bear on the state, with their values when it was found. */
let watched: usize = 0;
let watchedCount = 0;
let lastSeen: usize = 0;
let unknown = allLanes();

export function watch(slots: usize, count: i32): void {
  watched = slots;
  watchedCount = count;
  lastSeen = vectors(count);
}

/** The lanes in which every rate, as last evaluated, is zero within this share of its terms. */
function lanesAtRest(tolerance: f64): v128 {
  let atRest = allLanes();
  for (let i = INFECTED; i < INFECTED + FREE; i++) {
    atRest = both(atRest, atMost(magnitude(vectorAt(RATES, i)), mul(vectorAt(GROSS, i), splat(tolerance))));
  }
  return atRest;
}

function setStatus(lanes: v128, code: i32): void {
  diseaseFreeStatus = where(lanes, splat(code), diseaseFreeStatus);
}

/** Solves the lanes that it can, and gives the others. */
function solveTogether(moving: v128): v128 {
  solveAffine(START, SOLUTION);
  for (let i = INFECTED; i < INFECTED + FREE; i++) storeWhere(moving, slot(DISEASE_FREE, i), vectorAt(SOLUTION, i));
  if (some(conserving)) {
    // A supply into compartments that nobody leaves makes them grow for ever.
    demography(FRAME, DISEASE_FREE, RATES);
    setStatus(butNot(both(moving, conserving), lanesAtRest(1e-11)), NO_EQUILIBRIUM);
  }
  return both(moving, unsolved);
}

function settleEach(lanes: v128): void {
  const kept = lane;
  useDemography();
  for (let k = 0; k < LANES; k++) {
    if (!hasLane(lanes, k)) continue;
    chooseLane(k);
    takeLane(POINT, START);
    const outcome = settle(POINT, true);
    if (outcome !== Outcome.Reached) setStatus(onlyLane(k), outcome === Outcome.Extinct ? EXTINCT : NO_EQUILIBRIUM);
    for (let i = INFECTED; i < VARIABLES; i++) storeLane(slot(DISEASE_FREE, i), k, at(POINT, i));
  }
  chooseLane(kept);
}

function findDiseaseFree(lanes: v128): void {
  diseaseFreeStart(FRAME, 0, START);
  demography(FRAME, START, RATES);
  let isUndefined = zero();
  for (let i = INFECTED; i < VARIABLES; i++) {
    storeWhere(lanes, slot(DISEASE_FREE, i), vectorAt(START, i));
    isUndefined = either(isUndefined, either(notFinite(vectorAt(START, i)), notFinite(vectorAt(RATES, i))));
  }
  setStatus(lanes, OK);
  setStatus(both(lanes, isUndefined), UNDEFINED);
  let moving = butNot(lanes, either(isUndefined, lanesAtRest(1e-15)));
  if (IS_AFFINE && some(moving)) moving = solveTogether(moving);
  if (some(moving)) settleEach(moving);
}

/** Brings DISEASE_FREE up to date with the prepared frame. A lane whose inputs are the same keeps its state. @inline */
export function updateDiseaseFree(): void {
  let changed = unknown;
  for (let k = 0; k < watchedCount; k++) {
    const input = vectorAt(FRAME, indexAt(watched, k));
    changed = either(changed, i64x2.ne(input, vectorAt(lastSeen, k)));
    putVector(lastSeen, k, input);
  }
  if (some(changed)) {
    unknown = zero();
    findDiseaseFree(changed);
  }
}
