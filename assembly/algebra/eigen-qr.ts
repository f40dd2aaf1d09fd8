// The implicit double-shift QR iteration of Francis, for eigenvalues alone.
import { cell, element, get } from "./dense";

const EPSILON: f64 = 2.220446049250313e-16;
const TINY: f64 = 1e-290;
const MOST_SWEEPS = 300;
/** The usual shifts make no progress on a cyclic matrix, so every so many sweeps take others. */
const SWEEPS_PER_KICK = 10;

/** The eigenvalues of [[a, b], [c, d]], each to the precision of the diagonal entry that it is near. */
export function pairEigenvalues(a: f64, b: f64, c: f64, d: f64, re: usize, im: usize): void {
  const half = 0.5 * (a - d);
  const discriminant = half * half + b * c;
  const root = sqrt(abs(discriminant));
  const isReal = discriminant >= 0;
  const gap = half + copysign(root, half);
  const push = gap === 0 ? 0 : (b * c) / gap;
  store<f64>(re, isReal ? a + push : 0.5 * (a + d));
  store<f64>(re, isReal ? d - push : 0.5 * (a + d), 8);
  store<f64>(im, isReal ? 0 : root);
  store<f64>(im, isReal ? 0 : -root, 8);
}

/** Whether the entry left of diagonal entry `k` can be dropped without harm to a small eigenvalue beside it. @inline */
function isNegligible(h: usize, n: i32, k: i32, last: i32, isStalled: bool): bool {
  const below = abs(get(h, n, k, k - 1));
  const previous = get(h, n, k - 1, k - 1);
  const own = get(h, n, k, k);
  let scale = abs(previous) + abs(own);
  if (scale === 0 || isStalled) {
    if (k > 1) scale += abs(get(h, n, k - 1, k - 2));
    if (k < last) scale += abs(get(h, n, k + 1, k));
  }
  if (below > EPSILON * scale) return below <= TINY;
  const shift = below * abs(get(h, n, k - 1, k));
  return isStalled || shift <= max(TINY, EPSILON * abs(own) * abs(previous - own));
}

/** Applies the reflector `1 - w (1, v1, v2)` to `count` triples, whose members lie `gap` bytes apart. @inline */
function reflectTriples(
  at: usize,
  gap: usize,
  stride: usize,
  count: i32,
  v1: f64,
  v2: f64,
  w0: f64,
  w1: f64,
  w2: f64,
): void {
  for (; count > 0; count--, at += stride) {
    const x = load<f64>(at);
    const y = load<f64>(at + gap);
    const z = load<f64>(at + 2 * gap);
    const sum = x + v1 * y + v2 * z;
    store<f64>(at, x - sum * w0);
    store<f64>(at + gap, y - sum * w1);
    store<f64>(at + 2 * gap, z - sum * w2);
  }
}

/** @inline */
function reflectPairs(at: usize, gap: usize, stride: usize, count: i32, v1: f64, w0: f64, w1: f64): void {
  for (; count > 0; count--, at += stride) {
    const x = load<f64>(at);
    const y = load<f64>(at + gap);
    const sum = x + v1 * y;
    store<f64>(at, x - sum * w0);
    store<f64>(at + gap, y - sum * w1);
  }
}

/** One sweep over rows `first` to `last`, shifted by the eigenvalues of a 2 x 2 matrix: diagonal `a`, `d`, product `bc`. */
function sweep(h: usize, n: i32, first: i32, last: i32, a: f64, d: f64, bc: f64): void {
  const rowBytes = (<usize>n) << 3;
  const corner = get(h, n, first, first);
  const below = get(h, n, first + 1, first);
  let x = (corner - a) * (corner - d) - bc + below * get(h, n, first, first + 1);
  let y = below * (corner - a + (get(h, n, first + 1, first + 1) - d));
  let z = below * get(h, n, first + 2, first + 1);
  for (let k = first; k < last; k++) {
    const isTriple = k + 1 < last;
    const bulge = cell(h, n, k, k) - 8;
    if (k > first) {
      x = load<f64>(bulge);
      y = load<f64>(bulge + rowBytes);
      z = isTriple ? load<f64>(bulge + 2 * rowBytes) : 0;
    }
    let length = sqrt(x * x + y * y + z * z);
    if (!(length > 1e-140 && length < 1e140)) {
      const size = abs(x) + abs(y) + abs(z);
      if (size < TINY) continue;
      length = size * sqrt((x / size) * (x / size) + (y / size) * (y / size) + (z / size) * (z / size));
    }
    length = copysign(length, x);
    if (k > first) {
      store<f64>(bulge, -length);
      store<f64>(bulge + rowBytes, 0);
      if (isTriple) store<f64>(bulge + 2 * rowBytes, 0);
    }
    const lead = x + length;
    const v1 = y / lead;
    const w0 = lead / length;
    const rows = min(k + 3, last) - first + 1;
    if (isTriple) {
      const v2 = z / lead;
      reflectTriples(bulge + 8, rowBytes, 8, last - k + 1, v1, v2, w0, w0 * v1, w0 * v2);
      reflectTriples(cell(h, n, first, k), 8, rowBytes, rows, v1, v2, w0, w0 * v1, w0 * v2);
    } else {
      reflectPairs(bulge + 8, rowBytes, 8, 2, v1, w0, w0 * v1);
      reflectPairs(cell(h, n, first, k), 8, rowBytes, rows, v1, w0, w0 * v1);
    }
  }
}

/** Destroys the Hessenberg matrix `h`. False if the iteration does not converge. */
export function hessenbergEigenvalues(h: usize, n: i32, re: usize, im: usize): bool {
  for (let last = n - 1, sweeps = 0; last >= 0; ) {
    let first = last;
    while (first > 0 && !isNegligible(h, n, first, last, sweeps > 2 * SWEEPS_PER_KICK)) first--;
    if (first > 0) store<f64>(cell(h, n, first, first - 1), 0);
    const d = get(h, n, last, last);
    if (first === last) {
      store<f64>(element(re, last), d);
      store<f64>(element(im, last), 0);
    } else {
      const a = get(h, n, last - 1, last - 1);
      const b = get(h, n, last - 1, last);
      const c = get(h, n, last, last - 1);
      if (first < last - 1) {
        if (++sweeps > MOST_SWEEPS) return false;
        if (sweeps % SWEEPS_PER_KICK !== 0) {
          sweep(h, n, first, last, a, d, b * c);
        } else {
          const row = sweeps % (2 * SWEEPS_PER_KICK) === 0 ? first + 2 : last;
          const size = abs(get(h, n, row, row - 1)) + abs(get(h, n, row - 1, row - 2));
          const centre = get(h, n, row, row) + 0.75 * size;
          sweep(h, n, first, last, centre, centre, -0.4375 * size * size);
        }
        continue;
      }
      pairEigenvalues(a, b, c, d, element(re, first), element(im, first));
    }
    last = first - 1;
    sweeps = 0;
  }
  return true;
}
