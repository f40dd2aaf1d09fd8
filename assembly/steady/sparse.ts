// A sparse M-matrix in each lane: LU factors without pivoting, which such a matrix does not need.
// Only the rows from `first` up to `end` take part. Costs follow the entries, not the cube of the size.
import { addProduct, atMost, below, both, div, either, mul, splat, sub, zero } from "../lanes";
import { VARIABLES } from "../model";
import { putVector, vectorAt, vectors } from "./arrays";
import { columnOf, diagonalOf, rowStart } from "./pattern";

/** A pivot this small, against the gross size of its diagonal entry, is rounding. */
const ZERO_PIVOT = 1e-13;

const ROW = vectors(VARIABLES);

/** The lanes in which the last factorisation met a pivot that was not positive, and one that was not zero either. */
export let irregular = zero();
export let unstable = zero();

/**
 * Factorises in place, and leaves each pivot's reciprocal on the diagonal. It is 0 for a pivot that is not positive,
 * which takes that row and column out of the matrix.
 * @inline */
export function factoriseSparse(pattern: usize, size: i32, first: i32, end: i32, a: usize, gross: usize): void {
  let notPositive = zero();
  let negative = zero();
  for (let i = first; i < end; i++) {
    const start = rowStart(pattern, i);
    const diagonal = diagonalOf(pattern, size, i);
    if (start < diagonal) {
      const stop = rowStart(pattern, i + 1);
      for (let k = start; k < stop; k++) putVector(ROW, columnOf(pattern, size, k), vectorAt(a, k));
      for (let k = start; k < diagonal; k++) {
        const j = columnOf(pattern, size, k);
        const pivot = diagonalOf(pattern, size, j);
        const factor = mul(vectorAt(ROW, j), vectorAt(a, pivot));
        putVector(a, k, factor);
        for (let m = pivot + 1, last = rowStart(pattern, j + 1); m < last; m++) {
          const column = columnOf(pattern, size, m);
          putVector(ROW, column, sub(vectorAt(ROW, column), mul(factor, vectorAt(a, m))));
        }
      }
      for (let k = diagonal; k < stop; k++) putVector(a, k, vectorAt(ROW, columnOf(pattern, size, k)));
    }
    const pivot = vectorAt(a, diagonal);
    const rounding = mul(vectorAt(gross, i), splat(ZERO_PIVOT));
    const isPositive = below(rounding, pivot);
    putVector(a, diagonal, both(isPositive, div(splat(1), pivot)));
    notPositive = either(notPositive, v128.not(isPositive));
    negative = either(negative, v128.not(atMost(f64x2.neg(rounding), pivot)));
  }
  irregular = notPositive;
  unstable = negative;
}

/** Replaces `x` with the solution. @inline */
export function solveSparse(pattern: usize, size: i32, first: i32, end: i32, factors: usize, x: usize): void {
  for (let i = first + 1; i < end; i++) {
    let rest = vectorAt(x, i);
    for (let k = rowStart(pattern, i), diagonal = diagonalOf(pattern, size, i); k < diagonal; k++) {
      rest = sub(rest, mul(vectorAt(factors, k), vectorAt(x, columnOf(pattern, size, k))));
    }
    putVector(x, i, rest);
  }
  for (let i = end - 1; i >= first; i--) {
    const diagonal = diagonalOf(pattern, size, i);
    let rest = vectorAt(x, i);
    for (let k = rowStart(pattern, i + 1) - 1; k > diagonal; k--) {
      rest = sub(rest, mul(vectorAt(factors, k), vectorAt(x, columnOf(pattern, size, k))));
    }
    putVector(x, i, mul(rest, vectorAt(factors, diagonal)));
  }
}

/** One row of the matrix times `x`. @inline */
export function rowProduct(pattern: usize, size: i32, row: i32, a: usize, x: usize): v128 {
  let even = zero();
  let odd = zero();
  let k = rowStart(pattern, row);
  const stop = rowStart(pattern, row + 1);
  for (; k + 1 < stop; k += 2) {
    even = addProduct(even, vectorAt(a, k), vectorAt(x, columnOf(pattern, size, k)));
    odd = addProduct(odd, vectorAt(a, k + 1), vectorAt(x, columnOf(pattern, size, k + 1)));
  }
  if (k < stop) even = addProduct(even, vectorAt(a, k), vectorAt(x, columnOf(pattern, size, k)));
  return f64x2.add(even, odd);
}
