// Similarity transforms that prepare a matrix for the QR iteration.
import { addMultiple, cell, element, exchange, get, largestInColumn, multiplyBy } from "./dense";

const MOST_BALANCING_PASSES = 100;

/** @inline */
function exponentOf(x: f64): i32 {
  return <i32>(reinterpret<u64>(x) >> 52) - 1023;
}

/** @inline */
function powerOfTwo(exponent: i32): f64 {
  return reinterpret<f64>((<u64>(exponent + 1023)) << 52);
}

/** Evens out each row against its column by powers of two, which round nothing (Parlett and Reinsch 1969). @inline */
export function balance(a: usize, n: i32): void {
  for (let pass = 0, hasChanged = true; hasChanged && pass < MOST_BALANCING_PASSES; pass++) {
    hasChanged = false;
    for (let i = 0; i < n; i++) {
      const diagonal = get(a, n, i, i);
      store<f64>(cell(a, n, i, i), 0);
      let row: f64 = 0;
      let column: f64 = 0;
      for (let j = 0; j < n; j++) {
        row += abs(get(a, n, i, j));
        column += abs(get(a, n, j, i));
      }
      const shift = max(-500, min(500, (exponentOf(row) - exponentOf(column)) / 2));
      if (shift !== 0) {
        multiplyBy(cell(a, n, i, 0), powerOfTwo(-shift), n, 8);
        multiplyBy(cell(a, n, 0, i), powerOfTwo(shift), n, (<usize>n) << 3);
        hasChanged = true;
      }
      store<f64>(cell(a, n, i, i), diagonal);
    }
  }
}

/** Scales a matrix whose squares would overflow or underflow, and gives the factor. @inline */
export function normalise(a: usize, n: i32): f64 {
  let largest: f64 = 0;
  for (let k = 0; k < n * n; k++) {
    const size = abs(load<f64>(element(a, k)));
    if (size > largest) largest = size;
  }
  const exponent = exponentOf(largest);
  if (abs(exponent) < 200) return 1;
  // Not all the way to 1, which could flush the small entries to zero.
  const factor = powerOfTwo(exponent > 0 ? 200 - exponent : -200 - exponent);
  multiplyBy(a, factor, n * n, 8);
  return factor;
}

/** Clears all below the subdiagonal by elimination with pivoting, which passes over zeros. @inline */
export function toHessenberg(a: usize, n: i32): void {
  const rowBytes = (<usize>n) << 3;
  for (let k = 1; k < n - 1; k++) {
    const best = largestInColumn(a, n, k - 1, k);
    if (best !== k) {
      exchange(cell(a, n, k, k - 1), cell(a, n, best, k - 1), n - k + 1, 8);
      exchange(cell(a, n, 0, k), cell(a, n, 0, best), n, rowBytes);
    }
    const pivot = get(a, n, k, k - 1);
    for (let row = k + 1; row < n; row++) {
      const start = cell(a, n, row, k - 1);
      if (load<f64>(start) === 0) continue;
      const factor = load<f64>(start) / pivot;
      store<f64>(start, 0);
      addMultiple(start + 8, cell(a, n, k, k), -factor, n - k, 8);
      addMultiple(cell(a, n, 0, k), cell(a, n, 0, row), factor, n, rowBytes);
    }
  }
}
