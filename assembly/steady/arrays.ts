// Arrays in memory: of f64 numbers, of i32 indices, and of vectors with a lane for each row.
import { SLOT } from "../lanes";
import { allocate } from "../memory";

export function numbers(count: i32): usize {
  return allocate(<usize>count * 8);
}
export function indices(count: i32): usize {
  return allocate(<usize>count * 4);
}
export function vectors(count: i32): usize {
  return allocate(<usize>count * SLOT);
}

/** @inline */
export function at(array: usize, k: i32): f64 {
  return load<f64>(array + ((<usize>k) << 3));
}
/** @inline */
export function put(array: usize, k: i32, x: f64): void {
  store<f64>(array + ((<usize>k) << 3), x);
}
/** @inline */
export function indexAt(array: usize, k: i32): i32 {
  return load<i32>(array + ((<usize>k) << 2));
}
/** @inline */
export function putIndex(array: usize, k: i32, x: i32): void {
  store<i32>(array + ((<usize>k) << 2), x);
}
/** @inline */
export function slot(array: usize, k: i32): usize {
  return array + ((<usize>k) << 4);
}
/** @inline */
export function vectorAt(array: usize, k: i32): v128 {
  return v128.load(slot(array, k));
}
/** @inline */
export function putVector(array: usize, k: i32, x: v128): void {
  v128.store(slot(array, k), x);
}

// Short loops beat memory.copy and memory.fill, which leave WASM.

/** @inline */
export function copyNumbers(target: usize, source: usize, count: i32): void {
  for (let k = 0; k < count; k++) put(target, k, at(source, k));
}
/** Also clears the number after an odd count, for which every allocation has room. @inline */
export function clearNumbers(target: usize, count: i32): void {
  for (let k = 0; 2 * k < count; k++) putVector(target, k, i64x2(0, 0));
}

export function largestOf(array: usize, count: i32): f64 {
  let largest: f64 = 0;
  for (let k = 0; k < count; k++) largest = larger(largest, abs(at(array, k)));
  return largest;
}

/** Quicker than `max`, and NaN where `b` is. @inline */
export function larger(a: f64, b: f64): f64 {
  return a > b ? a : b;
}
