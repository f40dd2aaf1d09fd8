/** What tells a column that varies from one that only rounding moves. Mergeable. */
export interface Extent {
  min: number;
  max: number;
  /** A power of two that divides every value, or 0 where it is too fine to matter. */
  grain: number;
}

/** Rounding moves a result by at most this many units in the last place of what it was computed from. */
const ROUNDING_UNITS = 4096;
/** Coarser than this, a grain is that of counts or halves rather than of rounding. */
const COARSEST_GRAIN = 2 ** -21;

/** Of the values that are not NaN. With none, `min` lies above `max`. */
export function extentOf(values: Float64Array): Extent {
  let [min, max] = [Infinity, -Infinity];
  for (let row = 0; row < values.length; row++) {
    if (values[row] < min) min = values[row];
    if (values[row] > max) max = values[row];
  }
  let grain = COARSEST_GRAIN;
  for (let row = 0; row < values.length && grain > 0; row++) {
    while (grain > 0 && Math.abs((values[row] / grain) % 1) > 0) {
      grain = grain * ROUNDING_UNITS < max - min ? 0 : grain / 2;
    }
  }
  return { min, max, grain };
}

export function mergeExtents(a: Extent, b: Extent): Extent {
  return { min: Math.min(a.min, b.min), max: Math.max(a.max, b.max), grain: Math.min(a.grain, b.grain) };
}

/**
 * True where the values differ by at most `rounding` of their size, or lie a few grains apart, as the difference of a
 * conserved total and its start does.
 */
export function isConstant({ min, max, grain }: Extent, rounding: number): boolean {
  return max - min <= Math.max(rounding * Math.max(-min, max), grain * ROUNDING_UNITS);
}
