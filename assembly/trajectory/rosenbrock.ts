// Rodas5P, an L-stable and stiffly accurate Rosenbrock pair of orders 5 and 4 with its interpolant:
// Steinebach (2023), BIT Numer. Math. 63, 27.
import { eliminate, entry, solveDense } from "../algebra/lane-lu";
import { add, addProduct, butNot, clear, div, mul, notFinite, SLOT, splat, sub, zero } from "../lanes";
import { HAS_ROOTS, negatedJacobian, SOLVES_STAGE, STATES, solveStage, USES_TIME } from "../model";
import { noteError, tolerance } from "./control";
import { eachRate } from "./each-state";
import { NOW, RATES, STATE_BYTES, STEP, setTime, X } from "./frame";
import { activeFrame, coefficient, dense, MATRIX, NEXT, NEXT_RATES, STAGES, setTimes, Y } from "./stepping";

const GAMMA = 0.21193756319429014;
const LAST_STAGE: usize = STAGES + 7 * STATE_BYTES;
const TIME_SLOPES: usize = MATRIX + <usize>STATES * STATE_BYTES;
const SIDE: usize = TIME_SLOPES + STATE_BYTES;

/** Rows 2 to 6 of the stage weights. Each later stage adds the one before it. */
const A = memory.data<f64>([
  3, 2.849394379747939, 0.45842242204463923, -6.954028509809101, 2.489845061869568, -10.358996098473584,
  2.8029986275628964, 0.5072464736228206, -0.3988312541770524, -0.04721187230404641, -7.502846399306121,
  2.561846144803919, -11.627539656261098, -0.18268767659942256, 0.030198172008377946,
]);
/** Rows 2 to 8 of the couplings. */
const C = memory.data<f64>([
  -14.155112264123755, -17.97296035885952, -2.859693295451294, 147.12150275711716, -1.41221402718213, 71.68940251302358,
  165.43517024871676, -0.4592823456491126, 42.90938336958603, -5.961986721573306, 24.854864614690072,
  -3.0009227002832186, 47.4931110020768, 5.5814197821558125, -0.6610691825249471, 30.91273214028599,
  -3.1208243349937974, 77.79954646070892, 34.28646028294783, -19.097331116725623, -28.087943162872662,
  37.80277123390563, -3.2571969029072276, 112.26918849496327, 66.9347231244047, -40.06618937091002, -54.66780262877968,
  -9.48861652309627,
]);
/** The last two stages keep the time of the sixth. */
const SHARES = memory.data<f64>([0, 0.6358126895828704, 0.4095798393397535, 0.9769306725060716, 0.4288403609558664, 1]);
const TIME_WEIGHTS = memory.data<f64>([
  GAMMA,
  -0.42387512638858027,
  -0.3384627126235924,
  1.8046452872882734,
  2.325825639765069,
  0,
  0,
  0,
]);
const DENSE_WEIGHTS = memory.data<f64>([
  25.948786856663858, -2.5579724845846235, 10.433815404888879, -2.3679251022685204, 0.524948541321073,
  1.1241088310450404, 0.4272876194431874, -0.17202221070155493, -9.91568850695171, -0.9689944594115154,
  3.0438037242978453, -24.495224566215796, 20.176138334709044, 15.98066361424651, -6.789040303419874,
  -6.710236069923372, 11.419903575922262, 2.8879645146136994, 72.92137995996029, 80.12511834622643, -52.072871366152654,
  -59.78993625266729, -0.15582684282751913, 4.883087185713722,
]);

/** @inline */
function term(at: usize, weights: usize, stage: i32): v128 {
  return mul(coefficient(weights, stage), v128.load(at + <usize>stage * STATE_BYTES, STAGES));
}

/** The weighted sum of one state's first `stages` stages. A loop would cost more than its terms. @inline */
function weighted(at: usize, weights: usize, stages: i32): v128 {
  let total = term(at, weights, 0);
  if (stages > 1) total = add(total, term(at, weights, 1));
  if (stages > 2) total = add(total, term(at, weights, 2));
  if (stages > 3) total = add(total, term(at, weights, 3));
  if (stages > 4) total = add(total, term(at, weights, 4));
  if (stages > 5) total = add(total, term(at, weights, 5));
  if (stages > 6) total = add(total, term(at, weights, 6));
  if (stages > 7) total = add(total, term(at, weights, 7));
  return total;
}

/** Factors `1/(gamma*step) - J` in each active frame. */
function factorAll(count: i32): void {
  for (let k = 0; k < count; k++) {
    const frame = activeFrame(k);
    if (USES_TIME) setTime(frame, v128.load(frame, NOW));
    clear(frame + MATRIX, STATES * STATES);
    negatedJacobian(frame, frame + X, frame + MATRIX);
    // The slope of sqrt(x) at 0 is no guide; the error control makes up for leaving it out.
    for (let at = frame + MATRIX; HAS_ROOTS && at < frame + TIME_SLOPES + STATE_BYTES; at += SLOT) {
      v128.store(at, butNot(v128.load(at), notFinite(v128.load(at))));
    }
    const shift = div(splat(1 / GAMMA), v128.load(frame, STEP));
    for (let i = 0; i < STATES; i++) {
      const diagonal = entry(frame + MATRIX, STATES, i, i);
      v128.store(diagonal, add(v128.load(diagonal), shift));
    }
  }
  for (let i = 0; i < STATES; i++) for (let k = 0; k < count; k++) eliminate(activeFrame(k) + MATRIX, STATES, i);
}

/** Writes the state at which a stage evaluates the model, and what the earlier stages add to its right side. @inline */
function startStage(frame: usize, stage: i32): void {
  const row = <usize>((stage * (stage - 1)) / 2) * 8;
  const step = v128.load(frame, STEP);
  const perStep = div(splat(1), step);
  const timeWeight = mul(step, coefficient(TIME_WEIGHTS, stage));
  for (let at = frame; at < frame + STATE_BYTES; at += SLOT) {
    let side = v128.load(at, RATES);
    if (stage > 0) {
      const before = v128.load(at + <usize>(stage - 1) * STATE_BYTES, STAGES);
      v128.store(
        at,
        stage < 6 ? add(v128.load(at, X), weighted(at, A + row, stage)) : add(v128.load(at, Y), before),
        Y,
      );
      side = mul(perStep, weighted(at, C + row, stage));
    }
    v128.store(at, USES_TIME ? addProduct(side, timeWeight, v128.load(at, TIME_SLOPES)) : side, SIDE);
  }
}

@unmanaged
class AddingToSide {
  @inline take(offset: usize, rate: v128, _step: v128, carried: v128): v128 {
    const at = changetype<usize>(this) + offset;
    v128.store(at, add(v128.load(at, SIDE), rate), SIDE);
    return carried;
  }
}

function runStage(count: i32, stage: i32): void {
  for (let k = 0; k < count; k++) startStage(activeFrame(k), stage);
  if (stage > 0 && stage < 6) setTimes(count, load<f64>(SHARES + <usize>stage * 8));
  for (let k = 0; stage > 0 && k < count; k++) {
    const frame = activeFrame(k);
    eachRate<AddingToSide>(frame, frame + Y, zero(), zero());
  }
  for (let k = 0; k < count; k++) {
    const frame = activeFrame(k);
    const own = frame + STAGES + <usize>stage * STATE_BYTES;
    if (SOLVES_STAGE) solveStage(frame, frame + MATRIX, own);
    else solveDense(frame + MATRIX, STATES, frame + SIDE, own);
  }
}

/** The last stage is the error. A rate that is not finite at the end of the step spoils it too. */
@unmanaged
class Judging {
  @inline take(offset: usize, rate: v128, rtol: v128, worst: v128): v128 {
    const at = changetype<usize>(this) + offset;
    v128.store(at, rate, NEXT_RATES);
    return noteError(changetype<usize>(this), offset, add(v128.load(at, LAST_STAGE), sub(rate, rate)), rtol, worst);
  }
}

export function stiffStep(count: i32): void {
  factorAll(count);
  for (let stage = 0; stage < 8; stage++) runStage(count, stage);
  for (let k = 0; k < count; k++) {
    const frame = activeFrame(k);
    for (let at = frame; at < frame + STATE_BYTES; at += SLOT)
      v128.store(at, add(v128.load(at, Y), v128.load(at, LAST_STAGE)), NEXT);
    eachRate<Judging>(frame, frame + NEXT, splat(tolerance), zero());
  }
}

/** Multiplies out `x + theta*(change + (1 - theta)*(a + theta*(b + theta*c)))`. */
export function stiffInterpolant(frame: usize): void {
  for (let at = frame, out = dense; at < frame + STATE_BYTES; at += SLOT, out += 4 * SLOT) {
    const a = weighted(at, DENSE_WEIGHTS, 8);
    const b = weighted(at, DENSE_WEIGHTS + 64, 8);
    const c = weighted(at, DENSE_WEIGHTS + 128, 8);
    v128.store(out, add(sub(v128.load(at, NEXT), v128.load(at, X)), a));
    v128.store(out, sub(b, a), SLOT);
    v128.store(out, sub(c, b), 2 * SLOT);
    v128.store(out, sub(zero(), c), 3 * SLOT);
  }
}
