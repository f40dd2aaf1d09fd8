// LU factors of a different matrix in each lane, without pivoting: for the step matrix of the stiff solver, whose
// diagonal grows as the step shrinks. Zeros are skipped, so sparse matrices cost less than n^3.
import { div, mul, SLOT, some, splat, sub } from "../lanes";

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

/** Solves a row at a time: quickest where the right side is full. @inline */
export function solveDense(matrix: usize, size: i32, side: usize, x: usize): void {
  const width = <usize>size * SLOT;
  let row = matrix;
  for (let i: usize = 0; i < width; i += SLOT, row += width) {
    let rest = v128.load(side + i);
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
