// Where the entries of a sparse square matrix lie. src/compiler/pattern.ts writes it, and the model's programs
// write the entries in the same order.
import { indexAt } from "./arrays";

/** The number of a row's first entry. Row `size` starts after the last. @inline */
export function rowStart(pattern: usize, row: i32): i32 {
  return indexAt(pattern, row);
}

/** @inline */
export function diagonalOf(pattern: usize, size: i32, row: i32): i32 {
  return indexAt(pattern, size + 1 + row);
}

/** @inline */
export function columnOf(pattern: usize, size: i32, entry: i32): i32 {
  return indexAt(pattern, 2 * size + 1 + entry);
}
