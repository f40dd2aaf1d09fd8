// Elementary functions on two f64 lanes, within a few units in the last place.
// A lane outside the polynomial's range takes the scalar library's value, and leaves its neighbour's bits alone.

const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
/** Adding this leaves a small integer in the low bits of the sum. */
const INTEGER_SHIFT = 6755399441055744.0;

/** 1/2!, 1/3!, … 1/13! */
const EXP_SERIES = memory.data<f64>([
  1.0 / 2,
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  1.0 / 3628800,
  1.0 / 39916800,
  1.0 / 479001600,
  1.0 / 6227020800.0,
]);
/** 2/3, 2/5, … 2/25: the series of 2 atanh. */
const LOG_SERIES = memory.data<f64>([
  2.0 / 3,
  2.0 / 5,
  2.0 / 7,
  2.0 / 9,
  2.0 / 11,
  2.0 / 13,
  2.0 / 15,
  2.0 / 17,
  2.0 / 19,
  2.0 / 21,
  2.0 / 23,
  2.0 / 25,
]);
/** (sin(r) - r)/r^3 in powers of r^2, interpolated at Chebyshev nodes for |r| up to pi/2. */
const SINE_SERIES = memory.data<f64>([
  -0.16666666666666666, 0.008333333333333316, -0.00019841269841254955, 2.755731921915843e-6, -2.5052107616384595e-8,
  1.6058977272815506e-10, -7.643969031052769e-13, 2.731428986122616e-15,
]);
/** Pi in three parts, the first two short enough to multiply exactly. */
const PI_PARTS = memory.data<f64>([3.1415926534682512, 1.2154201012607932e-10, 4.044532497591901e-21]);

/** @inline */
function term(table: usize, k: usize): v128 {
  return v128.load64_splat(table + k * 8);
}
/** @inline */
function plus(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c));
}
/** @inline */
function minus(a: v128, b: v128, c: v128): v128 {
  return f64x2.sub(a, f64x2.mul(b, c));
}

/** @inline */
function cubic(table: usize, x: v128, square: v128): v128 {
  return plus(plus(term(table, 0), term(table, 1), x), plus(term(table, 2), term(table, 3), x), square);
}

/** Twelve terms by Estrin's scheme, whose chain of dependent steps is short. @inline */
function series(table: usize, x: v128): v128 {
  const square = f64x2.mul(x, x);
  const fourth = f64x2.mul(square, square);
  return plus(
    cubic(table, x, square),
    plus(cubic(table + 32, x, square), cubic(table + 64, x, square), fourth),
    fourth,
  );
}

/** @inline */
function first(x: v128): f64 {
  return f64x2.extract_lane(x, 0);
}
/** @inline */
function second(x: v128): f64 {
  return f64x2.extract_lane(x, 1);
}
/** @inline */
function pair(a: f64, b: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(a), 1, b);
}

/** `exp(x) - offset` for |x| < 708, exact in the subtraction. @inline */
function expLess(x: v128, offset: v128): v128 {
  const shifted = plus(f64x2.splat(INTEGER_SHIFT), x, f64x2.splat(Math.LOG2E));
  const k = f64x2.sub(shifted, f64x2.splat(INTEGER_SHIFT));
  const r = minus(minus(x, k, f64x2.splat(LN2_HIGH)), k, f64x2.splat(LN2_LOW));
  const power = i64x2.add(i64x2.shl(shifted, 52), f64x2.splat(1));
  return plus(f64x2.sub(power, offset), power, plus(r, f64x2.mul(r, r), series(EXP_SERIES, r)));
}

export function expPair(x: v128): v128 {
  const fast = expLess(x, f64x2.splat(0));
  const inRange = f64x2.lt(f64x2.abs(x), f64x2.splat(700));
  if (i64x2.all_true(inRange)) return fast;
  return v128.bitselect(fast, pair(Math.exp(first(x)), Math.exp(second(x))), inRange);
}

export function tanhPair(x: v128): v128 {
  const grown = expLess(f64x2.pmin(f64x2.abs(f64x2.add(x, x)), f64x2.splat(50)), f64x2.splat(1));
  return v128.or(f64x2.div(grown, f64x2.add(grown, f64x2.splat(2))), v128.and(x, f64x2.splat(-0.0)));
}

export function logPair(x: v128): v128 {
  // x = 2^k m with m between sqrt(1/2) and sqrt(2).
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.sub(f64x2.splat(1), f64x2.splat(Math.SQRT1_2))), 52);
  const m = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), f64x2.splat(1));
  const k = f64x2.sub(v128.or(biased, f64x2.splat(4503599627370496.0)), f64x2.splat(4503599627370496.0 + 1023));
  const s = f64x2.div(f64x2.sub(m, f64x2.splat(1)), f64x2.add(m, f64x2.splat(1)));
  const square = f64x2.mul(s, s);
  const logM = plus(f64x2.add(s, s), f64x2.mul(s, square), series(LOG_SERIES, square));
  const fast = plus(plus(logM, k, f64x2.splat(LN2_LOW)), k, f64x2.splat(LN2_HIGH));
  const inRange = v128.and(f64x2.gt(x, f64x2.splat(1e-300)), f64x2.lt(x, f64x2.splat(1e300)));
  if (i64x2.all_true(inRange)) return fast;
  return v128.bitselect(fast, pair(Math.log(first(x)), Math.log(second(x))), inRange);
}

/** `sin(x + phase*pi)`. @inline */
function sineOfShifted(x: v128, phase: f64): v128 {
  const shifted = f64x2.add(plus(f64x2.splat(phase), x, f64x2.splat(1 / Math.PI)), f64x2.splat(INTEGER_SHIFT));
  const turns = f64x2.sub(f64x2.sub(shifted, f64x2.splat(INTEGER_SHIFT)), f64x2.splat(phase));
  const r = minus(minus(minus(x, turns, term(PI_PARTS, 0)), turns, term(PI_PARTS, 1)), turns, term(PI_PARTS, 2));
  const square = f64x2.mul(r, r);
  const fourth = f64x2.mul(square, square);
  const tail = plus(
    cubic(SINE_SERIES, square, fourth),
    cubic(SINE_SERIES + 32, square, fourth),
    f64x2.mul(fourth, fourth),
  );
  const sine = plus(r, f64x2.mul(r, square), tail);
  return v128.xor(f64x2.pmin(f64x2.pmax(sine, f64x2.splat(-1)), f64x2.splat(1)), i64x2.shl(shifted, 63));
}

export function sinPair(x: v128): v128 {
  const fast = sineOfShifted(x, 0);
  const inRange = f64x2.lt(f64x2.abs(x), f64x2.splat(1e6));
  if (i64x2.all_true(inRange)) return fast;
  return v128.bitselect(fast, pair(Math.sin(first(x)), Math.sin(second(x))), inRange);
}

export function cosPair(x: v128): v128 {
  const fast = sineOfShifted(x, 0.5);
  const inRange = f64x2.lt(f64x2.abs(x), f64x2.splat(1e6));
  if (i64x2.all_true(inRange)) return fast;
  return v128.bitselect(fast, pair(Math.cos(first(x)), Math.cos(second(x))), inRange);
}

export function log10Pair(x: v128): v128 {
  return pair(Math.log10(first(x)), Math.log10(second(x)));
}

/** Exact where the result can be, as for 2^3. */
export function exactPowPair(x: v128, y: v128): v128 {
  return pair(first(x) ** first(y), second(x) ** second(y));
}

export function powPair(x: v128, y: v128): v128 {
  const exponent = f64x2.mul(y, logPair(x));
  const fast = expPair(exponent);
  const inRange = f64x2.lt(f64x2.abs(exponent), f64x2.splat(700));
  return i64x2.all_true(inRange) ? fast : v128.bitselect(fast, exactPowPair(x, y), inRange);
}
