// The totals that a face conserves. They are found for each row from numbers, since a rate of 0 makes new ones:
// a total is a combination of the rates that vanishes, with its derivatives, at two unrelated states.
import { addMultiple, element } from "../algebra/dense";
import { VARIABLES } from "../model";
import { at, clearNumbers, indexAt, indices, larger, numbers, put, putIndex } from "./arrays";
import { gatherJacobian, member, sampleNear, size, sortFace } from "./face";
import { evaluate, gross, rate } from "./field";

/** What is left of a rate below this share of its terms is rounding. */
const ROUNDING = 2e-14;

/** For each member: its rate and Jacobian row at both states, then the weights of the rates combined into them. */
const TABLE = numbers(VARIABLES * (3 * VARIABLES + 2));
const NOISE = numbers(VARIABLES);
/** The column that each member's row clears in later ones, or -1 where a total stands in for its equation. */
const PIVOTS = indices(VARIABLES);
const TOTALS = numbers(VARIABLES);

export let lawCount = 0;
/** The states in the table. */
let draws = 0;

/** @inline */
function sampleWidth(): i32 {
  return draws * (size + 1);
}

/** @inline */
function rowOf(place: i32): usize {
  return element(TABLE, place * (sampleWidth() + size));
}

/** True where this member follows from the others and a total. @inline */
export function hasLaw(place: i32): bool {
  return indexAt(PIVOTS, place) < 0;
}

/** The weights of that total by place: 1 for the member itself, and 0 for others that have a law. @inline */
export function lawOf(place: i32): usize {
  return element(rowOf(place), sampleWidth());
}

/** @inline */
export function totalOf(place: i32): f64 {
  return at(TOTALS, place);
}

function tabulate(x: usize): void {
  const width = sampleWidth() + size;
  clearNumbers(TABLE, size * width);
  clearNumbers(NOISE, size);
  for (let draw = 0; draw < draws; draw++) {
    const sample = sampleNear(x, draw);
    const part = element(TABLE, draw * (size + 1));
    evaluate(sample);
    gatherJacobian(part, width);
    for (let place = 0; place < size; place++) {
      const row = element(part, place * width);
      for (let k = 0; k < size; k++) put(row, k, at(row, k) * at(sample, member(k)));
      put(row, size, rate(member(place)));
      put(NOISE, place, at(NOISE, place) + gross(member(place)));
    }
  }
}

/** Takes the earlier rows out of one, and gives the column of what is largest in the rest, or -1. */
function reduce(place: i32, rounding: f64): i32 {
  const row = rowOf(place);
  let noise = at(NOISE, place);
  put(lawOf(place), place, 1);
  for (let earlier = 0; earlier < place; earlier++) {
    const pivot = indexAt(PIVOTS, earlier);
    if (pivot < 0 || abs(at(row, pivot)) <= 0.01 * ROUNDING * noise) continue;
    const factor = at(row, pivot) / at(rowOf(earlier), pivot);
    addMultiple(row, rowOf(earlier), -factor, sampleWidth() + earlier + 1, 8);
    noise += abs(factor) * at(NOISE, earlier);
  }
  put(NOISE, place, noise);
  let best = noise < Infinity ? -1 : 0;
  let largest = rounding * noise;
  for (let k = 0; k < sampleWidth(); k++) {
    if (abs(at(row, k)) > largest) best = k;
    largest = larger(abs(at(row, k)), largest);
  }
  return best;
}

export function takeTotals(x: usize): void {
  for (let place = 0; place < size; place++) {
    let total: f64 = 0;
    for (let k = 0; k <= place && hasLaw(place); k++) total += at(lawOf(place), k) * at(x, member(k));
    put(TOTALS, place, total);
  }
}

/** Most faces have no law, and one state is enough to show it. */
function isPlainlyLawless(x: usize): bool {
  draws = 1;
  tabulate(x);
  for (let place = 0; place < size; place++) {
    putIndex(PIVOTS, place, reduce(place, 1e4 * ROUNDING));
    if (hasLaw(place)) return false;
  }
  return true;
}

/** Finds the laws of the face, and takes their totals from `x`. The largest member of each gives up its equation. */
export function findLaws(x: usize): void {
  sortFace(x);
  lawCount = 0;
  if (isPlainlyLawless(x)) return;
  draws = 2;
  tabulate(x);
  for (let place = 0; place < size; place++) {
    putIndex(PIVOTS, place, reduce(place, ROUNDING));
    if (!hasLaw(place)) continue;
    lawCount++;
    const law = lawOf(place);
    for (let k = 0; k < place; k++) {
      if (abs(at(law, k) - nearest(at(law, k))) < 1e-11) put(law, k, nearest(at(law, k)));
    }
  }
  if (lawCount > 0) takeTotals(x);
}
