// Work on every state of a frame, four to a turn of the loop: its counting costs as much as a short body does.
import { SLOT } from "../lanes";
import { allocate } from "../memory";
import { FEEDS_RATES, feedRates, rates } from "../model";
import { STATE_BYTES } from "./frame";

const UNROLLED_BYTES: usize = STATE_BYTES & ~(4 * SLOT - 1);

/** @inline */
function fourStates<Work>(work: Work, at: usize, values: usize, step: v128, carried: v128): v128 {
  carried = work.take(at, v128.load(values), step, carried);
  carried = work.take(at + SLOT, v128.load(values, SLOT), step, carried);
  carried = work.take(at + 2 * SLOT, v128.load(values, 2 * SLOT), step, carried);
  return work.take(at + 3 * SLOT, v128.load(values, 3 * SLOT), step, carried);
}

/** Calls `Work.take` with the offset of each state and its value in `values`, passing `carried` on. @inline */
export function eachState<Work>(frame: usize, values: usize, step: v128, carried: v128): v128 {
  const work = changetype<Work>(frame);
  if (UNROLLED_BYTES === 4 * SLOT) carried = fourStates<Work>(work, 0, values, step, carried);
  for (let at: usize = 0; UNROLLED_BYTES > 4 * SLOT && at < UNROLLED_BYTES; at += 4 * SLOT)
    carried = fourStates<Work>(work, at, values + at, step, carried);
  if (STATE_BYTES > UNROLLED_BYTES)
    carried = work.take(UNROLLED_BYTES, v128.load(values, UNROLLED_BYTES), step, carried);
  if (STATE_BYTES > UNROLLED_BYTES + SLOT)
    carried = work.take(UNROLLED_BYTES + SLOT, v128.load(values, UNROLLED_BYTES + SLOT), step, carried);
  if (STATE_BYTES > UNROLLED_BYTES + 2 * SLOT)
    carried = work.take(UNROLLED_BYTES + 2 * SLOT, v128.load(values, UNROLLED_BYTES + 2 * SLOT), step, carried);
  return carried;
}

const computed = allocate(STATE_BYTES);

/** The same with the model's rates at `state`, which `Work.take` must leave alone. @inline */
export function eachRate<Work>(frame: usize, state: usize, step: v128, carried: v128): v128 {
  if (FEEDS_RATES) return feedRates<Work>(frame, state, step, carried);
  rates(frame, state, computed);
  return eachState<Work>(frame, computed, step, carried);
}
