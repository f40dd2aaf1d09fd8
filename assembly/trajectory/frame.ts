// A frame holds all that one vector of rows needs: the model's slots, then those below, then the solver's own.
import { SLOT } from "../lanes";
import { CAPTURES, COMPARTMENTS, clock, HAS_CLOCK, HAS_TIMED, MODEL_SLOTS, STATES, TRACKS, timed } from "../model";

/** Bytes of one state: the compartments, then the integrals. */
export const STATE_BYTES: usize = <usize>STATES * SLOT;

// The model reads these three.
export const TIME: usize = 0;
export const PROBE: usize = SLOT;
export const PREVIOUS_PROBE: usize = 2 * SLOT;

export const NOW: usize = <usize>MODEL_SLOTS * SLOT;
/** The next time at which the lane must land: a switch, an event, a sample or the end. */
export const STOP: usize = NOW + SLOT;
/** A mask of the lanes that hold a row. */
export const RUNNING: usize = STOP + SLOT;
export const ROW: usize = RUNNING + SLOT;
export const STOPS_PASSED: usize = ROW + SLOT;
export const NEXT_SAMPLE: usize = STOPS_PASSED + SLOT;
export const LOWEST: usize = NEXT_SAMPLE + SLOT;
/** The largest initial value, against which "negative" is judged. */
export const SIZE: usize = LOWEST + SLOT;
export const STEP: usize = SIZE + SLOT;
export const LAST_SEEN: usize = STEP + SLOT;
/** The state, with its rates right behind it. */
export const X: usize = LAST_SEEN + SLOT;
export const RATES: usize = X + STATE_BYTES;
export const CAPTURED: usize = RATES + STATE_BYTES;
export const TRACKED: usize = CAPTURED + <usize>CAPTURES * SLOT;
export const TRACK_BYTES: usize = 4 * SLOT;
export const SOLVER: usize = TRACKED + <usize>TRACKS * TRACK_BYTES;

/** Whether the state at this offset is a compartment, and not an integral. @inline */
export function isCompartment(offset: usize): bool {
  return STATES === COMPARTMENTS || offset < <usize>COMPARTMENTS * SLOT;
}

/** Sets the time that the model sees, with all that follows from it. @inline */
export function setTime(frame: usize, t: v128): void {
  v128.store(frame, t, TIME);
  if (HAS_CLOCK) clock(frame, 0, frame);
  if (HAS_TIMED) timed(frame, 0, frame);
}
