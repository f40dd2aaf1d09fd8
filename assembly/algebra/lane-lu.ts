// LU factors of a different matrix in each lane, without pivoting: for M-matrices, and for the step matrix of the
// stiff solver, whose diagonal grows as the step shrinks. Zeros are skipped, so sparse matrices cost less than n^3.
import { addProduct, div, mul, SLOT, some, splat, sub } from "../lanes";

/** @inline */
export function entry(matrix: usize, size: i32, row: i32, column: i32): usize {
  return matrix + <usize>(row * size + column) * SLOT;
}

/** Clears column `k` below the diagonal, and leaves the pivot's reciprocal on it. @inline */
export function eliminate(matrix: usize, size: i32, k: i32): void {
  const pivot = entry(matrix, size, k, k);
  const inverse = div(splat(1), v128.load(pivot));
  const width = <usize>(size - k) * SLOT;
  v128.store(pivot, inverse);
  for (let row = k + 1; row < size; row++) {
    const start = entry(matrix, size, row, k);
    if (!some(v128.load(start))) continue;
    const factor = mul(v128.load(start), inverse);
    v128.store(start, factor);
    for (let at = SLOT; at < width; at += SLOT) {
      v128.store(start + at, sub(v128.load(start + at), mul(factor, v128.load(pivot + at))));
    }
  }
}

/** Solves in place, a row at a time: quickest where the right side is full. @inline */
export function solveDense(matrix: usize, size: i32, x: usize): void {
  const width = <usize>size * SLOT;
  let row = matrix + width;
  for (let i = SLOT; i < width; i += SLOT, row += width) {
    let rest = v128.load(x + i);
    for (let j: usize = 0; j < i; j += SLOT) rest = sub(rest, mul(v128.load(row + j), v128.load(x + j)));
    v128.store(x + i, rest);
  }
  for (let i = width; i > 0; ) {
    i -= SLOT;
    row -= width;
    let rest = v128.load(x + i);
    for (let j = width - SLOT; j > i; j -= SLOT) rest = sub(rest, mul(v128.load(row + j), v128.load(x + j)));
    v128.store(x + i, mul(rest, v128.load(row + i)));
  }
}

/** Solves `x A = b` for the row `x` in place, skipping its zeros. @inline */
export function solveFromLeft(matrix: usize, size: i32, x: usize): void {
  const width = <usize>size * SLOT;
  let row = matrix;
  for (let i: usize = 0; i < width; i += SLOT, row += width) {
    if (!some(v128.load(x + i))) continue;
    const known = mul(v128.load(x + i), v128.load(row + i));
    v128.store(x + i, known);
    for (let j = i + SLOT; j < width; j += SLOT)
      v128.store(x + j, sub(v128.load(x + j), mul(known, v128.load(row + j))));
  }
  for (let i = width - SLOT; <isize>i > 0; i -= SLOT) {
    row -= width;
    const known = v128.load(x + i);
    if (!some(known)) continue;
    for (let j: usize = 0; j < i; j += SLOT) v128.store(x + j, sub(v128.load(x + j), mul(known, v128.load(row + j))));
  }
}

/** @inline */
export function innerProduct(a: usize, b: usize, size: i32): v128 {
  let total = splat(0);
  for (let at: usize = 0; at < <usize>size * SLOT; at += SLOT)
    total = addProduct(total, v128.load(a + at), v128.load(b + at));
  return total;
}
