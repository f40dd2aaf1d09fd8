// The two rows at hand. R0 is computed for both at once; a search works on one of them, the current lane.
import { loadLane } from "../lanes";
import { MODEL_SLOTS, VARIABLES } from "../model";
import { put, slot, vectors } from "./arrays";

export const FRAME = vectors(MODEL_SLOTS);

export let lane = 0;

/** @inline */
export function chooseLane(chosen: i32): void {
  lane = chosen;
}

/** The current lane of one vector of an array. @inline */
export function own(array: usize, k: i32): f64 {
  return loadLane(slot(array, k), lane);
}

/** Copies the current lane of a state. */
export function takeLane(target: usize, state: usize): void {
  for (let i = 0; i < VARIABLES; i++) put(target, i, own(state, i));
}

/** The current lane of a vector. @inline */
export function laneOf(x: v128): f64 {
  return lane === 0 ? f64x2.extract_lane(x, 0) : f64x2.extract_lane(x, 1);
}

export function frame(): usize {
  return FRAME;
}
