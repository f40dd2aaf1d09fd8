// The variables that a search works on. The others are 0 and stay so, as an absent strain does.
import { INFECTED, VARIABLES } from "../model";
import { at, clearNumbers, indexAt, indices, largestOf, numbers, put, putIndex } from "./arrays";
import { endMoving, evaluateRates, firstMoving, JACOBIAN, pattern, rate } from "./field";
import { lane } from "./frame";
import { columnOf, rowStart } from "./pattern";

export let size = 0;
const MEMBERS = indices(VARIABLES);
/** The place of each variable among the members, or -1. */
const PLACES = indices(VARIABLES);
const SAMPLE = numbers(VARIABLES);

/** What an empty compartment holds in a sample, as a share of the fullest. */
const FILLING = 1e-3;

/** @inline */
export function member(place: i32): i32 {
  return indexAt(MEMBERS, place);
}

/** @inline */
export function placeOf(variable: i32): i32 {
  return indexAt(PLACES, variable);
}

/** The scale of a state, never 0. */
export function populationOf(x: usize): f64 {
  const largest = largestOf(x, VARIABLES);
  return largest > 0 ? largest : 1;
}

/** A number from 0.5 to 0.95 that has nothing to do with any model. @inline */
function oddFactor(seed: i32): f64 {
  const hash = <u32>(seed + 1) * 0x9e3779b1;
  return 0.5 + <f64>(((hash ^ (hash >> 15)) * 0x85ebca6b) >> 8) * (0.45 / 16777216);
}

/** A state of the size of `x` in which every member is present, and nothing cancels by chance. */
export function sampleNear(x: usize, draw: i32): usize {
  const filling = FILLING * populationOf(x);
  for (let i = 0; i < VARIABLES; i++) {
    const value = at(x, i);
    if (i < firstMoving || i >= endMoving) put(SAMPLE, i, value);
    else put(SAMPLE, i, placeOf(i) < 0 ? 0 : (value === 0 ? filling : value) * oddFactor(2 * i + draw));
  }
  return SAMPLE;
}

/** @inline */
export function include(variable: i32): void {
  if (placeOf(variable) >= 0) return;
  putIndex(MEMBERS, size, variable);
  putIndex(PLACES, variable, size++);
}

export function emptyFace(): void {
  size = 0;
  for (let i = 0; i < VARIABLES; i++) putIndex(PLACES, i, -1);
}

/** Makes the face that of the variables present in `x`. */
export function startFace(x: usize): void {
  emptyFace();
  for (let i = firstMoving; i < endMoving; i++) if (at(x, i) !== 0) include(i);
}

/** Adds every variable that the members give rise to. */
export function closeFace(x: usize): void {
  for (let before = -1; before < size && size < endMoving - firstMoving; ) {
    before = size;
    evaluateRates(sampleNear(x, 0));
    // A rate that is 0/0, as in a population of nobody, brings nothing about.
    for (let i = firstMoving; i < endMoving; i++) if (abs(rate(i)) > 0) include(i);
  }
}

/** @inline */
function comesAfter(x: usize, i: i32, j: i32): bool {
  if (i < INFECTED || j < INFECTED || abs(at(x, i)) === abs(at(x, j))) return i > j;
  return abs(at(x, i)) > abs(at(x, j));
}

/** Puts the infected first, then the rest by rising size. */
export function sortFace(x: usize): void {
  for (let next = 1; next < size; next++) {
    const variable = member(next);
    let place = next;
    for (; place > 0 && comesAfter(x, member(place - 1), variable); place--)
      putIndex(MEMBERS, place, member(place - 1));
    putIndex(MEMBERS, place, variable);
  }
  for (let place = 0; place < size; place++) putIndex(PLACES, member(place), place);
}

/** Writes the members' Jacobian, as last evaluated, into rows that are `width` numbers apart. */
export function gatherJacobian(matrix: usize, width: i32): void {
  // Globals are read again after every store, and this is the innermost loop of every search.
  const entries = JACOBIAN + <usize>lane * 8;
  const places = PLACES;
  const layout = pattern;
  for (let place = 0, count = size; place < count; place++, matrix += <usize>width * 8) {
    const i = member(place);
    for (let k = rowStart(layout, i), stop = rowStart(layout, i + 1); k < stop; k++) {
      const column = indexAt(places, columnOf(layout, VARIABLES, k));
      if (column >= 0) put(matrix, column, at(entries, 2 * k));
    }
  }
}

/** The same as a square matrix. @inline */
export function denseJacobian(matrix: usize): void {
  clearNumbers(matrix, size * size);
  gatherJacobian(matrix, size);
}
