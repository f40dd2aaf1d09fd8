// The first node of a branch: so few invaders that nothing of note happens between them and none.
import { element } from "../algebra/dense";
import { factorise, solveFactorised } from "../algebra/lu";
import { VARIABLES } from "../model";
import { at, clearNumbers, copyNumbers, indices, larger, largestOf, numbers, put } from "./arrays";
import { correct, NEUTRAL, SURPLUS, setLead } from "./branch";
import { EXITS, takeExits } from "./culling";
import { denseJacobian, member, placeOf, populationOf, size } from "./face";
import { evaluate, JACOBIAN, pattern, rate } from "./field";
import { own } from "./frame";
import { invader, invaderCount } from "./invaders";
import { MATRIX } from "./linear";
import { columnOf, rowStart } from "./pattern";

export enum Onset {
  Found,
  /** The invaders feed a strain that spreads by itself. They can only come in after it. */
  Blocked,
  Missing,
}

const BLOCK = numbers(VARIABLES * VARIABLES);
/** The invaders' shares, the largest being 1. */
const SHARES = numbers(VARIABLES);
const PIVOTS = indices(VARIABLES);
const FAINT = numbers(VARIABLES);

function seed(node: usize, base: usize, level: f64): void {
  const largest = largestOf(SHARES, invaderCount);
  copyNumbers(node, base, VARIABLES);
  for (let k = 0; k < invaderCount; k++) {
    if (at(SHARES, k) === largest) setLead(invader(k));
    put(node, invader(k), (level * at(SHARES, k)) / largest);
  }
}

/** Finds the shares that grow at a common surplus, by Noda's inverse iteration, and gives that surplus. */
function perronShares(): f64 {
  const n = invaderCount;
  denseJacobian(MATRIX);
  let highest: f64 = 0;
  for (let count = 0; count < 30; count++) {
    let lowest = Infinity;
    highest = -Infinity;
    for (let row = 0; row < n; row++) {
      const slopes = element(MATRIX, placeOf(invader(row)) * size);
      let gain: f64 = 0;
      for (let k = 0; k < n; k++) {
        const slope = at(slopes, placeOf(invader(k))) / at(EXITS, row);
        const entry = k === row ? slope : larger(0, slope);
        put(BLOCK, row * n + k, -entry);
        gain += entry * at(SHARES, k);
      }
      lowest = min(lowest, gain / at(SHARES, row));
      highest = max(highest, gain / at(SHARES, row));
    }
    if (!(highest - lowest > 1e-3 * abs(1 + highest))) break;
    for (let k = 0; k < n; k++) put(BLOCK, k * (n + 1), at(BLOCK, k * (n + 1)) + highest + 1e-12 * (1 + abs(highest)));
    if (factorise(BLOCK, n, PIVOTS) === 0) break;
    solveFactorised(BLOCK, n, PIVOTS, SHARES);
    const largest = largestOf(SHARES, n);
    for (let k = 0; k < n; k++) put(SHARES, k, larger(1e-100, abs(at(SHARES, k)) / largest));
  }
  return highest;
}

function isNearBase(node: usize, base: usize): bool {
  for (let i = 0; i < VARIABLES; i++) {
    if (at(base, i) !== 0 && !(abs(at(node, i) / at(base, i) - 1) < 0.05)) return false;
  }
  return true;
}

/** True where far fewer invaders, in the same shares, would have a surplus of the same sign and about its size. */
function isLikeFewer(node: usize, base: usize): bool {
  for (let i = 0; i < VARIABLES; i++) put(FAINT, i, at(base, i) + 1e-14 * (at(node, i) - at(base, i)));
  evaluate(FAINT);
  const surplus = at(node, SURPLUS);
  for (let row = 0; row < invaderCount; row++) {
    const i = invader(row);
    let gain: f64 = 0;
    for (let k = rowStart(pattern, i); k < rowStart(pattern, i + 1); k++) {
      const source = columnOf(pattern, VARIABLES, k);
      if (at(base, source) === 0) gain += own(JACOBIAN, k) * at(node, source);
    }
    const faint = gain / (at(EXITS, row) * at(node, i));
    const margin = surplus > 0 ? faint - 0.5 * surplus : 0.5 * surplus - faint;
    if (margin < -0.1 * NEUTRAL) return false;
  }
  return true;
}

function judgeSigns(node: usize, base: usize): Onset {
  for (let k = 0; k < invaderCount; k++) if (!(at(node, invader(k)) >= 0)) return Onset.Missing;
  for (let place = 0; place < size; place++) {
    if (at(node, member(place)) < 0 && at(base, member(place)) === 0) return Onset.Blocked;
  }
  return Onset.Found;
}

export function findOnset(node: usize, base: usize): Onset {
  let level = 1e-5 * populationOf(base);
  for (let count = 0; count < 9; count++, level *= 1e-3) {
    for (let k = 0; k < invaderCount; k++) put(SHARES, k, 1);
    seed(node, base, level);
    evaluate(node);
    takeExits();
    put(node, SURPLUS, perronShares());
    seed(node, base, level);
    if (!correct(node, 15) || !isNearBase(node, base) || !isLikeFewer(node, base)) continue;
    const onset = judgeSigns(node, base);
    if (onset !== Onset.Missing) return onset;
  }
  return Onset.Missing;
}

/** With imports, few infected take a surplus that is as large as they are few. */
export function findImportedOnset(node: usize, base: usize): Onset {
  evaluate(base);
  takeExits();
  clearNumbers(SHARES, invaderCount);
  for (let k = 0; k < invaderCount; k++) put(SHARES, k, larger(0, rate(invader(k))) / at(EXITS, k));
  const inflow = largestOf(SHARES, invaderCount);
  for (let surplus = 1e3; surplus < 1e16; surplus *= 1e3) {
    seed(node, base, inflow / surplus);
    put(node, SURPLUS, surplus);
    if (correct(node, 15) && at(node, SURPLUS) > 0 && judgeSigns(node, base) === Onset.Found) return Onset.Found;
  }
  return Onset.Missing;
}
