// The strains that could invade an equilibrium: sets of absent infected compartments that give rise to each other.
// An uninfected compartment that breeds from itself, as immune cells and predators do, invades in the same way.
import { INFECTED, MAY_INVADE, VARIABLES } from "../model";
import { at, copyNumbers, indexAt, indices, numbers, put, putIndex } from "./arrays";
import { closeFace, include, member, placeOf, sampleNear, size, startFace } from "./face";
import { evaluate, gross, JACOBIAN, pattern, rate } from "./field";
import { own } from "./frame";
import { columnOf, rowStart } from "./pattern";

export let invaderCount = 0;
const INVADERS = indices(VARIABLES);
/** For each variable: the size of the face that it would open, or 0 where it has had its turn or has none. */
const REACH = indices(VARIABLES);
/** The turn at which each variable was chosen, or 0. */
const TURNS = indices(VARIABLES);
let turn = 0;
/** True where strains that have had their turn feed these invaders, as they do a co-infection. */
export let isJoint = false;
const REMAINING = numbers(VARIABLES);

/** @inline */
export function invader(k: i32): i32 {
  return indexAt(INVADERS, k);
}

function enlist(variable: i32): void {
  putIndex(INVADERS, invaderCount++, variable);
  putIndex(TURNS, variable, turn);
  putIndex(REACH, variable, 0);
}

function openFace(base: usize, seed: i32): void {
  startFace(base);
  include(seed);
  closeFace(base);
}

/** Makes ready for `nextInvaders`. */
export function listInvaders(base: usize): void {
  let candidates = 0;
  turn = 1;
  for (let i = 0; i < VARIABLES; i++) {
    putIndex(TURNS, i, <i32>(at(base, i) !== 0));
    putIndex(REACH, i, at(base, i) === 0 ? indexAt(MAY_INVADE, i) : 0);
    candidates += indexAt(REACH, i);
  }
  for (let i = 0; i < VARIABLES && candidates > 1; i++) {
    if (indexAt(REACH, i) === 0) continue;
    openFace(base, i);
    putIndex(REACH, i, size);
  }
}

/** Chooses the next strain, single ones before their co-infections, and opens its face. False after the last. */
export function nextInvaders(base: usize): bool {
  let seed = -1;
  for (let i = 0; i < VARIABLES; i++) {
    if (indexAt(REACH, i) > 0 && (seed < 0 || indexAt(REACH, i) < indexAt(REACH, seed))) seed = i;
  }
  if (seed < 0) return false;
  openFace(base, seed);
  invaderCount = 0;
  isJoint = false;
  turn++;
  enlist(seed);
  evaluate(sampleNear(base, 0));
  for (let next = 0; next < invaderCount; next++) {
    const i = invader(next);
    for (let k = rowStart(pattern, i); k < rowStart(pattern, i + 1); k++) {
      const source = columnOf(pattern, VARIABLES, k);
      if (source < INFECTED !== seed < INFECTED || placeOf(source) < 0 || !(own(JACOBIAN, k) > 0)) continue;
      if (!indexAt(TURNS, source)) enlist(source);
      else if (indexAt(TURNS, source) < turn && at(base, source) === 0) isJoint = true;
    }
  }
  return true;
}

/** Chooses all the infected that arise from `base` by import, and opens their face. */
export function chooseImported(base: usize): void {
  startFace(base);
  closeFace(base);
  invaderCount = 0;
  for (let i = 0; i < INFECTED; i++) if (placeOf(i) >= 0) enlist(i);
  evaluate(sampleNear(base, 0));
}

/** After `mustBurnOut`: true where this variable is empty once the invaders are at rest. @inline */
export function isDrained(variable: i32): bool {
  return at(REMAINING, variable) === 0;
}

/** Keeps the invaders that are not drained, and opens their face at another base. */
export function reopenFace(base: usize): void {
  const count = invaderCount;
  invaderCount = 0;
  startFace(base);
  for (let k = 0; k < count; k++) {
    if (isDrained(invader(k))) continue;
    include(invader(k));
    enlist(invader(k));
  }
  closeFace(base);
}

/** Empties what this variable's rate, whose terms all have one sign, needs to be empty. True if there was any. */
function drain(i: i32): bool {
  if (rate(i) < 0) {
    const wasPresent = at(REMAINING, i) !== 0;
    put(REMAINING, i, 0);
    return wasPresent;
  }
  let linearPart: f64 = 0;
  let isRising = true;
  for (let k = rowStart(pattern, i); k < rowStart(pattern, i + 1); k++) {
    linearPart += own(JACOBIAN, k) * at(REMAINING, columnOf(pattern, VARIABLES, k));
    if (own(JACOBIAN, k) < 0) isRising = false;
  }
  if (!isRising || !(abs(linearPart - rate(i)) < 1e-12 * rate(i))) return false;
  for (let k = rowStart(pattern, i); k < rowStart(pattern, i + 1); k++) {
    if (own(JACOBIAN, k) > 0) put(REMAINING, columnOf(pattern, VARIABLES, k), 0);
  }
  return true;
}

/**
 * True where the invaders cannot last. A compartment that only loses is empty at rest, and so are the sources of one
 * that only gains; in a closed epidemic that leaves none of them. It starts from the evaluation of their choice.
 */
export function mustBurnOut(base: usize): bool {
  copyNumbers(REMAINING, sampleNear(base, 0), VARIABLES);
  for (let hasDrained = true; hasDrained; ) {
    hasDrained = false;
    for (let place = 0; place < size; place++) {
      const i = member(place);
      if (abs(rate(i)) > (1 - 1e-14) * gross(i) && drain(i)) hasDrained = true;
    }
    let left = 0;
    for (let k = 0; k < invaderCount; k++) if (at(REMAINING, invader(k)) !== 0) left++;
    if (left === 0) return true;
    if (hasDrained) evaluate(REMAINING);
  }
  return false;
}
