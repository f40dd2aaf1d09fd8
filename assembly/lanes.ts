// A v128 holds one number for each of several rows: two as f64, four as f32. A mask has all bits of a lane set or none.
import { Real } from "./model";

export const SINGLE = sizeof<Real>() === 4;
export const LANES: i32 = SINGLE ? 4 : 2;
/** Bytes of one vector. */
export const SLOT: usize = 16;
export const EPSILON: f64 = SINGLE ? 1.1920928955078125e-7 : 2.220446049250313e-16;

/** @inline */
export function splat(x: f64): v128 {
  return v128.splat<Real>(<Real>x);
}
/** @inline */
export function add(a: v128, b: v128): v128 {
  return v128.add<Real>(a, b);
}
/** @inline */
export function sub(a: v128, b: v128): v128 {
  return v128.sub<Real>(a, b);
}
/** @inline */
export function mul(a: v128, b: v128): v128 {
  return v128.mul<Real>(a, b);
}
/** @inline */
export function div(a: v128, b: v128): v128 {
  return v128.div<Real>(a, b);
}
/** `a + b*c`, rounded twice on every machine. @inline */
export function addProduct(a: v128, b: v128, c: v128): v128 {
  return v128.add<Real>(a, v128.mul<Real>(b, c));
}
/** @inline */
export function magnitude(a: v128): v128 {
  return v128.abs<Real>(a);
}
/** Gives `a` where either is NaN. @inline */
export function lesser(a: v128, b: v128): v128 {
  return v128.pmin<Real>(a, b);
}
/** Gives `a` where either is NaN. @inline */
export function greater(a: v128, b: v128): v128 {
  return v128.pmax<Real>(a, b);
}
/** The greater of two magnitudes to six digits, or NaN if either is: their bits compare as integers do. @inline */
export function roughlyGreater(a: v128, b: v128): v128 {
  return i32x4.max_u(a, b);
}
/** @inline */
export function below(a: v128, b: v128): v128 {
  return v128.lt<Real>(a, b);
}
/** @inline */
export function atMost(a: v128, b: v128): v128 {
  return v128.le<Real>(a, b);
}
/** @inline */
export function equal(a: v128, b: v128): v128 {
  return v128.eq<Real>(a, b);
}
/** @inline */
export function isNan(a: v128): v128 {
  return v128.ne<Real>(a, a);
}
/** @inline */
export function notFinite(a: v128): v128 {
  return isNan(v128.sub<Real>(a, a));
}
/** @inline */
export function both(a: v128, b: v128): v128 {
  return v128.and(a, b);
}
/** @inline */
export function either(a: v128, b: v128): v128 {
  return v128.or(a, b);
}
/** @inline */
export function butNot(a: v128, b: v128): v128 {
  return v128.andnot(a, b);
}
/** @inline */
export function some(mask: v128): bool {
  return v128.any_true(mask);
}
/** @inline */
export function where(mask: v128, a: v128, b: v128): v128 {
  return v128.bitselect(a, b, mask);
}
/** @inline */
export function zero(): v128 {
  return i64x2(0, 0);
}
/** @inline */
export function allLanes(): v128 {
  return i64x2(-1, -1);
}

/** @inline */
export function hasLane(mask: v128, lane: i32): bool {
  return (((SINGLE ? i32x4.bitmask(mask) : i64x2.bitmask(mask)) >> lane) & 1) !== 0;
}

/** @inline */
export function onlyLane(lane: i32): v128 {
  return equal(SINGLE ? f32x4(0, 1, 2, 3) : f64x2(0, 1), splat(lane));
}

/** @inline */
export function loadLane(address: usize, lane: i32): f64 {
  return <f64>load<Real>(address + <usize>lane * sizeof<Real>());
}

/** @inline */
export function storeLane(address: usize, lane: i32, x: f64): void {
  store<Real>(address + <usize>lane * sizeof<Real>(), <Real>x);
}

/** @inline */
export function storeWhere(mask: v128, address: usize, x: v128): void {
  v128.store(address, where(mask, x, v128.load(address)));
}

/** @inline */
export function clear(address: usize, count: i32): void {
  for (let end = address + <usize>count * SLOT; address < end; address += SLOT) v128.store(address, zero());
}

/** log2 of a positive number within 0.09, read off its bits. @inline */
export function roughLog2(x: v128): v128 {
  if (SINGLE) return sub(mul(f32x4.convert_i32x4_s(x), splat(1.0 / 8388608)), splat(127));
  const asFraction = either(i64x2.shr_u(x, 12), splat(4096));
  return sub(asFraction, splat(4096 + 1023));
}

/** The inverse of `roughLog2`, for moderate arguments. @inline */
export function roughExp2(x: v128): v128 {
  if (SINGLE) return i32x4.trunc_sat_f32x4_s(mul(add(x, splat(127)), splat(8388608)));
  return i64x2.shl(add(x, splat(4096 + 1023)), 12);
}
