// One tracked value over one step, as a polynomial of degree four or less on [0, 1].

let c0: f64 = 0;
let c1: f64 = 0;
let c2: f64 = 0;
let c3: f64 = 0;
let c4: f64 = 0;

const SCAN_POINTS = 8;

/** From values and slopes at both ends. */
export function fitEnds(start: f64, startSlope: f64, end: f64, endSlope: f64): void {
  c0 = start;
  c1 = startSlope;
  c2 = 3 * (end - start) - 2 * startSlope - endSlope;
  c3 = startSlope + endSlope - 2 * (end - start);
  c4 = 0;
}

/** From values at 0, 1/4, 1/2, 3/4 and 1, by forward differences. */
export function fitQuarters(values: usize): void {
  const y0 = load<f64>(values);
  const d1 = load<f64>(values, 8) - y0;
  const d2 = load<f64>(values, 16) - y0 - 2 * d1;
  const d3 = load<f64>(values, 24) - y0 - 3 * d1 - 3 * d2;
  const d4 = load<f64>(values, 32) - y0 - 4 * d1 - 6 * d2 - 4 * d3;
  c0 = y0;
  c1 = 4 * (d1 - d2 / 2 + d3 / 3 - d4 / 4);
  c2 = 16 * (d2 / 2 - d3 / 2 + (11 * d4) / 24);
  c3 = 64 * (d3 / 6 - d4 / 4);
  c4 = (256 * d4) / 24;
}

/** @inline */
export function curveAt(x: f64): f64 {
  return c0 + x * (c1 + x * (c2 + x * (c3 + x * c4)));
}

/** @inline */
function slopeAt(x: f64): f64 {
  return c1 + x * (2 * c2 + x * (3 * c3 + x * 4 * c4));
}

/** Where the curve, or with `ofSlope` its negated slope, rises through zero: Newton's method inside a bracket. */
function rootBetween(low: f64, high: f64, ofSlope: bool): f64 {
  let x = (low + high) / 2;
  for (let round = 0; round < 60; round++) {
    const value = ofSlope ? -slopeAt(x) : curveAt(x);
    if (value > 0) high = x;
    else low = x;
    const change = value / (ofSlope ? -(2 * c2 + x * (6 * c3 + x * 12 * c4)) : slopeAt(x));
    const next = x - change;
    const isInside = next >= low && next <= high;
    x = isInside ? next : (low + high) / 2;
    if (isInside && abs(change) < 1e-8) break;
  }
  return x;
}

/** Where the curve is highest. */
export function curvePeak(): f64 {
  let best: f64 = curveAt(1) > c0 ? 1 : 0;
  let wasRising = c1 >= 0;
  for (let k = 1; k <= SCAN_POINTS; k++) {
    const x = <f64>k / SCAN_POINTS;
    const isRising = slopeAt(x) >= 0;
    if (wasRising && !isRising) {
      const peak = rootBetween(x - 1.0 / SCAN_POINTS, x, true);
      if (curveAt(peak) > curveAt(best)) best = peak;
    }
    wasRising = isRising;
  }
  return best;
}

/** Where the curve first exceeds zero, given that it has done so at `limit`. */
export function curveCrossing(limit: f64): f64 {
  if (c0 > 0) return 0;
  for (let k = 1; k <= SCAN_POINTS; k++) {
    const x = (limit * k) / SCAN_POINTS;
    if (curveAt(x) > 0) return rootBetween(x - limit / SCAN_POINTS, x, false);
  }
  return limit;
}
