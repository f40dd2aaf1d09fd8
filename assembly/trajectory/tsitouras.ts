// The explicit pair of orders 5 and 4 with its interpolant: Tsitouras (2011), Comput. Math. Appl. 62, 770-775.
import { add, addProduct, div, greater, magnitude, mul, SLOT, splat, sub, zero } from "../lanes";
import { noteError, tolerance } from "./control";
import { eachRate, eachState } from "./each-state";
import { RATES, STATE_BYTES, STEP, X } from "./frame";
import { activeFrame, coefficient, dense, FLOORS, NEXT, NEXT_RATES, STAGES, STEP_ERROR, setTimes, Y } from "./stepping";

const K1: usize = RATES;
const K2: usize = STAGES;
const K3: usize = K2 + STATE_BYTES;
const K4: usize = K3 + STATE_BYTES;
const K5: usize = K4 + STATE_BYTES;
const K6: usize = K5 + STATE_BYTES;
const K7: usize = NEXT_RATES;

/** The weights of the seven stages in the terms theta^2, theta^3 and theta^4. */
const DENSE_WEIGHTS = memory.data<f64>([
  -2.763706197274826, 0.1317, 3.9302962368947516, -12.411077166933676, 37.50931341651104, -27.896526289197286, 1.5,
  2.9132554618219126, -0.2234, -5.941033872131505, 30.33818863028232, -88.1789048947664, 65.09189467479366, -4,
  -1.0530884977290216, 0.1017, 2.490627285651253, -16.548102889244902, 47.37952196281928, -34.87065786149661, 2.5,
]);

/** @inline */
function advanced(at: usize, step: v128, slope: v128): v128 {
  return addProduct(v128.load(at, X), step, slope);
}

// Each stage takes its rates one by one, while they are still in registers, and writes the state for the next.
// They write to NEXT and Y by turns, since a stage must not overwrite the state that it evaluates.

@unmanaged
class FirstStage {
  @inline take(offset: usize, rate: v128, shortStep: v128, carried: v128): v128 {
    const at = changetype<usize>(this) + offset;
    v128.store(at, advanced(at, shortStep, rate), Y);
    return carried;
  }
}

@unmanaged
class SecondStage {
  @inline take(offset: usize, rate: v128, step: v128, carried: v128): v128 {
    const at = changetype<usize>(this) + offset;
    v128.store(at, rate, K2);
    const total = mul(splat(-0.008480655492356989), v128.load(at, K1));
    v128.store(at, advanced(at, step, addProduct(total, splat(0.335480655492357), rate)), NEXT);
    return carried;
  }
}

@unmanaged
class ThirdStage {
  @inline take(offset: usize, rate: v128, step: v128, carried: v128): v128 {
    const at = changetype<usize>(this) + offset;
    v128.store(at, rate, K3);
    let total = mul(splat(2.8971530571054935), v128.load(at, K1));
    total = addProduct(total, splat(-6.359448489975075), v128.load(at, K2));
    v128.store(at, advanced(at, step, addProduct(total, splat(4.3622954328695815), rate)), Y);
    return carried;
  }
}

@unmanaged
class FourthStage {
  @inline take(offset: usize, rate: v128, step: v128, carried: v128): v128 {
    const at = changetype<usize>(this) + offset;
    v128.store(at, rate, K4);
    let total = mul(splat(5.325864828439257), v128.load(at, K1));
    total = addProduct(total, splat(-11.748883564062828), v128.load(at, K2));
    total = addProduct(total, splat(7.4955393428898365), v128.load(at, K3));
    v128.store(at, advanced(at, step, addProduct(total, splat(-0.09249506636175525), rate)), NEXT);
    return carried;
  }
}

@unmanaged
class FifthStage {
  @inline take(offset: usize, rate: v128, step: v128, carried: v128): v128 {
    const at = changetype<usize>(this) + offset;
    v128.store(at, rate, K5);
    let total = mul(splat(5.86145544294642), v128.load(at, K1));
    total = addProduct(total, splat(-12.92096931784711), v128.load(at, K2));
    total = addProduct(total, splat(8.159367898576159), v128.load(at, K3));
    total = addProduct(total, splat(-0.071584973281401), v128.load(at, K4));
    v128.store(at, advanced(at, step, addProduct(total, splat(-0.028269050394068383), rate)), Y);
    return carried;
  }
}

@unmanaged
class SixthStage {
  @inline take(offset: usize, rate: v128, step: v128, carried: v128): v128 {
    const at = changetype<usize>(this) + offset;
    v128.store(at, rate, K6);
    let total = mul(splat(0.09646076681806523), v128.load(at, K1));
    total = addProduct(total, splat(0.01), v128.load(at, K2));
    total = addProduct(total, splat(0.4798896504144996), v128.load(at, K3));
    total = addProduct(total, splat(1.379008574103742), v128.load(at, K4));
    total = addProduct(total, splat(-3.290069515436081), v128.load(at, K5));
    v128.store(at, advanced(at, step, addProduct(total, splat(2.324710524099774), rate)), NEXT);
    return carried;
  }
}

/** Gives the largest error for each unit of the step. */
@unmanaged
class LastStage {
  @inline take(offset: usize, rate: v128, rtol: v128, worst: v128): v128 {
    const at = changetype<usize>(this) + offset;
    v128.store(at, rate, K7);
    let error = mul(splat(-0.001780011052225777), v128.load(at, K1));
    error = addProduct(error, splat(-0.0008164344596567469), v128.load(at, K2));
    error = addProduct(error, splat(0.007880878010261995), v128.load(at, K3));
    error = addProduct(error, splat(-0.1447110071732629), v128.load(at, K4));
    error = addProduct(error, splat(0.5823571654525552), v128.load(at, K5));
    error = addProduct(error, splat(-0.45808210592918697), v128.load(at, K6));
    return noteError(changetype<usize>(this), offset, addProduct(error, splat(1.0 / 66), rate), rtol, worst);
  }
}

function runStage<Stage>(count: i32, state: usize): void {
  let k = 0;
  // V8 moves the weights out of a loop only if it is sure to run.
  do {
    const frame = activeFrame(k);
    eachRate<Stage>(frame, frame + state, v128.load(frame, STEP), zero());
  } while (++k < count);
}

export function explicitStep(count: i32): void {
  for (let k = 0; k < count; k++) {
    const frame = activeFrame(k);
    eachState<FirstStage>(frame, frame + K1, mul(v128.load(frame, STEP), splat(0.161)), zero());
  }
  setTimes(count, 0.161);
  runStage<SecondStage>(count, Y);
  setTimes(count, 0.327);
  runStage<ThirdStage>(count, NEXT);
  setTimes(count, 0.9);
  runStage<FourthStage>(count, Y);
  setTimes(count, 0.9800255409045097);
  runStage<FifthStage>(count, NEXT);
  setTimes(count, 1);
  runStage<SixthStage>(count, Y);
  const rtol = splat(tolerance);
  let k = 0;
  do {
    const frame = activeFrame(k);
    v128.store(frame, mul(eachRate<LastStage>(frame, frame + NEXT, rtol, zero()), v128.load(frame, STEP)), STEP_ERROR);
  } while (++k < count);
}

export function explicitInterpolant(frame: usize): void {
  const step = v128.load(frame, STEP);
  for (let at = frame, out = dense; at < frame + STATE_BYTES; at += SLOT, out += 4 * SLOT) {
    v128.store(out, mul(step, v128.load(at, K1)));
    for (let power = 0; power < 3; power++) {
      // The weights of each power add up to zero, so differences from the first stage lose no digits.
      let total = mul(coefficient(DENSE_WEIGHTS, power * 7 + 6), sub(v128.load(at, K7), v128.load(at, K1)));
      for (let stage = 1; stage < 6; stage++) {
        const rate = v128.load(at + <usize>(stage - 1) * STATE_BYTES, K2);
        total = addProduct(total, coefficient(DENSE_WEIGHTS, power * 7 + stage), sub(rate, v128.load(at, K1)));
      }
      v128.store(out + <usize>(power + 1) * SLOT, mul(step, total));
    }
  }
}

/** The step times the fastest rate that it feels, from the last two stages, which share a time (Hairer & Wanner IV.2). */
export function stiffnessOfStep(frame: usize): v128 {
  let rateGap = zero();
  let stateGap = zero();
  for (let at = frame; at < frame + STATE_BYTES; at += SLOT) {
    const weight = div(splat(1), add(magnitude(v128.load(at, NEXT)), v128.load(at, FLOORS)));
    rateGap = greater(rateGap, mul(weight, magnitude(sub(v128.load(at, K7), v128.load(at, K6)))));
    stateGap = greater(stateGap, mul(weight, magnitude(sub(v128.load(at, NEXT), v128.load(at, Y)))));
  }
  return div(mul(v128.load(frame, STEP), rateGap), stateGap);
}
