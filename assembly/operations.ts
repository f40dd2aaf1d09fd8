// The operations of the model language that no single instruction does. NaN always comes through.
import { cosPair, exactPowPair, expPair, log10Pair, logPair, powPair, sinPair, tanhPair } from "./elementary";
import {
  add,
  addProduct,
  atMost,
  below,
  both,
  either,
  equal,
  isNan,
  LANES,
  loadLane,
  mul,
  SINGLE,
  SLOT,
  splat,
  storeLane,
  where,
  zero,
} from "./lanes";

/** @inline */
function low(x: v128): v128 {
  return f64x2.promote_low_f32x4(x);
}
/** @inline */
function high(x: v128): v128 {
  return f64x2.promote_low_f32x4(v128.shuffle<u64>(x, x, 1, 1));
}
/** @inline */
function narrow(a: v128, b: v128): v128 {
  return v128.shuffle<u64>(f32x4.demote_f64x2_zero(a), f32x4.demote_f64x2_zero(b), 0, 2);
}

/** @inline */
export function exp(x: v128): v128 {
  return SINGLE ? narrow(expPair(low(x)), expPair(high(x))) : expPair(x);
}
/** @inline */
export function log(x: v128): v128 {
  return SINGLE ? narrow(logPair(low(x)), logPair(high(x))) : logPair(x);
}
/** @inline */
export function log10(x: v128): v128 {
  return SINGLE ? narrow(log10Pair(low(x)), log10Pair(high(x))) : log10Pair(x);
}
/** @inline */
export function sin(x: v128): v128 {
  return SINGLE ? narrow(sinPair(low(x)), sinPair(high(x))) : sinPair(x);
}
/** @inline */
export function cos(x: v128): v128 {
  return SINGLE ? narrow(cosPair(low(x)), cosPair(high(x))) : cosPair(x);
}
/** @inline */
export function tanh(x: v128): v128 {
  return SINGLE ? narrow(tanhPair(low(x)), tanhPair(high(x))) : tanhPair(x);
}
/** @inline */
export function pow(x: v128, y: v128): v128 {
  return SINGLE ? narrow(powPair(low(x), low(y)), powPair(high(x), high(y))) : powPair(x, y);
}
/** @inline */
export function exactPow(x: v128, y: v128): v128 {
  return SINGLE ? narrow(exactPowPair(low(x), low(y)), exactPowPair(high(x), high(y))) : exactPowPair(x, y);
}

/** 1 or 0 from a mask; a full mask is a NaN. @inline */
function truth(mask: v128, a: v128, b: v128): v128 {
  return either(both(mask, splat(1)), either(isNan(a), isNan(b)));
}

/** @inline */
export function lt(a: v128, b: v128): v128 {
  return truth(below(a, b), a, b);
}
/** @inline */
export function le(a: v128, b: v128): v128 {
  return truth(atMost(a, b), a, b);
}
/** @inline */
export function eq(a: v128, b: v128): v128 {
  return truth(equal(a, b), a, b);
}

/** @inline */
export function choose(condition: v128, a: v128, b: v128): v128 {
  return either(where(equal(condition, zero()), b, a), isNan(condition));
}

/** A derived parameter: its definition, unless a value was given. @inline */
export function overridden(definition: v128, given: v128): v128 {
  return where(isNan(given), definition, given);
}

const LOOKED_UP = memory.data(16, 16);

/** A step function stored as f64: its count of breaks, the breaks, then one more value than those. */
export function lookup(table: usize, x: v128): v128 {
  const count = <usize>load<f64>(table);
  v128.store(LOOKED_UP, x);
  for (let lane = 0; lane < LANES; lane++) {
    const at = loadLane(LOOKED_UP, lane);
    let from: usize = 0;
    for (let to = count; from < to; ) {
      const middle = (from + to) >> 1;
      if (load<f64>(table + middle * 8, 8) <= at) from = middle + 1;
      else to = middle;
    }
    storeLane(LOOKED_UP, lane, load<f64>(table + (count + from) * 8, 8));
  }
  return v128.load(LOOKED_UP);
}

/** Two neighbouring weights times two values. @inline */
function twoProducts(weights: usize, x: v128, y: v128): v128 {
  return addProduct(mul(v128.load(weights), x), v128.load(weights, SLOT), y);
}

/** A matrix times a vector, four rows at a time so that each value is loaded once for the four. */
export function multiply(
  matrix: usize,
  rowStride: usize,
  columnStride: usize,
  rows: i32,
  values: usize,
  columns: i32,
  out: usize,
): void {
  const end = values + <usize>columns * SLOT;
  // V8 loads all that a turn of the loop needs before it computes, so more than two columns would not fit the registers.
  const endOfPairs = columnStride === SLOT ? values + <usize>(columns & ~1) * SLOT : values;
  for (; rows >= 4; rows -= 4, matrix += 4 * rowStride, out += 4 * SLOT) {
    let a = zero();
    let b = zero();
    let c = zero();
    let d = zero();
    let value = values;
    let weight = matrix;
    for (; value < endOfPairs; value += 2 * SLOT, weight += 2 * SLOT) {
      const x = v128.load(value);
      const y = v128.load(value, SLOT);
      a = add(a, twoProducts(weight, x, y));
      b = add(b, twoProducts(weight + rowStride, x, y));
      c = add(c, twoProducts(weight + 2 * rowStride, x, y));
      d = add(d, twoProducts(weight + 3 * rowStride, x, y));
    }
    for (; value < end; value += SLOT, weight += columnStride) {
      const x = v128.load(value);
      a = addProduct(a, v128.load(weight), x);
      b = addProduct(b, v128.load(weight + rowStride), x);
      c = addProduct(c, v128.load(weight + 2 * rowStride), x);
      d = addProduct(d, v128.load(weight + 3 * rowStride), x);
    }
    v128.store(out, a);
    v128.store(out, b, SLOT);
    v128.store(out, c, 2 * SLOT);
    v128.store(out, d, 3 * SLOT);
  }
  for (; rows > 0; rows--, matrix += rowStride, out += SLOT) {
    let total = zero();
    for (let value = values, weight = matrix; value < end; value += SLOT, weight += columnStride) {
      total = addProduct(total, v128.load(weight), v128.load(value));
    }
    v128.store(out, total);
  }
}
