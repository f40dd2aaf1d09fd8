// Newton's method for an equilibrium on the face, with the totals of its laws.
import { INFECTED } from "../model";
import { at, larger, put } from "./arrays";
import { member, size } from "./face";
import { evaluate, isAtRest, rate } from "./field";
import { infectedIn } from "./found";
import { hasLaw } from "./laws";
import { addEntry, assemble, STEP, solveStep } from "./linear";

/** After a step this small, the error is its square. */
const LAST_STEP = 1e-9;
const VANISHED = 1e-24;

/** From a close guess. True where `x` ends as an equilibrium of the whole model. */
export function polish(x: usize): bool {
  for (let count = 0; count < 12; count++) {
    evaluate(x);
    if (count > 0 && isAtRest(1e-15)) return true;
    assemble(x, 0);
    if (!solveStep()) return false;
    let isSmall = true;
    for (let k = 0; k < size; k++) {
      put(x, member(k), at(x, member(k)) + at(STEP, k));
      if (!(abs(at(STEP, k)) <= LAST_STEP * abs(at(x, member(k))))) isSmall = false;
    }
    if (isSmall) return isAtRest(1e-7);
  }
  return isAtRest(1e-13);
}

/** Divides the equations of the infected by their number, which removes the disease-free roots. */
function deflate(x: usize): void {
  const infected = infectedIn(x);
  for (let row = 0; row < size && member(row) < INFECTED && infected > 0; row++) {
    if (hasLaw(row)) continue;
    for (let k = 0; k < size && member(k) < INFECTED; k++) addEntry(row, k, -rate(member(row)) / infected);
  }
}

/** A damped move: a compartment of a disease model stays positive, and nothing leaps far beyond the scale. */
function moved(value: f64, step: f64, scale: f64): f64 {
  const reach = 30 * larger(abs(value), 0.01 * scale);
  const next = value + max(-reach, min(reach, step));
  if (abs(next) < VANISHED * scale) return 0;
  return INFECTED > 0 && next < 0 ? min(-next, 0.1 * value) : next;
}

/** From any guess, in a system of about this scale. */
export function converge(x: usize, scale: f64): bool {
  for (let count = 0; count < 60; count++) {
    evaluate(x);
    assemble(x, 0);
    deflate(x);
    if (!solveStep()) return false;
    let isClose = true;
    for (let k = 0; k < size; k++) {
      const next = moved(at(x, member(k)), at(STEP, k), scale);
      if (!isFinite(next)) return false;
      if (abs(at(STEP, k)) > 1e-6 * abs(next) + (next === 0 || INFECTED === 0 ? 1e-14 * scale : 0)) isClose = false;
      put(x, member(k), next);
    }
    if (!isClose) continue;
    if (!polish(x)) return false;
    for (let k = 0; k < size; k++) if (abs(at(x, member(k))) < VANISHED * scale) put(x, member(k), 0);
    return true;
  }
  return false;
}

/**
 * For a state in which every member is present. It works on the rates per head, which have no roots with a species
 * missing, and which are nearly linear for predators and their prey.
 */
export function convergePerHead(x: usize): bool {
  for (let count = 0; count < 60; count++) {
    evaluate(x);
    assemble(x, 0);
    for (let k = 0; k < size; k++) if (!hasLaw(k)) addEntry(k, k, -rate(member(k)) / at(x, member(k)));
    if (!solveStep()) return false;
    let isClose = true;
    for (let k = 0; k < size; k++) {
      const value = at(x, member(k));
      if (!(abs(at(STEP, k)) < 1e-6 * value)) isClose = false;
      put(x, member(k), max(0.1 * value, min(30 * value, value + at(STEP, k))));
    }
    if (isClose) return polish(x);
  }
  return false;
}
