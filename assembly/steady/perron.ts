// The largest eigenvalue of a matrix with no negative entry off its diagonal. QR can miss it widely where flows run
// mostly one way, as along a river. Elimination is untouched by that, and tells on which side of it a number lies.
import { at, larger, put } from "./arrays";

const TOLERANCE = 1e-13;

export function isMetzler(matrix: usize, n: i32): bool {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) if (i !== j && !(at(matrix, i * n + j) >= 0)) return false;
  }
  return true;
}

/** True where `shift - matrix` has positive pivots alone, which makes it an M-matrix. */
function isAbove(shift: f64, matrix: usize, n: i32, work: usize): bool {
  for (let k = 0; k < n * n; k++) put(work, k, -at(matrix, k));
  for (let k = 0; k < n; k++) {
    const pivot = shift + at(work, k * (n + 1));
    if (!(pivot > 0)) return false;
    for (let i = k + 1; i < n; i++) {
      const factor = at(work, i * n + k) / pivot;
      if (factor === 0) continue;
      for (let j = k + 1; j < n; j++) put(work, i * n + j, at(work, i * n + j) - factor * at(work, k * n + j));
    }
  }
  return true;
}

/** The estimate itself where it is right within rounding. `work` has room for the matrix. */
export function perronRoot(estimate: f64, matrix: usize, n: i32, work: usize): f64 {
  let scale = abs(estimate);
  for (let k = 0; k < n; k++) scale = larger(abs(at(matrix, k * (n + 1))), scale);
  const rounding = TOLERANCE * scale;
  if (!(rounding > 0 && rounding < Infinity)) return estimate;
  let up = rounding;
  let down = rounding;
  while (up < Infinity && !isAbove(estimate + up, matrix, n, work)) up *= 16;
  while (down < Infinity && isAbove(estimate - down, matrix, n, work)) down *= 16;
  if (up === rounding && down === rounding) return estimate;
  let low = estimate - down;
  let high = estimate + up;
  for (let count = 0; count < 100 && high - low > 0.01 * rounding; count++) {
    const middle = 0.5 * (low + high);
    if (isAbove(middle, matrix, n, work)) high = middle;
    else low = middle;
  }
  return 0.5 * (low + high);
}
