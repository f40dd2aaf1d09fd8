import type { VariedRange } from "./types.js";

/** A varied parameter as continuation sees it. */
export interface Axis {
  name: string;
  /** Its place among the varied parameters. */
  column: number;
  low: number;
  high: number;
  /** Changes count relative to the value, down to values of this size. */
  floor: number;
}

/** A range is this many units of arclength long, or more where the parameter is small beside it. */
const UNITS_PER_RANGE = 30;
/** How near to an end of the range, as a share of it, counts as being there. */
const NEAR = 1e-7;

/** `own` is the model's value: a range far wider than that must still resolve it. */
export function axisOf({ name, from, to }: VariedRange, column: number, own: number): Axis {
  const [low, high] = from < to ? [from, to] : [to, from];
  const share = low < 0 && high > 0 ? 1e-3 : NEAR;
  const nearerEnd = share === NEAR ? Math.min(Math.abs(low), Math.abs(high)) : 0;
  const floor = Math.min(share * (high - low), 1e-3 * Math.abs(own) || Infinity, nearerEnd || Infinity);
  return { name, column, low, high, floor };
}

/** For curves in the plane, which need not be followed as far towards zero. */
export function coarser(axis: Axis): Axis {
  return axis.low === 0 || axis.high === 0 ? { ...axis, floor: 1000 * axis.floor } : axis;
}

export function scaleOn({ low, high, floor }: Axis, value: number): number {
  const size = Math.abs(value);
  return Math.max(Math.min((high - low) / UNITS_PER_RANGE, size + floor), 1e-3 * size);
}

/** The distance from one end of the range within which a curve has all but reached it. */
export function marginAt({ low, high, floor }: Axis, end: number): number {
  return end === 0 ? floor : NEAR * Math.min(high - low, Math.abs(end));
}

export function valueAt({ low, high }: Axis, share: number): number {
  return low + share * (high - low);
}

export function isWithin({ low, high }: Axis, value: number): boolean {
  return value >= low && value <= high;
}

/**
 * About `count` values inside the range: evenly spaced, one close to each end, and more by equal ratios where the range
 * spans orders of magnitude. None is round, since round values are where models degenerate.
 */
export function spreadOver(axis: Axis, count: number): number[] {
  const even = Array.from({ length: count }, (_, k) => valueAt(axis, (k + Math.SQRT2 - 1) / count));
  const values = [...even, valueAt(axis, 1e-3 / Math.PI), valueAt(axis, 1 - 1e-3 / Math.PI)];
  const first = (axis.high - axis.low) / count;
  const least = Math.max(100 * axis.floor, axis.low, -axis.high);
  const more = Math.min(Math.ceil(count / 2), Math.floor(Math.log2(first / least)));
  for (let k = 0; k < more; k++) {
    const size = first * (least / first) ** ((k + Math.SQRT1_2) / more);
    values.push(size, -size);
  }
  return values.filter((value) => isWithin(axis, value));
}
