// The spectral radius of K = F V^-1 in both lanes, from F and the factors of V. Only the RANK compartments that
// receive new infections have a row in K that is not zero, so K is restricted to them.
import {
  add,
  addProduct,
  atMost,
  butNot,
  clear,
  div,
  either,
  equal,
  greater,
  hasLane,
  LANES,
  lesser,
  mul,
  onlyLane,
  some,
  splat,
  sub,
  where,
  zero,
} from "../lanes";
import { F_PATTERN, INFECTED, IS_IRREDUCIBLE, RANK, RECEIVERS, V_PATTERN } from "../model";
import { indexAt, put, putVector, slot, vectorAt, vectors } from "./arrays";
import { DENSE, F, V } from "./next-generation";
import { rowProduct, solveSparse } from "./sparse";
import { abscissa, addEigenvalues, clearSpectrum } from "./spectrum";

/** Up to this rank K is written out and squared; above it, applying F and V to a vector is cheaper. */
const LARGEST_SQUARED = 8;
const MOST_SQUARINGS = 14;
const MOST_ITERATIONS = 100 + 6 * RANK;
const TOLERANCE = 1e-13;

/** By columns. */
const K = vectors(RANK * RANK);
const POWERS = vectors(RANK <= LARGEST_SQUARED ? 2 * RANK * RANK : 0);
const TIME_SPENT = vectors(INFECTED);
const X = vectors(RANK);
const Y = vectors(RANK);

let radius = zero();
/** The lanes that still wait for it. */
let open = zero();

/** Writes the infections that those in TIME_SPENT cause in all. @inline */
function nextCases(target: usize): void {
  solveSparse(V_PATTERN, INFECTED, 0, INFECTED, V, TIME_SPENT);
  for (let i = 0; i < RANK; i++)
    putVector(target, i, rowProduct(F_PATTERN, INFECTED, indexAt(RECEIVERS, i), F, TIME_SPENT));
}

/** @inline */
function writeK(): void {
  for (let j = 0; j < RANK; j++) {
    clear(TIME_SPENT, INFECTED);
    putVector(TIME_SPENT, indexAt(RECEIVERS, j), splat(1));
    nextCases(slot(K, j * RANK));
  }
}

/**
 * With Y = K X, the radius lies between the least and the greatest Y/X (Collatz and Wielandt). Closes the lanes in
 * which those agree, and gives an estimate for all. An entry that is 0 in both has dropped out.
 */
function compare(): v128 {
  let lowest = splat(Infinity);
  let highest = zero();
  let before = zero();
  let after = zero();
  for (let i = 0; i < RANK; i++) {
    const ratio = div(vectorAt(Y, i), vectorAt(X, i));
    lowest = lesser(lowest, ratio);
    highest = greater(highest, ratio);
    before = add(before, vectorAt(X, i));
    after = add(after, vectorAt(Y, i));
  }
  const estimate = butNot(div(after, before), equal(after, zero()));
  radius = where(open, estimate, radius);
  const agrees = atMost(sub(highest, lowest), mul(lowest, splat(TOLERANCE)));
  open = butNot(open, either(agrees, equal(after, zero())));
  return estimate;
}

function iterate(): void {
  for (let i = 0; i < RANK; i++) putVector(X, i, splat(1));
  for (let count = 0; count < MOST_ITERATIONS && some(open); count++) {
    clear(TIME_SPENT, INFECTED);
    for (let i = 0; i < RANK; i++) putVector(TIME_SPENT, indexAt(RECEIVERS, i), vectorAt(X, i));
    nextCases(Y);
    const scale = div(splat(1), compare());
    // Now and then the last generation is mixed in, or a cycle of hosts and vectors would never settle.
    const share = splat(count % 4 === 3 ? 1 : 0);
    const kept = splat(count % 4 === 3 ? 0.5 : 1);
    for (let i = 0; i < RANK; i++)
      putVector(X, i, mul(kept, addProduct(mul(scale, vectorAt(Y, i)), share, vectorAt(X, i))));
  }
}

/** @inline */
function transform(matrix: usize, x: usize, target: usize, scale: v128): void {
  for (let i = 0; i < RANK; i++) {
    let total = zero();
    for (let j = 0; j < RANK; j++) total = addProduct(total, vectorAt(matrix, j * RANK + i), vectorAt(x, j));
    putVector(target, i, mul(total, scale));
  }
}

/** The same iteration with K plus a little of the identity, whose power doubles at each turn. */
function square(): void {
  let power = POWERS;
  let next = slot(POWERS, RANK * RANK);
  let total = zero();
  for (let k = 0; k < RANK * RANK; k++) total = add(total, vectorAt(K, k));
  const scale = div(splat(RANK), greater(total, splat(1e-300)));
  for (let k = 0; k < RANK * RANK; k++) putVector(power, k, mul(scale, vectorAt(K, k)));
  for (let i = 0; i < RANK; i++) putVector(power, i * (RANK + 1), add(vectorAt(power, i * (RANK + 1)), splat(0.125)));
  for (let count = 0; count < MOST_SQUARINGS && some(open); count++) {
    let trace = zero();
    for (let i = 0; i < RANK; i++) trace = add(trace, vectorAt(power, i * (RANK + 1)));
    const shrink = div(splat(1), mul(trace, trace));
    for (let j = 0; j < RANK; j++) transform(power, slot(power, j * RANK), slot(next, j * RANK), shrink);
    const used = power;
    power = next;
    next = used;
    if (count < 4) continue;
    for (let i = 0; i < RANK; i++) putVector(Y, i, splat(1));
    transform(power, Y, X, splat(1));
    transform(K, X, Y, splat(1));
    compare();
  }
}

/** For a K that falls apart into strains or patches. Its largest eigenvalue is real. */
function solveByQr(): void {
  for (let lane = 0; lane < LANES; lane++) {
    if (!hasLane(open, lane)) continue;
    for (let k = 0; k < RANK * RANK; k++) put(DENSE, k, load<f64>(slot(K, k) + <usize>lane * 8));
    clearSpectrum();
    addEigenvalues(DENSE, RANK);
    radius = where(onlyLane(lane), splat(abscissa()), radius);
  }
}

function radiusOfMany(lanes: v128): v128 {
  open = lanes;
  if (RANK <= LARGEST_SQUARED) {
    writeK();
    if (IS_IRREDUCIBLE) square();
  } else {
    if (IS_IRREDUCIBLE) iterate();
    if (some(open)) writeK();
  }
  solveByQr();
  return radius;
}

/** Of a matrix of rank 2 or less, by columns. @inline */
export function radiusOfFew(matrix: usize): v128 {
  if (RANK === 0) return zero();
  if (RANK === 1) return vectorAt(matrix, 0);
  const mean = mul(splat(0.5), add(vectorAt(matrix, 0), vectorAt(matrix, 3)));
  const gap = mul(splat(0.5), sub(vectorAt(matrix, 0), vectorAt(matrix, 3)));
  return add(mean, f64x2.sqrt(addProduct(mul(gap, gap), vectorAt(matrix, 1), vectorAt(matrix, 2))));
}

/** @inline */
export function spectralRadius(lanes: v128): v128 {
  if (RANK > 2) return radiusOfMany(lanes);
  writeK();
  return radiusOfFew(K);
}
