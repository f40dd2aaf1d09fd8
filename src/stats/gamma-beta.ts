/**
 * The gamma and beta distributions, on scales (log and logit) where their densities are log-concave for every shape.
 * Newton's method on the logarithm of a tail then converges from any start, and keeps its digits far out.
 */

/** Logarithms of the two tails and of the density at one point. */
interface Tails {
  lower: number;
  upper: number;
  density: number;
}

const CONVERGED = 1e-16;
const TINY = 1e-300;

/** log(a^a e^-a / Γ(a)), by Stirling's series, which spares large shapes the cancellation of huge terms. */
function logPeak(shape: number): number {
  if (shape < 16) return logPeak(shape + 1) + 1 - (shape + 1) * Math.log1p(1 / shape);
  const s = 1 / (shape * shape);
  const correction = (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s / 1188)))) / shape;
  return 0.5 * Math.log(shape / (2 * Math.PI)) - correction;
}

function complement(logShare: number): number {
  return Math.log(Math.max(TINY, -Math.expm1(logShare)));
}

/** b(0) + a(1)/(b(1) + a(2)/(b(2) + …)), by Lentz's method. */
function continuedFraction(a: (term: number) => number, b: (term: number) => number): number {
  let value = b(0);
  for (let term = 1, c = value, d = 0, change = 0; Math.abs(change - 1) > 4 * CONVERGED; term++) {
    const [numerator, denominator] = [a(term), b(term)];
    d = 1 / (denominator + numerator * d || TINY);
    c = denominator + numerator / c || TINY;
    change = c * d;
    value *= change;
  }
  return value;
}

/** The tails of a gamma distribution of scale 1, as a function of log(x / shape). */
export function gammaTails(shape: number): (position: number) => Tails {
  const peak = logPeak(shape);
  return (position) => {
    const x = shape * Math.exp(position);
    const density = peak - shape * (Math.expm1(position) - position);
    if (x > shape + 1) {
      const fraction = continuedFraction(
        (term) => term * (shape - term),
        (term) => x - shape + 2 * term + 1,
      );
      const upper = density - Math.log(fraction);
      return { lower: complement(upper), upper, density };
    }
    let sum = 1;
    for (let k = 1, term = 1; term > CONVERGED * sum; k++) {
      term *= x / (shape + k);
      sum += term;
    }
    const lower = density + Math.log(sum / shape);
    return { lower, upper: complement(lower), density };
  };
}

const logLogistic = (logit: number) => Math.min(logit, 0) - Math.log1p(Math.exp(-Math.abs(logit)));

/** The density over the lower tail of a beta distribution, on the logit scale, for `x` up to about the mean. */
function betaRatio(a: number, b: number, x: number): number {
  const numerator = (term: number) => {
    const m = term >> 1;
    return (x * (term & 1 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + (term - 1)) * (a + term));
  };
  return a * continuedFraction(numerator, () => 1);
}

/** The tails of a beta distribution, as a function of log(x / (1 - x)). */
export function betaTails(a: number, b: number): (logit: number) => Tails {
  const peak = logPeak(a) + logPeak(b) - logPeak(a + b);
  const [logMean, logRest] = [-Math.log1p(b / a), -Math.log1p(a / b)];
  return (logit) => {
    const [logX, logY] = [logLogistic(logit), logLogistic(-logit)];
    const density = peak + a * (logX - logMean) + b * (logY - logRest);
    if (Math.exp(logX) < (a + 1) / (a + b + 2)) {
      const lower = density - Math.log(betaRatio(a, b, Math.exp(logX)));
      return { lower, upper: complement(lower), density };
    }
    const upper = density - Math.log(betaRatio(b, a, Math.exp(logY)));
    return { lower: complement(upper), upper, density };
  };
}

/** The position with `share` below it, searched from 0 and never beyond `ceiling`. */
function invert(tails: (position: number) => Tails, share: number, ceiling: number): number {
  const isLower = share < 0.5;
  const target = Math.log(isLower ? share : 1 - share);
  let position = 0;
  for (let iteration = 0; iteration < 100; iteration++) {
    const { lower, upper, density } = tails(position);
    const miss = isLower ? target - lower : upper - target;
    const step = miss * Math.exp((isLower ? lower : upper) - density);
    position = Math.min(ceiling, position + step);
    if (Math.abs(miss) < 1e-8 || Math.abs(step) < 1e-14) break;
  }
  return position;
}

export function gammaQuantile(shape: number): (share: number) => number {
  const tails = gammaTails(shape);
  // Less than 2^-53 of any gamma distribution lies above this.
  const ceiling = Math.log1p((40 + 9 * Math.sqrt(shape)) / shape);
  return (share) => shape * Math.exp(invert(tails, share, ceiling));
}

export function betaQuantile(a: number, b: number): (share: number) => number {
  const [tails, centre] = [betaTails(a, b), Math.log(a / b)];
  const centred = (position: number) => tails(centre + position);
  return (share) => Math.exp(logLogistic(centre + invert(centred, share, Infinity)));
}
