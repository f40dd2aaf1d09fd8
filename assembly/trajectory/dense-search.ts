// Finds a peak or a crossing inside a step on the stepper's own interpolant, so that it keeps the stepper's accuracy.
import { addProduct, loadLane, SLOT, splat } from "../lanes";
import { allocate } from "../memory";
import { HAS_JACOBIAN, observe, TRACKS, USES_TIME } from "../model";
import { isStiff, tolerance } from "./control";
import { curveAt, curveCrossing, curvePeak, fitQuarters } from "./curve";
import { NOW, STATE_BYTES, STEP, setTime, X } from "./frame";
import { stiffInterpolant } from "./rosenbrock";
import { dense } from "./stepping";
import { spot } from "./tracks";
import { explicitInterpolant } from "./tsitouras";

const state = allocate(2 * STATE_BYTES);
const observed = allocate(<usize>TRACKS * 2 * SLOT);
const quarters = memory.data(40);

/** A smooth value is done at once; one with a corner needs the interval halved. */
const MOST_HALVINGS = 40;

function valueAt(frame: usize, lane: i32, track: i32, share: f64): f64 {
  const theta = splat(share);
  for (let at: usize = 0; at < STATE_BYTES; at += SLOT) {
    let x = v128.load(dense + 4 * at, 3 * SLOT);
    x = addProduct(v128.load(dense + 4 * at, 2 * SLOT), theta, x);
    x = addProduct(v128.load(dense + 4 * at, SLOT), theta, x);
    x = addProduct(v128.load(dense + 4 * at), theta, x);
    v128.store(state + at, addProduct(v128.load(frame + at, X), theta, x));
  }
  if (USES_TIME) setTime(frame, addProduct(v128.load(frame, NOW), v128.load(frame, STEP), theta));
  observe(frame, state, observed);
  return loadLane(observed + <usize>track * 2 * SLOT, lane);
}

function search(frame: usize, lane: i32, track: i32, limit: f64, seeksPeak: bool): void {
  if (HAS_JACOBIAN && isStiff) stiffInterpolant(frame);
  else explicitInterpolant(frame);
  let start: f64 = 0;
  let width = limit;
  for (let round = 0; round < MOST_HALVINGS; round++, width /= 2) {
    let highest = 0;
    let firstAbove = 4;
    let size: f64 = 0;
    for (let k = 4; k >= 0; k--) {
      const value = valueAt(frame, lane, track, start + (width * k) / 4);
      store<f64>(quarters + <usize>k * 8, value);
      if (k === 4 || value >= load<f64>(quarters + <usize>highest * 8)) highest = k;
      if (value > 0) firstAbove = k;
      size = max(size, abs(value));
    }
    fitQuarters(quarters);
    const found = seeksPeak ? curvePeak() : curveCrossing(1);
    spot.at = start + width * found;
    spot.value = valueAt(frame, lane, track, spot.at);
    // A quartic through a corner can match by chance at a sample, but not between two as well.
    const between = found < 0.5 ? 0.625 : 0.375;
    const misfit = max(
      abs(spot.value - curveAt(found)),
      abs(valueAt(frame, lane, track, start + width * between) - curveAt(between)),
    );
    if (!(misfit > tolerance * size)) return;
    start += (width * min(max((seeksPeak ? highest : firstAbove) - 1, 0), 2)) / 4;
  }
}

@unmanaged
export class DenseSearch {
  peak(lane: i32, track: i32): void {
    search(changetype<usize>(this), lane, track, 1, true);
  }

  crossing(lane: i32, track: i32, limit: f64): f64 {
    search(changetype<usize>(this), lane, track, limit, false);
    return spot.at;
  }
}
