import type { Algebra } from "../../kernel/algebra.js";

export type Vector = readonly number[];
export type Matrix = readonly Vector[];

export function dot(a: Vector, b: Vector): number {
  return a.reduce((sum, x, k) => sum + x * b[k], 0);
}

/** The largest magnitude; NaN if there is one. */
export function largest(a: Vector): number {
  return a.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
}

/** `a + factor*b`. */
export function moved(a: Vector, factor: number, b: Vector): number[] {
  return a.map((x, k) => x + factor * b[k]);
}

export function times(a: Vector, b: Vector): number[] {
  return a.map((x, k) => x * b[k]);
}

export function over(a: Vector, b: Vector): number[] {
  return a.map((x, k) => x / b[k]);
}

export function negated(a: Vector): number[] {
  return a.map((x) => -x);
}

export function normalised(a: Vector): number[] {
  const size = largest(a);
  const length = size * Math.sqrt(a.reduce((sum, x) => sum + (x / size) ** 2, 0));
  return a.map((x) => x / length);
}

export function unitVector(size: number, k: number): number[] {
  const unit = new Array<number>(size).fill(0);
  unit[k] = 1;
  return unit;
}

/** The way from `a` to `b`, in units of `scale`. */
export function chord(a: Vector, b: Vector, scale: Vector): number[] {
  return a.map((x, k) => (b[k] - x) / scale[k]);
}

export function distance(a: Vector, b: Vector, scale: Vector): number {
  return largest(chord(a, b, scale));
}

export function submatrix(matrix: Matrix, rows: Vector, columns = rows): number[][] {
  return rows.map((i) => columns.map((j) => matrix[i][j]));
}

/** The columns of the inverse. A matrix that is singular to the last bit is moved off by rounding's worth first. */
export function inverseColumns(algebra: Algebra, matrix: Matrix): number[][] | undefined {
  const identity = matrix.map((_, k) => unitVector(matrix.length, k));
  const nudged = (): Matrix => matrix.map((row, k) => moved(row, 1e-14 * largest(row) || 1e-100, identity[k]));
  return algebra.solveEach(matrix, identity) ?? algebra.solveEach(nudged(), identity);
}

/** The direction that a nearly singular matrix sends to zero, which dominates its inverse. */
export function nullVector(algebra: Algebra, matrix: Matrix): number[] | undefined {
  const columns = inverseColumns(algebra, matrix);
  return columns && normalised(columns.reduce((best, column) => (largest(column) > largest(best) ? column : best)));
}
