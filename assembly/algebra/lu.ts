// LU factors of one f64 matrix, with partial pivoting.
import { addMultiple, cell, element, exchange, get, largestInColumn } from "./dense";

/** Factorises in place. Gives the sign of the determinant, or 0 where a pivot is zero or not finite. */
export function factorise(a: usize, n: i32, pivots: usize): i32 {
  let sign = 1;
  for (let k = 0; k < n; k++) {
    const best = largestInColumn(a, n, k, k);
    store<i32>(pivots + ((<usize>k) << 2), best);
    if (best !== k) {
      exchange(cell(a, n, k, 0), cell(a, n, best, 0), n, 8);
      sign = -sign;
    }
    const pivot = get(a, n, k, k);
    if (pivot === 0 || pivot - pivot !== 0) return 0;
    if (pivot < 0) sign = -sign;
    for (let row = k + 1; row < n; row++) {
      const start = cell(a, n, row, k);
      if (load<f64>(start) === 0) continue;
      const factor = load<f64>(start) / pivot;
      store<f64>(start, factor);
      addMultiple(start + 8, cell(a, n, k, k + 1), -factor, n - k - 1, 8);
    }
  }
  return sign;
}

/** Replaces `b` with the solution of `A x = b`. */
export function solveFactorised(a: usize, n: i32, pivots: usize, b: usize): void {
  for (let row = 0; row < n; row++) {
    const source = element(b, load<i32>(pivots + ((<usize>row) << 2)));
    let rest = load<f64>(source);
    store<f64>(source, load<f64>(element(b, row)));
    for (let k = 0; k < row; k++) rest -= get(a, n, row, k) * load<f64>(element(b, k));
    store<f64>(element(b, row), rest);
  }
  for (let row = n - 1; row >= 0; row--) {
    let rest = load<f64>(element(b, row));
    for (let k = n - 1; k > row; k--) rest -= get(a, n, row, k) * load<f64>(element(b, k));
    // This division waits for no earlier row.
    store<f64>(element(b, row), rest * (1 / get(a, n, row, row)));
  }
}
