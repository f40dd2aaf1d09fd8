// Eigenvalues of a real matrix. Its irreducible blocks are solved apart: that is quicker, and a chain of equal stages
// keeps its repeated eigenvalue exactly, where rounding would scatter it over a circle.
import { element, get, scratch } from "./dense";
import { hessenbergEigenvalues, pairEigenvalues } from "./eigen-qr";
import { balance, normalise, toHessenberg } from "./eigen-reduce";

/** @inline */
function hasBit(bits: usize, k: i32): bool {
  return ((load<u64>(element(bits, k >> 6)) >> <u64>k) & 1) !== 0;
}

/** Sets bit `j` of row `i` where a path of entries leads from `i` to `j`. False if an entry is not finite. @inline */
function findPaths(a: usize, n: i32, paths: usize, rowBytes: usize): bool {
  let check: f64 = 0;
  let word = paths;
  for (let i = 0; i < n; i++) {
    for (let first = 0; first < n; first += 64, word += 8) {
      let bits: u64 = 0;
      for (let j = first, end = min(n, first + 64); j < end; j++, a += 8) {
        const x = load<f64>(a);
        check += x - x;
        bits |= (<u64>(<i32>(x !== 0) | <i32>(i === j))) << (<u64>j);
      }
      store<u64>(word, bits);
    }
  }
  for (let k = 0, through = paths; k < n; k++, through += rowBytes) {
    for (let row = paths; row < word; row += rowBytes) {
      if (!hasBit(row, k)) continue;
      for (let at: usize = 0; at < rowBytes; at += 8)
        store<u64>(row + at, load<u64>(row + at) | load<u64>(through + at));
    }
  }
  return check === 0;
}

function blockEigenvalues(block: usize, size: i32, re: usize, im: usize): bool {
  if (size > 2) balance(block, size);
  const factor = normalise(block, size);
  if (size === 2) {
    pairEigenvalues(load<f64>(block), load<f64>(block, 8), load<f64>(block, 16), load<f64>(block, 24), re, im);
  } else {
    toHessenberg(block, size);
    if (!hessenbergEigenvalues(block, size, re, im)) return false;
  }
  for (let k = 0; factor !== 1 && k < size; k++) {
    store<f64>(element(re, k), load<f64>(element(re, k)) / factor);
    store<f64>(element(im, k), load<f64>(element(im, k)) / factor);
  }
  return true;
}

/** Writes all `n` eigenvalues, in no order but with conjugates side by side. False if not finite or not converged. */
export function eigenvalues(a: usize, n: i32, re: usize, im: usize): bool {
  const rowBytes = (<usize>((n + 63) >> 6)) << 3;
  const paths = scratch(<usize>n * (rowBytes + 8 + 8 * <usize>n));
  const members = paths + <usize>n * rowBytes;
  const block = element(members, n);
  if (!findPaths(a, n, paths, rowBytes)) return false;

  for (let i = 0, found = 0; found < n; i++) {
    const fromHere = paths + <usize>i * rowBytes;
    let size = 0;
    for (let j = 0; j < n; j++) {
      if (!hasBit(fromHere, j) || !hasBit(paths + <usize>j * rowBytes, i)) continue;
      // A block is solved at its first member.
      if (j < i) break;
      store<i32>(element(members, size++), j);
    }
    if (size === 1) {
      store<f64>(element(re, found), get(a, n, i, i));
      store<f64>(element(im, found), 0);
    } else if (size > 1) {
      for (let row = 0, at = block; row < size; row++) {
        const source = load<i32>(element(members, row));
        for (let k = 0; k < size; k++, at += 8) store<f64>(at, get(a, n, source, load<i32>(element(members, k))));
      }
      if (!blockEigenvalues(block, size, element(re, found), element(im, found))) return false;
    }
    found += size;
  }
  return true;
}
