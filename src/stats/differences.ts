export interface Slope {
  value: number;
  /** An estimate of its absolute error. */
  error: number;
}

const LEVELS = 3;
/** The finest steps, whose scatter is taken for noise. */
const NOISY_STEPS = 4;

/** The points at which a function is needed for one derivative, beside the point itself. */
export const STENCIL_POINTS = 40;

/**
 * Steps that halve, as powers of two so that adding one to `value` rounds little. A value of 0 has no size of its own
 * and is often a bound, so its steps go up only and cover twice the range.
 */
function differenceSteps(value: number): number[] {
  const largest = value === 0 ? 1 : 2 ** (Math.floor(Math.log2(Math.abs(value))) - 3);
  return Array.from({ length: value === 0 ? STENCIL_POINTS : STENCIL_POINTS / 2 }, (_, level) => largest / 2 ** level);
}

/** `value` itself, the points above it, then those below. */
export function stencil(value: number): number[] {
  const steps = differenceSteps(value);
  return [0, ...steps, ...steps.map((step) => -step)].slice(0, 1 + STENCIL_POINTS).map((step) => value + step);
}

/**
 * The limit of difference quotients at halving steps, by Richardson's extrapolation. Their error is a series in
 * step^order. From the finest step up, a coarser estimate is taken only while it agrees with the best so far, so that a
 * distant kink or plateau is never mistaken for convergence.
 */
function extrapolate(quotients: number[], steps: readonly number[], order: number, size: number): Slope | undefined {
  let table = quotients;
  for (let level = 1; level < LEVELS; level++) {
    const coarse = table;
    table = coarse.slice(1).map((fine, at) => fine + (fine - coarse[at]) / (2 ** (order * level) - 1));
  }
  const changes = table.slice(1).map((fine, at) => Math.abs(fine - table[at]));
  const scatter = changes.map((change, at) => change * steps[at + LEVELS]).slice(-NOISY_STEPS);
  const noise = Math.max(4 * Number.EPSILON * size, ...scatter);
  let best: Slope | undefined;
  for (let at = changes.length - 1; at >= 0; at--) {
    const candidate = { value: table[at + 1], error: changes[at] + noise / steps[at + LEVELS] };
    if (!Number.isFinite(candidate.error)) break;
    if (best && Math.abs(candidate.value - best.value) > 4 * (best.error + candidate.error)) break;
    if (!best || candidate.error < best.error) best = candidate;
  }
  return best;
}

/** One-sided slopes that differ. */
export interface Kink {
  left: number;
  right: number;
}

/**
 * The derivative from a function's values on the stencil of `point`: to sixth order, or from one side where the other
 * has no values. A slope within its error of 0 is 0. Undefined where neither side has values.
 */
export function derivative(point: number, values: Float64Array): Slope | Kink | undefined {
  const steps = differenceSteps(point);
  const [centre, above, below] = [values[0], values.subarray(1), values.subarray(1 + steps.length)];
  const limit = (order: number, quotient: (step: number, at: number) => number) =>
    extrapolate(steps.map(quotient), steps, order, Math.abs(centre));
  const right = limit(1, (step, at) => (above[at] - centre) / step);
  const left = limit(1, (step, at) => (centre - below[at]) / step);
  if (left && right) {
    const doubt = 100 * (left.error + right.error) + 1e-3 * Math.abs(left.value + right.value);
    if (Math.abs(left.value - right.value) > doubt) return { left: left.value, right: right.value };
  }
  const slope = limit(2, (step, at) => (above[at] - below[at]) / (2 * step)) ?? right ?? left;
  return slope && Math.abs(slope.value) <= slope.error ? { value: 0, error: slope.error } : slope;
}
