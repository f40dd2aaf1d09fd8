// Eigenvalues of the Jacobian on a face, conserved totals aside.
import { element } from "../algebra/dense";
import { eigenvalues } from "../algebra/eigen";
import { VARIABLES } from "../model";
import { at, copyNumbers, larger, numbers, put } from "./arrays";
import { denseJacobian, size } from "./face";
import { hasLaw, lawOf } from "./laws";
import { MATRIX } from "./linear";
import { isMetzler, perronRoot } from "./perron";

export const RE = numbers(VARIABLES);
export const IM = numbers(VARIABLES);
export let eigenvalueCount = 0;
const REDUCED = numbers(VARIABLES * VARIABLES);
const INTACT = numbers(VARIABLES * VARIABLES);

/** Balancing is enough for smaller matrices. */
const SMALLEST_CHECKED = 5;

/** @inline */
export function clearSpectrum(): void {
  eigenvalueCount = 0;
}

/** The eigenvalues from `first` on are those of INTACT, whose largest is real. */
function correctLargest(first: i32, n: i32, work: usize): void {
  let estimate: f64 = -Infinity;
  for (let k = first; k < eigenvalueCount; k++) estimate = max(estimate, at(RE, k));
  const root = perronRoot(estimate, INTACT, n, work);
  for (let k = first; k < eigenvalueCount && root !== estimate; k++) {
    if (at(RE, k) < min(root, estimate)) continue;
    put(RE, k, root);
    put(IM, k, 0);
  }
}

/** Adds the eigenvalues of a matrix, which it overwrites. They are NaN where it is not finite. */
export function addEigenvalues(matrix: usize, n: i32): void {
  const first = eigenvalueCount;
  eigenvalueCount += n;
  if (n === 0) return;
  const isChecked = n >= SMALLEST_CHECKED && isMetzler(matrix, n);
  if (isChecked) copyNumbers(INTACT, matrix, n * n);
  if (!eigenvalues(matrix, n, element(RE, first), element(IM, first))) {
    for (let k = first; k < eigenvalueCount; k++) put(RE, k, NaN);
  } else if (isChecked) {
    correctLargest(first, n, matrix);
  }
}

/** Adds those of the face at the last evaluation, with each member that has a law written in terms of the others. */
export function addFaceEigenvalues(): void {
  denseJacobian(MATRIX);
  let n = 0;
  let entries = 0;
  for (let row = 0; row < size; row++) {
    if (hasLaw(row)) continue;
    const slopes = element(MATRIX, row * size);
    for (let implied = 0; implied < size; implied++) {
      if (!hasLaw(implied) || at(slopes, implied) === 0) continue;
      for (let k = 0; k < implied; k++) put(slopes, k, at(slopes, k) - at(slopes, implied) * at(lawOf(implied), k));
    }
    for (let column = 0; column < size; column++) if (!hasLaw(column)) put(REDUCED, entries++, at(slopes, column));
    n++;
  }
  addEigenvalues(REDUCED, n);
}

/** The largest real part; NaN if any is. */
export function abscissa(): f64 {
  let largest: f64 = -Infinity;
  for (let k = 0; k < eigenvalueCount; k++) largest = max(largest, at(RE, k));
  return largest;
}

/** @inline */
export function sizeOfEigenvalue(k: i32): f64 {
  return abs(at(RE, k)) + abs(at(IM, k));
}

/** A real part below this is zero within rounding. */
export function spectralNoise(): f64 {
  let largest: f64 = 0;
  for (let k = 0; k < eigenvalueCount; k++) largest = larger(largest, sizeOfEigenvalue(k));
  return 1e-13 * largest;
}

/** True where an eigenvalue is zero, as along a continuum of equilibria. */
export function isDegenerate(): bool {
  const noise = spectralNoise();
  for (let k = 0; k < eigenvalueCount; k++) if (sizeOfEigenvalue(k) <= noise) return true;
  return false;
}
