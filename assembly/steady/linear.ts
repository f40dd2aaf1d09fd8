// The linear system of one Newton step on the face, with conserved totals in place of the equations that they imply.
import { element, multiplyBy } from "../algebra/dense";
import { factorise, solveFactorised } from "../algebra/lu";
import { VARIABLES } from "../model";
import { at, indices, larger, numbers, put } from "./arrays";
import { denseJacobian, member, size } from "./face";
import { gross, rate } from "./field";
import { hasLaw, lawOf, totalOf } from "./laws";

export const MATRIX = numbers(VARIABLES * VARIABLES);
/** The right side by place, and then the step. */
export const STEP = numbers(VARIABLES);
/** The size of the terms of each equation. Dividing by it lets compartments of any size compete for the pivot. */
export const SIZES = numbers(VARIABLES);
const PIVOTS = indices(VARIABLES);

/** @inline */
export function addEntry(row: i32, column: i32, x: f64): void {
  put(MATRIX, row * size + column, at(MATRIX, row * size + column) + x);
}

/** Sets up `(J - damping) step = -rates` from the last evaluation, which was at `x`. */
export function assemble(x: usize, damping: f64): void {
  denseJacobian(MATRIX);
  for (let place = 0; place < size; place++) {
    const i = member(place);
    if (hasLaw(place)) {
      let missing = totalOf(place);
      let terms: f64 = 0;
      for (let k = 0; k < size; k++) {
        const weight = at(lawOf(place), k);
        put(MATRIX, place * size + k, weight);
        missing -= weight * at(x, member(k));
        terms += abs(weight * at(x, member(k)));
      }
      put(STEP, place, missing);
      put(SIZES, place, terms);
    } else {
      addEntry(place, place, -damping);
      put(STEP, place, -rate(i));
      put(SIZES, place, gross(i) + damping * abs(at(x, i)));
    }
  }
}

/** Solves with the last factors, in place. */
export function solveAgain(right: usize): void {
  for (let place = 0; place < size; place++) put(right, place, at(right, place) * at(SIZES, place));
  solveFactorised(MATRIX, size, PIVOTS, right);
}

/** Turns STEP into the step. False where the matrix is singular. */
export function solveStep(): bool {
  for (let place = 0; place < size; place++) {
    const scale = 1 / larger(1e-150, at(SIZES, place));
    put(SIZES, place, scale);
    multiplyBy(element(MATRIX, place * size), scale, size, 8);
  }
  if (factorise(MATRIX, size, PIVOTS) === 0) return false;
  solveAgain(STEP);
  return true;
}
