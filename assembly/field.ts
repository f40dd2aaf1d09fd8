// The rates of a model and their derivatives at one state, for continuation. Both lanes hold the same point.
import { loadPair } from "./batch";
import { SLOT } from "./lanes";
import { allocate } from "./memory";
import { field, MODEL_SLOTS, prepare } from "./model";

export * from "./algebra/entry";
export { connect } from "./batch";

export function newFrame(): usize {
  return allocate(<usize>MODEL_SLOTS * SLOT);
}

/** Takes the varied parameters from the first row of the input columns. */
export function loadParameters(frame: usize): void {
  loadPair(frame, 0);
  prepare(frame, 0, frame);
}

export function evaluate(frame: usize, state: usize, out: usize): void {
  field(frame, state, out);
}
