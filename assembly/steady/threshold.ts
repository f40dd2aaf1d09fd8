// The value of a parameter at which R0 is 1, for the current lane. The search goes outward from the row's own value,
// up and down in turn, and keeps the parameter's sign: a rate that would have to be negative is no threshold.
import { storeLane } from "../lanes";
import { at, indexAt, numbers, put, slot } from "./arrays";
import { FRAME, lane, laneOf } from "./frame";
import { reproductionNumber } from "./reproduction";

const CLOSE = 4e-16;
const RUNGS = 16;

/** The parameter's slots in the frame: several for a whole array. */
let slots: usize = 0;
let slotCount = 0;
/** False until R0 was a number somewhere. */
export let hasSeenR0 = false;

/** For each direction: the last two values tried, each with its excess. */
const LADDERS = numbers(8);

export function chooseParameter(slotsAt: usize, count: i32): void {
  slots = slotsAt;
  slotCount = count;
}

/** R0 - 1, or NaN. */
function excessAt(value: f64): f64 {
  for (let k = 0; k < slotCount; k++) storeLane(slot(FRAME, indexAt(slots, k)), lane, value);
  const excess = laneOf(reproductionNumber()) - 1;
  if (!isNaN(excess)) hasSeenR0 = true;
  return excess;
}

/** The root between values of opposite excess, by the Anderson-Björck secant rule. NaN where R0 jumps over 1. */
function rootBetween(a: f64, atA: f64, b: f64, atB: f64): f64 {
  for (let count = 0; count < 400 && abs(atB) > CLOSE && abs(b - a) > CLOSE * abs(b); count++) {
    let c = b - (atB * (b - a)) / (atB - atA);
    if (count % 8 === 7 || !((c - a) * (c - b) < 0)) c = 0.5 * (a + b);
    const atC = excessAt(c);
    if (isNaN(atC)) return NaN;
    if (atC < 0 !== atB < 0) {
      a = b;
      atA = atB;
    } else {
      atA *= atC / atB < 1 ? 1 - atC / atB : 0.5;
    }
    b = c;
    atB = atC;
  }
  return abs(atB) < 1e-7 ? b : NaN;
}

/** A root between a value that has an R0 and one that has none, as a share above 1 or a rate of 0 may not. */
function rootBeforeEdge(inside: f64, atInside: f64, outside: f64): f64 {
  for (let count = 0; count < 48; count++) {
    const middle = 0.5 * (inside + outside);
    const atMiddle = excessAt(middle);
    if (atMiddle * atInside <= 0) return rootBetween(inside, atInside, middle, atMiddle);
    if (isNaN(atMiddle)) {
      outside = middle;
    } else {
      inside = middle;
      atInside = atMiddle;
    }
  }
  return NaN;
}

/** R0 comes closest to 1 near `best`, between the other two: a golden-section search tells whether it gets there. */
function rootOnHump(near: f64, atNear: f64, best: f64, atBest: f64, far: f64): f64 {
  if (!(abs(atBest) < abs(atNear) * (1 - 1e-9))) return NaN;
  for (let count = 0, a = near, b = far; count < 40; count++) {
    const towardA = abs(a - best) > abs(b - best);
    const next = best + 0.381966 * ((towardA ? a : b) - best);
    const atNext = excessAt(next);
    if (atNext * atBest <= 0) return rootBetween(near, atNear, next, atNext);
    const isBetter = abs(atNext) < abs(atBest);
    const end = isBetter ? best : next;
    if (towardA === isBetter) b = end;
    else a = end;
    if (isBetter) {
      best = next;
      atBest = atNext;
    }
  }
  return NaN;
}

/** Tries the next value on a ladder, and gives the root that this reveals, or NaN. */
function climb(ladder: usize, value: f64): f64 {
  const before = at(ladder, 0);
  const atBefore = at(ladder, 1);
  const last = at(ladder, 2);
  const atLast = at(ladder, 3);
  const excess = excessAt(value);
  put(ladder, 0, last);
  put(ladder, 1, atLast);
  put(ladder, 2, value);
  put(ladder, 3, excess);
  if (excess * atLast <= 0) return rootBetween(last, atLast, value, excess);
  if (isNaN(excess)) return isNaN(atLast) ? NaN : rootBeforeEdge(last, atLast, value);
  if (isNaN(atLast)) return rootBeforeEdge(value, excess, last);
  const hasTurned = abs(excess) > abs(atLast) * (1 + 1e-9) && atBefore * atLast > 0;
  return hasTurned ? rootOnHump(before, atBefore, last, atLast, value) : NaN;
}

/** NaN where none was found. It leaves the last value tried in the frame. */
export function findThreshold(own: f64): f64 {
  hasSeenR0 = false;
  const start = own !== 0 ? own : 1.0 / 1024;
  const atStart = excessAt(start);
  if (abs(atStart) <= CLOSE) return start;
  // R0 is often proportional to the parameter.
  const guess = start / (atStart + 1);
  if (isFinite(guess) && abs(excessAt(guess)) <= 2 * CLOSE) return guess;

  const up = LADDERS;
  const down = LADDERS + 32;
  put(up, 1, NaN);
  put(up, 2, start);
  put(up, 3, atStart);
  put(down, 2, start);
  put(down, 3, atStart);
  let root = NaN;
  for (let rung = 0, factor = 1.0, stride = 1.25; rung < RUNGS && isNaN(root); rung++) {
    factor *= stride;
    stride *= rung < 3 ? 1.1 : rung < 8 ? 1.25 : 4;
    root = climb(up, start * factor);
    if (rung === 0) {
      put(down, 0, at(up, 2));
      put(down, 1, at(up, 3));
    }
    if (isNaN(root)) root = climb(down, start / factor);
  }
  if (isNaN(root)) root = climb(down, 0);
  // A parameter that is negative in this row may have either sign.
  for (let value = -own / 64; own < 0 && value < -1e12 * own && isNaN(root); value *= 2) root = climb(down, value);
  return root;
}
