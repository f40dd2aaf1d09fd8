// Measures that watch a value over time. The first PEAKS tracks keep their maximum and its time (a minimum is the
// maximum of the negated value); the rest keep the first time at which they exceed zero.
import {
  below,
  both,
  EPSILON,
  either,
  greater,
  hasLane,
  isNan,
  LANES,
  loadLane,
  SLOT,
  some,
  splat,
  storeLane,
  storeWhere,
  where,
  zero,
} from "../lanes";
import { allocate } from "../memory";
import { observe, PEAKS, TRACKS } from "../model";
import { curveAt, curveCrossing, curvePeak, fitEnds } from "./curve";
import { LAST_SEEN, TRACK_BYTES, TRACKED } from "./frame";

const VALUE: usize = 0;
const SLOPE: usize = SLOT;
export const BEST: usize = 2 * SLOT;
export const BEST_TIME: usize = 3 * SLOT;

/** The new value, slope and time, where single lanes can read them. */
const arrival = memory.data(48, 16);
const observed = memory.data(TRACKS * 32 + 16, 16);

/** Where in the last step, from 0 to 1, a search ended, and the value there. */
@unmanaged
export class Spot {
  at: f64;
  value: f64;
}

export const spot = changetype<Spot>(allocate(16));

/** Looks inside a step with the cubic through its ends, which is as accurate as RK4. */
@unmanaged
export class CubicSearch {
  peak(_lane: i32, _track: i32): void {
    spot.at = curvePeak();
    spot.value = curveAt(spot.at);
  }

  crossing(_lane: i32, _track: i32, limit: f64): f64 {
    return curveCrossing(limit);
  }
}

/** @inline */
export function trackAt(frame: usize, track: i32): usize {
  return frame + TRACKED + <usize>track * TRACK_BYTES;
}

export function startTracks(frame: usize, lanes: v128): void {
  storeWhere(lanes, frame + LAST_SEEN, zero());
  for (let track = 0; track < TRACKS; track++) {
    storeWhere(lanes, trackAt(frame, track) + BEST, splat(-Infinity));
    storeWhere(lanes, trackAt(frame, track) + BEST_TIME, splat(Infinity));
  }
}

function lookInside<Search>(frame: usize, track: i32, lane: i32): void {
  const record = trackAt(frame, track);
  const began = loadLane(frame + LAST_SEEN, lane);
  const width = loadLane(arrival + 2 * SLOT, lane) - began;
  const start = loadLane(record + VALUE, lane);
  const end = loadLane(arrival, lane);
  const startSlope = width * loadLane(record + SLOPE, lane);
  const endSlope = width * loadLane(arrival + SLOT, lane);
  const best = loadLane(record + BEST, lane);
  const search = changetype<Search>(frame);
  const isPeak = track < PEAKS;
  if (!isPeak && best > 0) return;
  let limit: f64 = 1;
  const reach = abs(startSlope) + abs(endSlope);
  // An infinite slope, as of sqrt(I) at 0, says nothing of the shape.
  if (isFinite(reach)) fitEnds(start, startSlope, end, endSlope);
  else fitEnds(start, end - start, end, end - start);
  if (isPeak || end <= 0) {
    const isWorthIt = width > 0 && reach > 4 * EPSILON * abs(end) && max(start, end) + reach > (isPeak ? best : 0);
    if (!isWorthIt) return;
    search.peak(lane, track);
    if (!(spot.value > best)) return;
    storeLane(record + BEST, lane, spot.value);
    if (isPeak) storeLane(record + BEST_TIME, lane, began + width * spot.at);
    if (isPeak || spot.value <= 0) return;
    limit = spot.at;
  }
  storeLane(record + BEST_TIME, lane, width > 0 ? began + width * search.crossing(lane, track, limit) : began);
}

function lookInsideLanes<Search>(frame: usize, track: i32, lanes: v128, value: v128, slope: v128, now: v128): void {
  v128.store(arrival, value);
  v128.store(arrival, slope, SLOT);
  v128.store(arrival, now, 2 * SLOT);
  for (let lane = 0; lane < LANES; lane++) if (hasLane(lanes, lane)) lookInside<Search>(frame, track, lane);
}

/** Takes in the state at `now`, whose rates lie behind it, in these lanes; the others too if `isUnmasked`. @inline */
export function updateTracks<Search>(frame: usize, state: usize, now: v128, lanes: v128, isUnmasked: bool): void {
  observe(frame, state, observed);
  for (let track = 0; track < TRACKS; track++) {
    const record = trackAt(frame, track);
    const value = v128.load(observed + <usize>track * 2 * SLOT);
    const slope = v128.load(observed + <usize>track * 2 * SLOT, SLOT);
    const oldValue = v128.load(record, VALUE);
    const oldSlope = v128.load(record, SLOPE);
    const rose = either(below(zero(), oldSlope), below(oldValue, value));
    const fell = either(below(slope, zero()), below(value, oldValue));
    let eventful = both(rose, fell);
    if (track >= PEAKS)
      eventful = both(either(eventful, below(zero(), value)), v128.not(below(zero(), v128.load(record, BEST))));
    if (!isUnmasked) eventful = both(eventful, lanes);
    if (some(eventful)) lookInsideLanes<Search>(frame, track, eventful, value, slope, now);

    const best = v128.load(record, BEST);
    const isBetter = isUnmasked ? below(best, value) : both(below(best, value), lanes);
    // A NaN stays, so that the measure fails.
    const newBest = either(greater(best, value), isNan(value));
    if (track < PEAKS) v128.store(record, where(isBetter, now, v128.load(record, BEST_TIME)), BEST_TIME);
    v128.store(record, isUnmasked ? newBest : where(lanes, newBest, best), BEST);
    v128.store(record, isUnmasked ? value : where(lanes, value, oldValue), VALUE);
    v128.store(record, isUnmasked ? slope : where(lanes, slope, oldSlope), SLOPE);
  }
  v128.store(frame, isUnmasked ? now : where(lanes, now, v128.load(frame, LAST_SEEN)), LAST_SEEN);
}

/** The same at a stop, where the step is over or has no width. */
export function updateTracksAtStop(frame: usize, state: usize, now: v128, lanes: v128): void {
  if (TRACKS > 0) updateTracks<CubicSearch>(frame, state, now, lanes, false);
}
