// Hands a finished row back: the wanted final values, the integrals, the captures, then value and time of each track.
import { outputAddress, statusAddress } from "../batch";
import { butNot, hasLane, LANES, loadLane, SINGLE, SLOT, storeLane } from "../lanes";
import { CAPTURES, CHECKS_SIGN, COMPARTMENTS, PEAKS, STATES, TRACKS } from "../model";
import { NEGATIVE, OK } from "../status";
import { CAPTURED, LOWEST, NEXT_SAMPLE, PROBE, ROW, RUNNING, SIZE, STOP, X } from "./frame";
import { finalCount, finals, paths, sampleCount, sampleTimes } from "./settings";
import { BEST, BEST_TIME, trackAt } from "./tracks";

/** Below zero by less than this share of the largest initial value is rounding. */
const SIGN_TOLERANCE: f64 = SINGLE ? 1e-6 : 1e-12;

/** @inline */
function sampleAddress(row: i32, sample: i32): usize {
  return paths + (<usize>row * <usize>sampleCount + <usize>sample) * <usize>COMPARTMENTS * 8;
}

/** Records the samples that are due, and gives the time of the next. */
export function recordSamples(frame: usize, lane: i32): f64 {
  const row = <i32>loadLane(frame + ROW, lane);
  let sample = <i32>loadLane(frame + NEXT_SAMPLE, lane);
  for (
    ;
    sample < sampleCount && load<f64>(sampleTimes + <usize>sample * 8) <= loadLane(frame + PROBE, lane);
    sample++
  ) {
    for (let k: usize = 0; k < <usize>COMPARTMENTS; k++) {
      store<f64>(sampleAddress(row, sample) + k * 8, loadLane(frame + X + k * SLOT, lane));
    }
  }
  storeLane(frame + NEXT_SAMPLE, lane, sample);
  return sample < sampleCount ? load<f64>(sampleTimes + <usize>sample * 8) : Infinity;
}

function writeRow(frame: usize, lane: i32, status: i32): void {
  const row = <i32>loadLane(frame + ROW, lane);
  const wentNegative = CHECKS_SIGN && loadLane(frame + LOWEST, lane) < -SIGN_TOLERANCE * loadLane(frame + SIZE, lane);
  store<u8>(statusAddress(0, row), status === OK && wentNegative ? NEGATIVE : status);
  const unsampled = sampleAddress(row, <i32>loadLane(frame + NEXT_SAMPLE, lane));
  for (let at = unsampled; at < sampleAddress(row, sampleCount); at += 8) store<f64>(at, NaN);
  let column = 0;
  for (; column < finalCount; column++) {
    store<f64>(
      outputAddress(column, row),
      loadLane(frame + X + <usize>load<u32>(finals + <usize>column * 4) * SLOT, lane),
    );
  }
  for (let k = COMPARTMENTS; k < STATES; k++)
    store<f64>(outputAddress(column++, row), loadLane(frame + X + <usize>k * SLOT, lane));
  for (let k = 0; k < CAPTURES; k++)
    store<f64>(outputAddress(column++, row), loadLane(frame + CAPTURED + <usize>k * SLOT, lane));
  for (let track = 0; track < TRACKS; track++) {
    const best = loadLane(trackAt(frame, track) + BEST, lane);
    const time = loadLane(trackAt(frame, track) + BEST_TIME, lane);
    const isTimeSound = !isNaN(best) || (track >= PEAKS && time < Infinity);
    store<f64>(outputAddress(column++, row), best);
    store<f64>(outputAddress(column++, row), isTimeSound ? time : NaN);
  }
}

/** Ends the rows in these lanes, and frees the lanes. */
export function finishRows(frame: usize, lanes: v128, status: i32): void {
  for (let lane = 0; lane < LANES; lane++) {
    if (!hasLane(lanes, lane) || !hasLane(v128.load(frame, RUNNING), lane)) continue;
    writeRow(frame, lane, status);
    storeLane(frame + STOP, lane, Infinity);
  }
  v128.store(frame, butNot(v128.load(frame, RUNNING), lanes), RUNNING);
}
