// Scalar f64 vectors, and square matrices stored by rows.
import { allocate } from "../memory";

/** @inline */
export function cell(a: usize, n: i32, row: i32, column: i32): usize {
  return a + ((<usize>(row * n + column)) << 3);
}

/** @inline */
export function get(a: usize, n: i32, row: i32, column: i32): f64 {
  return load<f64>(cell(a, n, row, column));
}

/** @inline */
export function element(vector: usize, k: i32): usize {
  return vector + ((<usize>k) << 3);
}

/** Exchanges `count` numbers that lie `stride` bytes apart. @inline */
export function exchange(a: usize, b: usize, count: i32, stride: usize): void {
  for (let k = 0; k < count; k++, a += stride, b += stride) {
    const kept = load<f64>(a);
    store<f64>(a, load<f64>(b));
    store<f64>(b, kept);
  }
}

/** Adds a multiple of `source` to `target`, whose numbers lie `stride` bytes apart. @inline */
export function addMultiple(target: usize, source: usize, factor: f64, count: i32, stride: usize): void {
  for (let k = 0; k < count; k++, target += stride, source += stride) {
    store<f64>(target, load<f64>(target) + factor * load<f64>(source));
  }
}

/** @inline */
export function multiplyBy(target: usize, factor: f64, count: i32, stride: usize): void {
  for (let k = 0; k < count; k++, target += stride) store<f64>(target, factor * load<f64>(target));
}

/** The row from `first` on with the largest entry in this column. @inline */
export function largestInColumn(a: usize, n: i32, column: i32, first: i32): i32 {
  let best = first;
  let largest = abs(get(a, n, first, column));
  for (let row = first + 1; row < n; row++) {
    const size = abs(get(a, n, row, column));
    if (size > largest) {
      largest = size;
      best = row;
    }
  }
  return best;
}

let scratchAt: usize = 0;
let scratchBytes: usize = 0;

/** Working memory that holds until the next call. @inline */
export function scratch(bytes: usize): usize {
  if (bytes > scratchBytes) {
    scratchBytes = max(bytes, 2 * scratchBytes);
    scratchAt = allocate(scratchBytes);
  }
  return scratchAt;
}
