// The disease-free state of both lanes where the demography is `x' = b - M x` with an M-matrix M, as it is for
// constant recruitment, deaths, ageing, vaccination and travel.
import { add, below, both, div, either, equal, some, splat, sub, zero } from "../lanes";
import { DEMOGRAPHY_ENTRIES, DEMOGRAPHY_PATTERN, FREE, INFECTED, supply, VARIABLES } from "../model";
import { putVector, vectorAt, vectors } from "./arrays";
import { JACOBIAN, TURNOVER } from "./field";
import { FRAME } from "./frame";
import { diagonalOf, rowStart } from "./pattern";
import { factoriseSparse, irregular, rowProduct, solveSparse, unstable } from "./sparse";

const END = INFECTED + FREE;
const FACTORS = vectors(DEMOGRAPHY_ENTRIES);
const KEPT = vectors(VARIABLES);
const WORK = vectors(VARIABLES);
const SOLVED = vectors(VARIABLES);

/** The lanes to which the method does not apply, and those that conserve a total. */
export let unsolved = zero();
export let conserving = zero();

function solve(x: usize): void {
  solveSparse(DEMOGRAPHY_PATTERN, VARIABLES, INFECTED, END, FACTORS, x);
}

/** One row of `-M x`. @inline */
function rateFrom(row: i32, x: usize): v128 {
  return rowProduct(DEMOGRAPHY_PATTERN, VARIABLES, row, JACOBIAN, x);
}

/** The lanes in which this variable had a zero pivot: it closes a set of compartments that nobody leaves. @inline */
function isKeeper(row: i32): v128 {
  return equal(vectorAt(FACTORS, diagonalOf(DEMOGRAPHY_PATTERN, VARIABLES, row)), zero());
}

/** Replaces each keeper's entry of `x` with the conserved total that it stands for. */
function toTotals(x: usize): void {
  for (let i = INFECTED; i < END; i++) putVector(SOLVED, i, vectorAt(x, i));
  solve(SOLVED);
  for (let i = INFECTED; i < END; i++) putVector(x, i, add(vectorAt(x, i), rateFrom(i, SOLVED)));
}

/** Writes into WORK the state at rest, without supply, that has these keepers. */
function spreadFrom(keepers: usize): void {
  for (let i = INFECTED; i < END; i++) putVector(WORK, i, rateFrom(i, keepers));
  solve(WORK);
  for (let i = INFECTED; i < END; i++) putVector(WORK, i, add(vectorAt(WORK, i), vectorAt(keepers, i)));
}

/** Adds to `x` the state at rest that brings its totals to those of `start`. */
function restoreTotals(start: usize, x: usize): void {
  for (let i = INFECTED; i < END; i++) putVector(KEPT, i, both(isKeeper(i), splat(1)));
  spreadFrom(KEPT);
  toTotals(WORK);
  for (let i = INFECTED; i < END; i++) putVector(KEPT, i, sub(vectorAt(start, i), vectorAt(x, i)));
  toTotals(KEPT);
  for (let i = INFECTED; i < END; i++) putVector(KEPT, i, both(isKeeper(i), div(vectorAt(KEPT, i), vectorAt(WORK, i))));
  spreadFrom(KEPT);
  for (let i = INFECTED; i < END; i++) putVector(x, i, add(vectorAt(x, i), both(conserving, vectorAt(WORK, i))));
}

/** Writes the free variables of `x`. The demography was last evaluated at `start`. */
export function solveAffine(start: usize, x: usize): void {
  let hasWrongSign = zero();
  for (let i = INFECTED; i < END; i++) {
    const diagonal = diagonalOf(DEMOGRAPHY_PATTERN, VARIABLES, i);
    for (let k = rowStart(DEMOGRAPHY_PATTERN, i), stop = rowStart(DEMOGRAPHY_PATTERN, i + 1); k < stop; k++) {
      const slope = vectorAt(JACOBIAN, k);
      putVector(FACTORS, k, f64x2.neg(slope));
      if (k !== diagonal) hasWrongSign = either(hasWrongSign, below(slope, zero()));
    }
  }
  factoriseSparse(DEMOGRAPHY_PATTERN, VARIABLES, INFECTED, END, FACTORS, TURNOVER);
  unsolved = either(hasWrongSign, unstable);
  conserving = v128.andnot(irregular, unsolved);
  supply(FRAME, start, x);
  solve(x);
  if (some(conserving)) restoreTotals(start, x);
}
