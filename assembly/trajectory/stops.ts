// What happens between steps. A trajectory is cut into smooth stretches at its stops; over each, the model's switches
// hold the position that they have at the probe, a time just after the stretch begins.
import { loadRow } from "../batch";
import {
  add,
  addProduct,
  atMost,
  below,
  both,
  butNot,
  EPSILON,
  either,
  equal,
  greater,
  hasLane,
  isNan,
  LANES,
  lesser,
  magnitude,
  mul,
  notFinite,
  SINGLE,
  SLOT,
  some,
  splat,
  storeLane,
  storeWhere,
  sub,
  where,
  zero,
} from "../lanes";
import { allocate } from "../memory";
import {
  CAPTURES,
  COMPARTMENTS,
  HAS_CURVED_SWITCHES,
  HAS_JUMPS,
  hold,
  initial,
  jump,
  nextStop,
  prepare,
  rates,
  STATES,
  watchSwitches,
} from "../model";
import { DIVERGED, OK, TOO_MANY_STEPS, UNDEFINED } from "../status";
import {
  CAPTURED,
  LOWEST,
  NEXT_SAMPLE,
  NOW,
  PREVIOUS_PROBE,
  PROBE,
  RATES,
  ROW,
  RUNNING,
  SIZE,
  STATE_BYTES,
  STOP,
  STOPS_PASSED,
  setTime,
  X,
} from "./frame";
import { finishRows, recordSamples } from "./results";
import { sampleCount, stopBudget, until } from "./settings";
import { startTracks, updateTracksAtStop } from "./tracks";

const scratch = allocate(STATE_BYTES + <usize>(CAPTURES + 2) * SLOT);

/** Times nearer to `t` than this are the same time. @inline */
export function nearness(t: v128): v128 {
  return mul(add(t, splat(until / 1024)), splat(EPSILON * (SINGLE ? 4 : 64)));
}

/** The lanes whose state is no longer a number. */
export function brokenLanes(frame: usize): v128 {
  let broken = zero();
  for (let at: usize = 0; at < <usize>COMPARTMENTS * SLOT; at += SLOT)
    broken = either(broken, notFinite(v128.load(frame + at, X)));
  return broken;
}

/** The first time before `stop` at which a switch such as `sin(t) > 0` flips: a scan, then bisection. */
function curvedSwitchTime(frame: usize, lanes: v128, stop: v128): v128 {
  let before = v128.load(frame, PROBE);
  let after = stop;
  let stride = splat(until * 1e-7);
  let flipped = zero();
  for (let scanning = lanes; some(scanning); ) {
    const t = lesser(add(before, greater(stride, nearness(before))), stop);
    setTime(frame, t);
    watchSwitches(frame, 0, scratch);
    const flips = butNot(scanning, equal(v128.load(scratch), zero()));
    flipped = either(flipped, flips);
    after = where(flips, t, after);
    scanning = both(butNot(scanning, flips), below(t, stop));
    before = where(scanning, t, before);
    const safe = greater(mul(v128.load(scratch, SLOT), splat(0.25)), splat(until * 1e-7));
    stride = lesser(lesser(add(stride, stride), splat(until / 256)), safe);
  }
  for (let round = 0; round < 52 && some(flipped); round++) {
    const middle = addProduct(before, sub(after, before), splat(0.5));
    setTime(frame, middle);
    watchSwitches(frame, 0, scratch);
    const holds = equal(v128.load(scratch), zero());
    before = where(both(flipped, holds), middle, before);
    after = where(butNot(flipped, holds), middle, after);
  }
  setTime(frame, v128.load(frame, NOW));
  return after;
}

function applyJumps(frame: usize, lanes: v128): void {
  jump(frame, frame + X, scratch);
  for (let at: usize = 0; at < <usize>COMPARTMENTS * SLOT; at += SLOT)
    storeWhere(lanes, frame + X + at, v128.load(scratch + at));
  for (let k = 0; k < CAPTURES; k++) {
    const value = v128.load(scratch + <usize>(COMPARTMENTS + k) * SLOT);
    storeWhere(butNot(lanes, isNan(value)), frame + CAPTURED + <usize>k * SLOT, value);
  }
}

function planNextStop(frame: usize, lanes: v128): void {
  nextStop(frame, 0, scratch);
  finishRows(frame, both(lanes, isNan(v128.load(scratch))), UNDEFINED);
  let stop = lesser(splat(until), v128.load(scratch));
  if (sampleCount > 0) {
    const running = both(lanes, v128.load(frame, RUNNING));
    for (let lane = 0; lane < LANES; lane++)
      if (hasLane(running, lane)) storeLane(scratch, lane, recordSamples(frame, lane));
    stop = lesser(stop, v128.load(scratch));
  }
  finishRows(frame, both(lanes, atMost(splat(until), v128.load(frame, PROBE))), OK);
  finishRows(
    frame,
    both(lanes, below(splat(stopBudget + sampleCount), v128.load(frame, STOPS_PASSED))),
    TOO_MANY_STEPS,
  );
  lanes = both(lanes, v128.load(frame, RUNNING));
  if (HAS_CURVED_SWITCHES) stop = curvedSwitchTime(frame, lanes, stop);
  storeWhere(lanes, frame + STOP, stop);
}

/** These lanes have landed on their stop: begins their next stretch, or ends their rows. */
export function passStop(frame: usize, lanes: v128): void {
  finishRows(frame, both(lanes, brokenLanes(frame)), DIVERGED);
  const now = v128.load(frame, NOW);
  storeWhere(lanes, frame + PREVIOUS_PROBE, v128.load(frame, PROBE));
  storeWhere(lanes, frame + PROBE, add(greater(now, v128.load(frame, STOP)), nearness(now)));
  storeWhere(lanes, frame + STOPS_PASSED, add(v128.load(frame, STOPS_PASSED), splat(1)));
  hold(frame, 0, frame);
  setTime(frame, now);
  if (HAS_JUMPS) {
    applyJumps(frame, lanes);
    finishRows(frame, both(lanes, brokenLanes(frame)), UNDEFINED);
  }
  let lowest = v128.load(frame, LOWEST);
  for (let at: usize = 0; at < <usize>COMPARTMENTS * SLOT; at += SLOT)
    lowest = lesser(lowest, v128.load(frame + at, X));
  storeWhere(lanes, frame + LOWEST, lowest);
  rates(frame, frame + X, scratch);
  for (let at: usize = 0; at < STATE_BYTES; at += SLOT) storeWhere(lanes, frame + RATES + at, v128.load(scratch + at));
  updateTracksAtStop(frame, frame + X, now, lanes);
  planNextStop(frame, both(lanes, v128.load(frame, RUNNING)));
}

export function assignRow(frame: usize, lane: i32, row: i32): void {
  loadRow(frame, lane, row);
  storeLane(frame + ROW, lane, row);
}

/** Puts the rows that were assigned to these lanes at t = 0. */
export function startRows(frame: usize, lanes: v128): void {
  prepare(frame, 0, frame);
  initial(frame, 0, scratch);
  let size = zero();
  for (let k = 0; k < STATES; k++) {
    const value = v128.load(scratch + <usize>k * SLOT);
    storeWhere(lanes, frame + X + <usize>k * SLOT, value);
    size = greater(size, magnitude(value));
  }
  for (let k = 0; k < CAPTURES; k++) storeWhere(lanes, frame + CAPTURED + <usize>k * SLOT, splat(NaN));
  storeWhere(lanes, frame + SIZE, where(equal(size, zero()), splat(1), size));
  storeWhere(lanes, frame + NOW, zero());
  storeWhere(lanes, frame + STOP, zero());
  storeWhere(lanes, frame + LOWEST, zero());
  storeWhere(lanes, frame + STOPS_PASSED, zero());
  storeWhere(lanes, frame + NEXT_SAMPLE, zero());
  storeWhere(lanes, frame + PROBE, sub(zero(), nearness(zero())));
  v128.store(frame, either(v128.load(frame, RUNNING), lanes), RUNNING);
  startTracks(frame, lanes);
  finishRows(frame, both(lanes, brokenLanes(frame)), UNDEFINED);
  passStop(frame, lanes);
}
