// The explicit pair of orders 5 and 4 with its interpolant: Tsitouras (2011), Comput. Math. Appl. 62, 770-775.
import { add, addProduct, div, greater, magnitude, mul, SLOT, splat, sub, zero } from "../lanes";
import { RATES, STATE_BYTES, STEP, X } from "./frame";
import {
  activeFrame,
  coefficient,
  dense,
  ERROR,
  evaluateAll,
  FLOORS,
  NEXT,
  NEXT_RATES,
  STAGES,
  setTimes,
  Y,
} from "./stepping";

const K1: usize = RATES;
const K2: usize = STAGES;
const K3: usize = K2 + STATE_BYTES;
const K4: usize = K3 + STATE_BYTES;
const K5: usize = K4 + STATE_BYTES;
const K6: usize = K5 + STATE_BYTES;
const K7: usize = NEXT_RATES;

const A2 = memory.data<f64>([0.161]);
const A3 = memory.data<f64>([-0.008480655492356989, 0.335480655492357]);
const A4 = memory.data<f64>([2.8971530571054935, -6.359448489975075, 4.3622954328695815]);
const A5 = memory.data<f64>([5.325864828439257, -11.748883564062828, 7.4955393428898365, -0.09249506636175525]);
const A6 = memory.data<f64>([
  5.86145544294642, -12.92096931784711, 8.159367898576159, -0.071584973281401, -0.028269050394068383,
]);
const A7 = memory.data<f64>([
  0.09646076681806523, 0.01, 0.4798896504144996, 1.379008574103742, -3.290069515436081, 2.324710524099774,
]);
const ERROR_WEIGHTS = memory.data<f64>([
  -0.001780011052225777,
  -0.0008164344596567469,
  0.007880878010261995,
  -0.1447110071732629,
  0.5823571654525552,
  -0.45808210592918697,
  1.0 / 66,
]);
/** The weights of the seven stages in the terms theta^2, theta^3 and theta^4. */
const DENSE_WEIGHTS = memory.data<f64>([
  -2.763706197274826, 0.1317, 3.9302962368947516, -12.411077166933676, 37.50931341651104, -27.896526289197286, 1.5,
  2.9132554618219126, -0.2234, -5.941033872131505, 30.33818863028232, -88.1789048947664, 65.09189467479366, -4,
  -1.0530884977290216, 0.1017, 2.490627285651253, -16.548102889244902, 47.37952196281928, -34.87065786149661, 2.5,
]);

/** Writes `X + step*sum(weights*stages)`, or the sum's term alone, in each active frame. @inline */
function combine(count: i32, weights: usize, stages: i32, addsState: bool, out: usize): void {
  const w1 = coefficient(weights, 0);
  const w2 = coefficient(weights, 1);
  const w3 = coefficient(weights, 2);
  const w4 = coefficient(weights, 3);
  const w5 = coefficient(weights, 4);
  const w6 = coefficient(weights, 5);
  const w7 = coefficient(weights, 6);
  for (let k = 0; k < count; k++) {
    const frame = activeFrame(k);
    const step = v128.load(frame, STEP);
    for (let at = frame; at < frame + STATE_BYTES; at += SLOT) {
      let total = mul(w1, v128.load(at, K1));
      if (stages > 1) total = addProduct(total, w2, v128.load(at, K2));
      if (stages > 2) total = addProduct(total, w3, v128.load(at, K3));
      if (stages > 3) total = addProduct(total, w4, v128.load(at, K4));
      if (stages > 4) total = addProduct(total, w5, v128.load(at, K5));
      if (stages > 5) total = addProduct(total, w6, v128.load(at, K6));
      if (stages > 6) total = addProduct(total, w7, v128.load(at, K7));
      v128.store(at + out, addsState ? addProduct(v128.load(at, X), step, total) : mul(step, total));
    }
  }
}

export function explicitStep(count: i32): void {
  combine(count, A2, 1, true, Y);
  setTimes(count, 0.161);
  evaluateAll(count, Y, K2);
  combine(count, A3, 2, true, Y);
  setTimes(count, 0.327);
  evaluateAll(count, Y, K3);
  combine(count, A4, 3, true, Y);
  setTimes(count, 0.9);
  evaluateAll(count, Y, K4);
  combine(count, A5, 4, true, Y);
  setTimes(count, 0.9800255409045097);
  evaluateAll(count, Y, K5);
  combine(count, A6, 5, true, Y);
  setTimes(count, 1);
  evaluateAll(count, Y, K6);
  combine(count, A7, 6, true, NEXT);
  evaluateAll(count, NEXT, K7);
  combine(count, ERROR_WEIGHTS, 7, false, ERROR);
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
