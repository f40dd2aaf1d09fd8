import { gammaTails } from "./gamma-beta.js";

/** The standard normal's quantile at 0.975, for 95 % intervals. */
export const Z_95 = 1.959963984540054;

/** From this many standard deviations on, a truncated normal is measured from its bound. */
const FAR = 6;

function horner(x: number, a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number) {
  return a + x * (b + x * (c + x * (d + x * (e + x * (f + x * (g + x * h))))));
}

function tailQuantile(tail: number): number {
  const root = Math.sqrt(-Math.log(tail));
  const r = root - (root <= 5 ? 1.6 : 5);
  // biome-ignore format: the published coefficients, four to a line
  return root <= 5
    ? horner(r, 1.4234371107496835, 4.630337846156546, 5.769497221460691, 3.6478483247632045,
        1.2704582524523684, 0.2417807251774506, 0.022723844989269184, 0.0007745450142783414) /
      horner(r, 1.0, 2.053191626637759, 1.6763848301838038, 0.6897673349851,
        0.14810397642748008, 0.015198666563616457, 0.0005475938084995345, 1.0507500716444169e-9)
    : horner(r, 6.657904643501103, 5.463784911164114, 1.7848265399172913, 0.29656057182850487,
        0.026532189526576124, 0.0012426609473880784, 2.7115555687434876e-5, 2.0103343992922881e-7) /
      horner(r, 1.0, 0.599832206555888, 0.1369298809227358, 0.014875361290850615,
        0.0007868691311456133, 1.8463183175100548e-5, 1.421511758316446e-7, 2.0442631033899397e-15);
}

/** The standard normal's quantile, to 16 digits (Wichura 1988, algorithm AS 241). */
export function normalQuantile(share: number): number {
  const q = share - 0.5;
  if (Math.abs(q) > 0.425) return Math.sign(q) * tailQuantile(Math.min(share, 1 - share));
  const r = 0.180625 - q * q;
  // biome-ignore format: the published coefficients, four to a line
  return q *
      horner(r, 3.3871328727963665, 133.14166789178438, 1971.5909503065513, 13731.69376550946,
        45921.95393154987, 67265.7709270087, 33430.57558358813, 2509.0809287301227) /
      horner(r, 1.0, 42.31333070160091, 687.1870074920579, 5394.196021424751,
        21213.794301586597, 39307.89580009271, 28729.085735721943, 5226.495278852854);
}

const halfShapeTails = gammaTails(0.5);

/** The share of the standard normal above `z`. */
function upperTail(z: number): number {
  if (Math.abs(z) > 40) return z > 0 ? 0 : 1;
  const beyond = Math.exp(halfShapeTails(Math.log(z * z)).upper) / 2;
  return z > 0 ? beyond : 1 - beyond;
}

/** The density over the upper tail, by Laplace's continued fraction, for `z` of at least FAR. */
function hazard(z: number): number {
  let value = z;
  for (let term = 24; term > 0; term--) value = z + term / value;
  return value;
}

/** The distance beyond `bound` at which the given shares of the stretch `width` lie before and after. */
function farOffset(bound: number, width: number): (before: number, after: number) => number {
  const first = hazard(bound);
  const logTail = (offset: number) => -offset * (bound + offset / 2) - Math.log(hazard(bound + offset) / first);
  const logOutside = logTail(width);
  return (before, after) => {
    const passed = -before * Math.expm1(logOutside);
    const target = passed < 0.5 ? Math.log1p(-passed) : Math.log(after + before * Math.exp(logOutside));
    let offset = -target / first;
    for (let step = 0; step < 5; step++) offset += (logTail(offset) - target) / hazard(bound + offset);
    return offset;
  };
}

function unclampedQuantile(mean: number, sd: number, low: number, high: number): (share: number) => number {
  const [from, to, width] = [(low - mean) / sd, (high - mean) / sd, (high - low) / sd];
  // Over so short a stretch the density is flat, and differences of the distribution function lose their digits.
  if (width * Math.max(-from, to) < 1e-9) return (share) => low + (high - low) * share;
  if (from > FAR || to < -FAR) {
    const offset = farOffset(Math.max(from, -to), width);
    return (share) => (from > 0 ? low + sd * offset(share, 1 - share) : high - sd * offset(1 - share, share));
  }
  const [below, above] = [upperTail(-from), upperTail(to)];
  const inside = from > 0 ? upperTail(from) - above : upperTail(-to) - below;
  return (share) => {
    const lower = below + share * inside;
    return mean + sd * (lower < 0.5 ? normalQuantile(lower) : -normalQuantile(above + (1 - share) * inside));
  };
}

export function truncatedNormalQuantile(mean: number, sd: number, low: number, high: number) {
  const invert = unclampedQuantile(mean, sd, low, high);
  return (share: number): number => Math.max(low, Math.min(high, invert(share)));
}
