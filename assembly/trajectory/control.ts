// Step control, lane by lane. Each state's error counts relative to its own size, plus a floor of its own.
// The floor is next to nothing, but for a state that is filling from zero or stuck at a crossing of zero.
import {
  add,
  addProduct,
  atMost,
  below,
  both,
  butNot,
  div,
  either,
  equal,
  greater,
  isNan,
  lesser,
  magnitude,
  mul,
  roughExp2,
  roughLog2,
  roughlyGreater,
  SINGLE,
  SLOT,
  splat,
  storeWhere,
  sub,
  where,
  zero,
} from "../lanes";
import { CHECKS_SIGN, USES_TIME } from "../model";
import { eachState } from "./each-state";
import { isCompartment, LOWEST, NOW, RATES, RUNNING, SIZE, STATE_BYTES, STEP, STOP, X } from "./frame";
import { until } from "./settings";
import {
  FILLING_FLOOR,
  FLOORS,
  LAST_LOG_ERROR,
  NEXT,
  NEXT_RATES,
  REJECTIONS,
  STEP_ERROR,
  TARGET,
  WISHED_STEP,
} from "./stepping";

export let tolerance: f64 = 0;
export let isStiff = false;

const LEAST_FLOOR: f64 = SINGLE ? 1e-30 : 1e-280;
/** Smaller values become 0, which keeps them from the slow subnormal range. */
const NEGLIGIBLE: f64 = SINGLE ? 1e-34 : 1e-290;
/** The share of a floor that goes with each step. */
const FLOOR_DECAY = 0.75;
/** A forcing that is flat now may not stay so: no step spans more than this share of the run. */
const LONGEST_FORCED_STEP = 1.0 / 100;

// A PI controller on log2 of the error (Hairer & Wanner IV.2).
const PRESENT_GAIN = 0.17;
const PAST_GAIN = 0.04;
const LOG_SAFETY = -0.15;
const LOG_MOST_GROWTH = 2.5;
const LOG_MOST_SHRINKING = -2.5;

export function setTolerance(rtol: f64): void {
  tolerance = rtol;
}

export function setStiff(stiff: bool): void {
  isStiff = stiff;
}

/** Fixes the next step of every lane: the wished one, or up to the stop where that is near. @inline */
export function aim(frame: usize): void {
  const now = v128.load(frame, NOW);
  const stop = v128.load(frame, STOP);
  let wished = v128.load(frame, WISHED_STEP);
  if (USES_TIME) wished = lesser(wished, splat(until * LONGEST_FORCED_STEP));
  const target = where(atMost(stop, addProduct(now, wished, splat(1.01))), stop, add(now, wished));
  v128.store(frame, target, TARGET);
  v128.store(frame, sub(target, now), STEP);
}

/** Gives the empty states of these lanes the floor for filling, unless they only sank out of range. */
export function floorEmptyStates(frame: usize, lanes: v128): void {
  for (let at = frame; at < frame + STATE_BYTES; at += SLOT) {
    const wasEmptied = butNot(
      equal(v128.load(at, X), zero()),
      atMost(magnitude(v128.load(at, NEXT)), splat(LEAST_FLOOR)),
    );
    storeWhere(both(lanes, wasEmptied), at + FLOORS, v128.load(frame, FILLING_FLOOR));
  }
}

export function startControl(frame: usize, lanes: v128): void {
  const size = v128.load(frame, SIZE);
  let smallest = size;
  let fastest = splat(1 / until);
  for (let at = frame; at < frame + STATE_BYTES; at += SLOT) {
    const x = where(equal(v128.load(at, X), zero()), size, magnitude(v128.load(at, X)));
    smallest = lesser(smallest, x);
    fastest = greater(fastest, div(magnitude(v128.load(at, RATES)), x));
  }
  const floor = mul(greater(smallest, mul(size, splat(SINGLE ? 1e-12 : 1e-30))), splat(tolerance * 1e-3));
  storeWhere(lanes, frame + FILLING_FLOOR, floor);
  for (let at = frame; at < frame + STATE_BYTES; at += SLOT) {
    storeWhere(lanes, at + FLOORS, where(equal(v128.load(at, X), zero()), floor, splat(LEAST_FLOOR)));
  }
  storeWhere(
    lanes,
    frame + WISHED_STEP,
    greater(splat(until * 1e-15), div(splat(0.1 * Math.sqrt(Math.sqrt(tolerance))), fastest)),
  );
  storeWhere(lanes, frame + LAST_LOG_ERROR, zero());
  storeWhere(lanes, frame + REJECTIONS, zero());
}

/** After repeated rejections, lets the states that change sign in the step cross on an absolute tolerance. */
export function floorCrossingStates(frame: usize, lanes: v128): void {
  for (let at = frame; at < frame + STATE_BYTES; at += SLOT) {
    const before = v128.load(at, X);
    const after = v128.load(at, NEXT);
    const keepsSign = either(below(zero(), lesser(before, after)), below(greater(before, after), zero()));
    storeWhere(butNot(lanes, either(keepsSign, isNan(after))), at + FLOORS, v128.load(frame, FILLING_FLOOR));
  }
}

/**
 * Gives `worst`, or this state's error in units of the tolerance, and keeps it as the STEP_ERROR. A NaN wins, but for
 * that of an integral. @inline */
export function noteError(frame: usize, offset: usize, error: v128, rtol: v128, worst: v128): v128 {
  const at = frame + offset;
  const size = greater(magnitude(v128.load(at, X)), magnitude(v128.load(at, NEXT)));
  const own = magnitude(div(error, addProduct(v128.load(at, FLOORS), rtol, size)));
  worst = isCompartment(offset) ? roughlyGreater(worst, own) : greater(worst, own);
  // V8 puts arithmetic off until a store needs it. With one store for all states, their terms would not fit the registers.
  v128.store(frame, worst, STEP_ERROR);
  return worst;
}

/** Leaves no REJECTIONS in just the lanes whose step is accepted. @inline */
export function chooseNextStep(frame: usize): void {
  const error = v128.load(frame, STEP_ERROR);
  const accepted = both(v128.load(frame, RUNNING), atMost(error, splat(1)));
  const logError = roughLog2(greater(lesser(splat(1e12), error), splat(1e-12)));
  const rejections = v128.load(frame, REJECTIONS);
  const lastLogError = v128.load(frame, LAST_LOG_ERROR);
  const memory = both(accepted, mul(lastLogError, splat(PAST_GAIN)));
  const logFactor = sub(add(memory, splat(LOG_SAFETY)), mul(logError, splat(PRESENT_GAIN)));
  const mostGrowth = both(equal(rejections, zero()), splat(LOG_MOST_GROWTH));
  const step = v128.load(frame, STEP);
  const wished = mul(step, roughExp2(greater(lesser(logFactor, mostGrowth), splat(LOG_MOST_SHRINKING))));
  // A step that a stop cut short says little of how long the next may be.
  const wasCutShort = both(accepted, equal(v128.load(frame, TARGET), v128.load(frame, STOP)));
  v128.store(frame, greater(wished, both(wasCutShort, v128.load(frame, WISHED_STEP))), WISHED_STEP);
  v128.store(frame, where(accepted, greater(logError, splat(-13)), lastLogError), LAST_LOG_ERROR);
  v128.store(frame, butNot(add(rejections, splat(1)), accepted), REJECTIONS);
}

@unmanaged
class Commit {
  @inline take(offset: usize, next: v128, decay: v128, lowest: v128): v128 {
    const at = changetype<usize>(this) + offset;
    // An integral that is NaN must stay so.
    const isEmpty = atMost(magnitude(next), splat(NEGLIGIBLE));
    v128.store(at, butNot(next, isEmpty), X);
    v128.store(at, v128.load(at, NEXT_RATES), RATES);
    const floor = v128.load(at, FLOORS);
    v128.store(at, greater(sub(floor, butNot(mul(floor, decay), isEmpty)), splat(LEAST_FLOOR)), FLOORS);
    return CHECKS_SIGN && isCompartment(offset) ? lesser(lowest, next) : lowest;
  }
}

/** Makes the step of these lanes end where it began, so that `commit` need not tell them from the others. */
export function takeBack(frame: usize, lanes: v128): void {
  for (let at = frame; at < frame + STATE_BYTES; at += SLOT) {
    storeWhere(lanes, at + NEXT, v128.load(at, X));
    storeWhere(lanes, at + NEXT_RATES, v128.load(at, RATES));
  }
  storeWhere(lanes, frame + TARGET, v128.load(frame, NOW));
}

/** Moves every lane to the end of its step. @inline */
export function commit(frame: usize, accepted: v128): void {
  const lowest = eachState<Commit>(frame, frame + NEXT, both(accepted, splat(FLOOR_DECAY)), v128.load(frame, LOWEST));
  // An overshoot within the floor is the solver's, not the model's.
  if (CHECKS_SIGN) storeWhere(below(lowest, mul(v128.load(frame, FILLING_FLOOR), splat(-100))), frame + LOWEST, lowest);
  v128.store(frame, v128.load(frame, TARGET), NOW);
}
