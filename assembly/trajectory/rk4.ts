// Classical RK4 on the grid of multiples of dt. A step is split where a stop falls inside it.
// Each stage is a loop over a block of frames: independent rows in flight hide the latency of each one.
import {
  add,
  addProduct,
  atMost,
  below,
  both,
  butNot,
  either,
  equal,
  LANES,
  lesser,
  loadLane,
  magnitude,
  mul,
  onlyLane,
  SINGLE,
  SLOT,
  some,
  splat,
  sub,
  where,
  zero,
} from "../lanes";
import { CHECKS_SIGN, copyClock, HAS_CLOCK, HAS_TIMED, rates, TRACKS, timed, USES_TIME } from "../model";
import { DIVERGED } from "../status";
import { eachRate } from "./each-state";
import { isCompartment, LOWEST, NOW, RATES, RUNNING, SOLVER, STATE_BYTES, STEP, STOP, setTime, TIME, X } from "./frame";
import { finishRows } from "./results";
import { assignRow, brokenLanes, nearness, passStop, startRows } from "./stops";
import { CubicSearch, updateTracks, updateTracksAtStop } from "./tracks";

export { connect } from "../batch";
export { allocate } from "../memory";
export { setHorizon, setOutputs } from "./settings";

const TARGET: usize = SOLVER;
const HALF_STEP: usize = TARGET + SLOT;
const SIXTH_STEP: usize = HALF_STEP + SLOT;
/** Stages read one of these and write the other. */
const Y: usize = SIXTH_STEP + SLOT;
const Z: usize = Y + STATE_BYTES;
const MIDDLE_RATES: usize = Z + STATE_BYTES;
export const FRAME_BYTES: usize = MIDDLE_RATES + STATE_BYTES;
export const HOT_BYTES: usize = FRAME_BYTES;

/** Between two looks for rows that blew up or are sinking into subnormal numbers. */
const STEPS_PER_CHECK = 32;
const NEGLIGIBLE: f64 = SINGLE ? 1e-32 : 1e-280;

let first: usize = 0;
let end: usize = 0;
let frameCount = 0;
let dt: f64 = 0;

// Each stage takes the model's rates one by one, while they are still in registers.

@unmanaged
class FirstStage {
  @inline take(at: usize, rate: v128, halfStep: v128, carried: v128): v128 {
    const frame = changetype<usize>(this);
    v128.store(frame + at, rate, RATES);
    v128.store(frame + at, addProduct(v128.load(frame + at, X), halfStep, rate), Y);
    return carried;
  }
}

@unmanaged
class SecondStage {
  @inline take(at: usize, rate: v128, halfStep: v128, carried: v128): v128 {
    const frame = changetype<usize>(this);
    v128.store(frame + at, rate, MIDDLE_RATES);
    v128.store(frame + at, addProduct(v128.load(frame + at, X), halfStep, rate), Z);
    return carried;
  }
}

@unmanaged
class ThirdStage {
  @inline take(at: usize, rate: v128, step: v128, carried: v128): v128 {
    const frame = changetype<usize>(this);
    v128.store(frame + at, add(v128.load(frame + at, MIDDLE_RATES), rate), MIDDLE_RATES);
    v128.store(frame + at, addProduct(v128.load(frame + at, X), step, rate), Y);
    return carried;
  }
}

@unmanaged
class FourthStage {
  @inline take(at: usize, rate: v128, sixthStep: v128, lowest: v128): v128 {
    const frame = changetype<usize>(this);
    const middle = v128.load(frame + at, MIDDLE_RATES);
    const total = add(add(v128.load(frame + at, RATES), add(middle, middle)), rate);
    const next = addProduct(v128.load(frame + at, X), sixthStep, total);
    v128.store(frame + at, next, X);
    return CHECKS_SIGN && isCompartment(at) ? lesser(lowest, next) : lowest;
  }
}

function setStepOf(frame: usize, step: v128): void {
  v128.store(frame, step, STEP);
  v128.store(frame, mul(step, splat(0.5)), HALF_STEP);
  v128.store(frame, mul(step, splat(1.0 / 6)), SIXTH_STEP);
}

/** Sets one time for all frames, so that what depends on it alone is computed once. */
function setSharedTime(t: v128): void {
  const start = first;
  setTime(start, t);
  for (let frame = start + FRAME_BYTES, stop = end; frame < stop; frame += FRAME_BYTES) {
    v128.store(frame, t, TIME);
    if (HAS_CLOCK) copyClock(frame, start);
    if (HAS_TIMED) timed(frame, 0, frame);
  }
}

/** One step in every frame: from `from` to `to` if `isShared`, else from each lane's NOW to its TARGET. */
function advance(isShared: bool, from: v128, to: v128): void {
  const start = first;
  const stop = end;
  const half = splat(0.5);
  for (let frame = start; frame < stop; frame += FRAME_BYTES) {
    eachRate<FirstStage>(frame, frame + X, v128.load(frame, HALF_STEP), half);
  }
  if (TRACKS > 0) {
    for (let frame = start; frame < stop; frame += FRAME_BYTES) {
      updateTracks<CubicSearch>(frame, frame + X, isShared ? from : v128.load(frame, NOW), half, true);
    }
  }
  if (USES_TIME && isShared) setSharedTime(addProduct(from, splat(dt), half));
  for (let frame = start; USES_TIME && !isShared && frame < stop; frame += FRAME_BYTES) {
    setTime(frame, add(v128.load(frame, NOW), v128.load(frame, HALF_STEP)));
  }
  for (let frame = start; frame < stop; frame += FRAME_BYTES) {
    eachRate<SecondStage>(frame, frame + Y, v128.load(frame, HALF_STEP), half);
  }
  for (let frame = start; frame < stop; frame += FRAME_BYTES) {
    eachRate<ThirdStage>(frame, frame + Z, v128.load(frame, STEP), half);
  }
  if (USES_TIME && isShared) setSharedTime(to);
  for (let frame = start; USES_TIME && !isShared && frame < stop; frame += FRAME_BYTES)
    setTime(frame, v128.load(frame, TARGET));
  for (let frame = start; frame < stop; frame += FRAME_BYTES) {
    const lowest = eachRate<FourthStage>(frame, frame + Y, v128.load(frame, SIXTH_STEP), v128.load(frame, LOWEST));
    if (CHECKS_SIGN) v128.store(frame, lowest, LOWEST);
  }
}

/** The lanes whose stop is at `t` or before. @inline */
function stopsBy(frame: usize, t: v128): v128 {
  return atMost(v128.load(frame, STOP), add(t, nearness(t)));
}

/** Crosses one interval of the grid in which some lane has a stop. */
function advanceThroughStops(from: v128, to: v128): void {
  for (let frame = first; frame < end; frame += FRAME_BYTES) v128.store(frame, from, NOW);
  for (let isUnderway = true; isUnderway; ) {
    for (let frame = first; frame < end; frame += FRAME_BYTES) {
      const now = v128.load(frame, NOW);
      const stop = v128.load(frame, STOP);
      const target = where(below(stop, sub(to, nearness(to))), stop, to);
      v128.store(frame, target, TARGET);
      setStepOf(frame, where(both(equal(now, from), equal(target, to)), splat(dt), sub(target, now)));
    }
    advance(false, from, to);
    isUnderway = false;
    for (let frame = first; frame < end; frame += FRAME_BYTES) {
      const now = v128.load(frame, TARGET);
      v128.store(frame, now, NOW);
      const arrived = stopsBy(frame, now);
      if (some(arrived)) {
        if (TRACKS > 0) rates(frame, frame + X, frame + RATES);
        updateTracksAtStop(frame, frame + X, now, arrived);
        passStop(frame, arrived);
      }
      if (some(both(v128.load(frame, RUNNING), either(below(now, to), stopsBy(frame, to))))) isUnderway = true;
    }
  }
  for (let frame = first; frame < end; frame += FRAME_BYTES) setStepOf(frame, splat(dt));
}

function tidyUp(): void {
  for (let frame = first; frame < end; frame += FRAME_BYTES) {
    const broken = both(brokenLanes(frame), v128.load(frame, RUNNING));
    if (some(broken)) finishRows(frame, broken, DIVERGED);
    for (let at = frame + X; at < frame + X + STATE_BYTES; at += SLOT) {
      v128.store(at, butNot(v128.load(at), below(magnitude(v128.load(at)), splat(NEGLIGIBLE))));
    }
  }
}

function earliestStop(): f64 {
  let earliest = Infinity;
  for (let frame = first; frame < end; frame += FRAME_BYTES) {
    for (let lane = 0; lane < LANES; lane++) earliest = min(earliest, loadLane(frame + STOP, lane));
  }
  return earliest;
}

/** Runs the started rows to their ends, and gives the number of steps. */
function runBlock(): i32 {
  let step = 0;
  for (let earliest = earliestStop(); earliest < Infinity; ) {
    const from = splat(step * dt);
    step++;
    const to = splat(step * dt);
    const hasStop = some(atMost(splat(earliest), add(to, nearness(to))));
    if (hasStop) advanceThroughStops(from, to);
    else advance(true, from, to);
    const isCheckDue = step % STEPS_PER_CHECK === 0;
    if (isCheckDue) tidyUp();
    if (hasStop || isCheckDue) earliest = earliestStop();
  }
  return step;
}

export function setFrames(address: usize, count: i32): void {
  first = address;
  frameCount = count;
}

export function setStep(step: f64): void {
  dt = step;
}

/** Solves the rows of the batch, and gives the number of steps taken. */
export function run(rows: i32): f64 {
  let steps: f64 = 0;
  for (let row = 0; row < rows; ) {
    const firstRow = row;
    for (end = first; row < rows && end < first + <usize>frameCount * FRAME_BYTES; end += FRAME_BYTES) {
      let lanes = zero();
      for (let lane = 0; lane < LANES && row < rows; lane++) {
        assignRow(end, lane, row++);
        lanes = either(lanes, onlyLane(lane));
      }
      v128.store(end, splat(Infinity), STOP);
      setStepOf(end, splat(dt));
      startRows(end, lanes);
    }
    steps += <f64>runBlock() * (row - firstRow);
  }
  return steps;
}
