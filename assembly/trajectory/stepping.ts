// What the explicit and the stiff stepper share with the step control. A stepper takes X, RATES and STEP of every
// active frame, and leaves NEXT with its rates and STEP_ERROR.
import { addProduct, SINGLE, SLOT, splat } from "../lanes";
import { allocate } from "../memory";
import { clock, HAS_CLOCK, HAS_JACOBIAN, HAS_TIMED, STATES, timed, USES_TIME } from "../model";
import { NOW, SOLVER, STATE_BYTES, STEP, TIME } from "./frame";

/** Where this step ends: exactly the stop, if it lands there. */
export const TARGET: usize = SOLVER;
/** The step that the control would like, before it is cut short by a stop. */
export const WISHED_STEP: usize = TARGET + SLOT;
/** In units of the tolerance. */
export const STEP_ERROR: usize = WISHED_STEP + SLOT;
export const LAST_LOG_ERROR: usize = STEP_ERROR + SLOT;
export const REJECTIONS: usize = LAST_LOG_ERROR + SLOT;
export const STEPS_TAKEN: usize = REJECTIONS + SLOT;
export const NEXT_CHECK: usize = STEPS_TAKEN + SLOT;
export const STIFF_SIGNS: usize = NEXT_CHECK + SLOT;
/** The absolute tolerance of a compartment that is filling from zero. */
export const FILLING_FLOOR: usize = STIFF_SIGNS + SLOT;
export const FLOORS: usize = FILLING_FLOOR + SLOT;
export const NEXT: usize = FLOORS + STATE_BYTES;
export const NEXT_RATES: usize = NEXT + STATE_BYTES;
/** The state at which a stage evaluates the model. */
export const Y: usize = NEXT_RATES + STATE_BYTES;
export const STAGES: usize = Y + STATE_BYTES;
export const HOT_BYTES: usize = STAGES + 8 * STATE_BYTES;
/** The Jacobian, the derivative of the rates in time, then the right side of a stage. */
export const MATRIX: usize = HOT_BYTES;
export const FRAME_BYTES: usize = MATRIX + (HAS_JACOBIAN ? <usize>(STATES + 2) * STATE_BYTES : 0);

export const MOST_FRAMES = 32;
/** The addresses of the frames that hold a row. */
export const active = memory.data(MOST_FRAMES * 4);

/** The solution over one step, as the coefficients of theta^1 to theta^4 for each state in turn. */
export const dense = allocate(4 * STATE_BYTES);

/** @inline */
export function activeFrame(k: i32): usize {
  return <usize>load<u32>(active + <usize>k * 4);
}

/** @inline */
export function coefficient(table: usize, k: i32): v128 {
  return SINGLE ? splat(load<f64>(table + <usize>k * 8)) : v128.load64_splat(table + <usize>k * 8);
}

/** Sets the time in each active frame to this share of its step. Short loops let several frames overlap. */
export function setTimes(count: i32, share: f64): void {
  for (let k = 0; USES_TIME && k < count; k++) {
    const frame = activeFrame(k);
    const within = addProduct(v128.load(frame, NOW), v128.load(frame, STEP), splat(share));
    v128.store(frame, share === 1 ? v128.load(frame, TARGET) : within, TIME);
  }
  for (let k = 0; HAS_CLOCK && k < count; k++) clock(activeFrame(k), 0, activeFrame(k));
  for (let k = 0; HAS_TIMED && k < count; k++) timed(activeFrame(k), 0, activeFrame(k));
}
