// The equilibria found so far in the current lane.
import { element } from "../algebra/dense";
import { INFECTED, VARIABLES } from "../model";
import { at, copyNumbers, numbers } from "./arrays";
import { populationOf } from "./face";

const MOST_FOUND = 256;
const STATES = numbers(MOST_FOUND * VARIABLES);

export let foundCount = 0;
/** False once a search has given up, so that the list may lack some. */
export let isComplete = true;

export function forgetAll(): void {
  foundCount = 0;
  isComplete = true;
}

export function giveUp(): void {
  isComplete = false;
}

/** @inline */
export function isFull(): bool {
  return foundCount === MOST_FOUND;
}

/** @inline */
export function found(k: i32): usize {
  return element(STATES, k * VARIABLES);
}

export function infectedIn(x: usize): f64 {
  let total: f64 = 0;
  for (let i = 0; i < INFECTED; i++) total += at(x, i);
  return total;
}

export function isKnown(x: usize, tolerance: f64): bool {
  // A few infected make all the difference, down to where a search takes them for none. In a plain system a value
  // may be 0 but for rounding.
  const floor = (INFECTED > 0 ? 1e-20 : 1e-12) * populationOf(x);
  for (let k = 0; k < foundCount; k++) {
    let i = 0;
    while (i < VARIABLES && abs(at(x, i) - at(found(k), i)) <= tolerance * abs(at(x, i)) + floor) i++;
    if (i === VARIABLES) return true;
  }
  return false;
}

export function record(x: usize): void {
  if (isKnown(x, 1e-7)) return;
  if (isFull()) giveUp();
  else copyNumbers(found(foundCount++), x, VARIABLES);
}

/** The endemic equilibrium with the most infected, else the first. */
export function foremost(): i32 {
  let best = 0;
  for (let k = 1; k < foundCount; k++) if (infectedIn(found(k)) > infectedIn(found(best))) best = k;
  return best;
}
