// Between nodes, a value is taken to go like `a + b*lead^power`. That is exact near the onset, where the power is 1,
// all along the branch of many models, and for the power laws at its far end. Steps are in the lead's logarithm.
import { larger } from "./arrays";

/** The rise over a step, as a multiple of the slope at its start. @inline */
export function stretched(step: f64, power: f64): f64 {
  return abs(power * step) < 1e-6 ? step : (Math.exp(power * step) - 1) / power;
}

/** The power of a value whose slope has changed by this ratio over a step. */
export function powerFrom(ratio: f64, step: f64): f64 {
  if (!(ratio > 0 && ratio < Infinity)) return 1;
  const power = Math.log(ratio) / step;
  return power > 3 ? 3 : larger(-2, power);
}

/** What a value gains in a share of a stretch, from its whole rise and its slopes per stretch at both ends. */
export function gainWithin(rise: f64, leaving: f64, arriving: f64, share: f64): f64 {
  if (leaving * rise > 0 && arriving * rise > 0) {
    const power = max(min(Math.log(arriving / leaving), 30), -30);
    return (rise * stretched(share, power)) / stretched(1, power);
  }
  return share * (rise + (1 - share) * ((1 - share) * (leaving - rise) - share * (arriving - rise)));
}

/** True where slopes of the sign of the rise account for it, so that no turn is likely to hide between them. */
export function isSteady(rise: f64, leaving: f64, arriving: f64): bool {
  if (!(leaving * rise > 0 && arriving * rise > 0)) return false;
  const ratio = arriving / leaving;
  const expected = abs(ratio - 1) < 1e-3 ? leaving : (arriving - leaving) / Math.log(ratio);
  return rise / expected > 0.7 && rise / expected < 2;
}
