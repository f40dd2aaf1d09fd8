// F and V at the disease-free state of both lanes, and the reasons why they may not apply.
import { add, allLanes, below, both, either, equal, isNan, notFinite, some, splat, where, zero } from "../lanes";
import {
  F_ENTRIES,
  F_PATTERN,
  INFECTED,
  MAY_LEAK,
  NEEDS_HOSTS,
  nextGeneration,
  prepare,
  V_ENTRIES,
  V_PATTERN,
  VARIABLES,
} from "../model";
import { EXTINCT, IMPORTED, NEGATIVE, RELAPSE, UNDEFINED } from "../status";
import { at, clearNumbers, numbers, put, slot, vectorAt, vectors } from "./arrays";
import { DISEASE_FREE, diseaseFreeStatus, updateDiseaseFree } from "./disease-free";
import { FRAME, own } from "./frame";
import { columnOf, rowStart } from "./pattern";
import { abscissa, addEigenvalues, clearSpectrum } from "./spectrum";

/** It starts with the sizes of relapse and of import. */
const OUTPUT = vectors(2 + INFECTED + V_ENTRIES + F_ENTRIES);
export const V_GROSS = slot(OUTPUT, 2);
export const V = slot(V_GROSS, INFECTED);
export const F = slot(V, V_ENTRIES);

export const DENSE = numbers(INFECTED * INFECTED);

/** Gives a code to those of these lanes that have not failed yet. @inline */
export function blame(status: v128, lanes: v128, code: i32): v128 {
  return where(both(lanes, below(status, splat(NEGATIVE + 1))), splat(code), status);
}

/** The lanes in which F or V holds what is not a number. @inline */
export function undefinedLanes(): v128 {
  let total = zero();
  for (let k = 0; k < V_ENTRIES + F_ENTRIES; k++) total = add(total, vectorAt(V, k));
  return notFinite(total);
}

function blameState(status: v128): v128 {
  let isEmpty = allLanes();
  let isNegative = zero();
  for (let i = INFECTED; i < VARIABLES; i++) {
    isEmpty = both(isEmpty, equal(vectorAt(DISEASE_FREE, i), zero()));
    isNegative = either(isNegative, below(vectorAt(DISEASE_FREE, i), zero()));
  }
  // Where the susceptible are implied, as in beta*(1 - I - R)*I, the uninfected compartments may well be empty.
  if (VARIABLES > INFECTED) status = blame(status, NEEDS_HOSTS ? isEmpty : both(isEmpty, undefinedLanes()), EXTINCT);
  return blame(status, isNegative, NEGATIVE);
}

/** Computes the disease-free state, F and V from the inputs in the frame, and gives the status of that state. @inline */
export function lineariseInfection(): v128 {
  prepare(FRAME, 0, FRAME);
  updateDiseaseFree();
  nextGeneration(FRAME, DISEASE_FREE, OUTPUT);
  let status = diseaseFreeStatus;
  let isOdd = zero();
  for (let i = INFECTED; i < VARIABLES; i++) isOdd = either(isOdd, f64x2.le(vectorAt(DISEASE_FREE, i), zero()));
  if (INFECTED > 0 && some(isOdd)) status = blameState(status);
  if (MAY_LEAK) {
    status = blame(status, below(zero(), vectorAt(OUTPUT, 0)), RELAPSE);
    status = blame(status, below(zero(), vectorAt(OUTPUT, 1)), IMPORTED);
    status = blame(status, isNan(vectorAt(OUTPUT, 1)), UNDEFINED);
  }
  return status;
}

function addToDense(pattern: usize, entries: usize, factor: f64): void {
  for (let i = 0; i < INFECTED; i++) {
    for (let k = rowStart(pattern, i); k < rowStart(pattern, i + 1); k++) {
      const cell = i * INFECTED + columnOf(pattern, INFECTED, k);
      put(DENSE, cell, at(DENSE, cell) + factor * own(entries, k));
    }
  }
}

/** A combination of F and V of the current lane, as a dense matrix. V must not have been factorised. */
export function combine(ofF: f64, ofV: f64): usize {
  clearNumbers(DENSE, INFECTED * INFECTED);
  if (ofF !== 0) addToDense(F_PATTERN, F, ofF);
  if (ofV !== 0) addToDense(V_PATTERN, V, ofV);
  return DENSE;
}

/** The early growth rate of the current lane. */
export function growthRate(): f64 {
  clearSpectrum();
  addEigenvalues(combine(1, -1), INFECTED);
  return abscissa();
}
