import { Segment, type Step } from "./corrector.js";
import type { Face } from "./face.js";
import { NARROW, signsOf } from "./refine.js";
import { advanceOf, dampingOf, leastDamped, type Reading } from "./spectrum.js";
import { distance } from "./vectors.js";

/**
 * What happens at a point of a branch:
 * - `invasion`: an absent population's growth rate passes zero
 * - `crossing`: another branch of the same face passes through
 * - `jump`: stability changes with no eigenvalue found on the imaginary axis, as at a corner of min, max or if
 */
export type Change =
  | { cause: "fold" | "jump" }
  | { cause: "hopf"; period: number }
  | { cause: "invasion"; invader: number; rises: boolean }
  | { cause: "crossing"; rises: boolean; turns: boolean };

/** `rises` says that the critical eigenvalue grows with the parameter. */
export type Finding = Change & { reading: Reading };

type Reader = (step: Step) => Reading | undefined;

const MOST_ITERATIONS = 40;
/** A pair that is damped by less than this lies on the imaginary axis. */
const UNDAMPED = 1e-6;

/** The zero of a test within a segment, by regula falsi with the Illinois rule. */
function zeroOf(face: Face, from: Reading, to: Reading, readAt: Reader, test: (reading: Reading) => number): Reading {
  const segment = new Segment(face, from, to);
  let older = { share: 0, value: test(from) };
  let newer = { share: 1, value: test(to) };
  let best = Math.abs(older.value) < Math.abs(newer.value) ? from : to;
  for (let k = 0; k < MOST_ITERATIONS && Math.abs(newer.share - older.share) * segment.length > 1e-14; k++) {
    const share = (older.share * newer.value - newer.share * older.value) / (newer.value - older.value);
    const step = share >= 0 && share <= 1 ? segment.pointAt(share) : undefined;
    const reading = step && readAt(step);
    if (!reading) break;
    const value = test(reading);
    if (Math.abs(value) <= Math.abs(test(best))) best = reading;
    if (value === 0 || Math.abs(share - newer.share) * segment.length < 1e-15) break;
    older = value > 0 === newer.value > 0 ? { ...older, value: older.value / 2 } : newer;
    newer = { share, value };
  }
  return best;
}

/** Newton's method is singular where branches cross, so the point is read off the straight line between its sides. */
function crossingOf(face: Face, from: Reading, to: Reading, readAt: Reader, test: (reading: Reading) => number) {
  const step = new Segment(face, from, to).interpolate(test(from) / (test(from) - test(to)));
  return readAt(step) ?? from;
}

/** The bifurcations in a segment that `refine` has made short. */
export function findingsBetween(face: Face, from: Reading, to: Reading, readAt: Reader): Finding[] {
  const [before, after] = [signsOf(from), signsOf(to)];
  const findings: Finding[] = [];
  for (const [invader, invades] of after.invading.entries()) {
    if (invades === before.invading[invader]) continue;
    const reading = zeroOf(face, from, to, readAt, ({ growth }) => growth[invader]);
    findings.push({ cause: "invasion", invader, rises: invades === after.advances, reading });
  }

  const turns = before.advances !== after.advances;
  const rises = after.unstable > before.unstable === after.advances;
  const changed = Math.abs(after.unstable - before.unstable);
  let hasTurned = false;
  for (let k = Math.min(before.unstable, after.unstable); k < Math.max(before.unstable, after.unstable); k++) {
    const test = ({ within }: Reading): number => within[k].re;
    const isReal = from.within[k].im === 0 && to.within[k].im === 0;
    if (turns && changed % 2 === 1 && !hasTurned && (isReal || changed === 1)) {
      findings.push({ cause: "fold", reading: zeroOf(face, from, to, readAt, advanceOf) });
      hasTurned = true;
    } else if (isReal) {
      const reading = crossingOf(face, from, to, readAt, test);
      const isLocated = distance(from.at, to.at, from.scale) < 10 * NARROW;
      findings.push(isLocated ? { cause: "crossing", rises, turns, reading } : { cause: "jump", reading });
    } else {
      const reading = zeroOf(face, from, to, readAt, test);
      const critical = reading.within[k++];
      const isHopf = dampingOf(critical) < UNDAMPED;
      findings.push(
        isHopf ? { cause: "hopf", period: (2 * Math.PI) / Math.abs(critical.im), reading } : { cause: "jump", reading },
      );
    }
  }
  // The bent branch of a pitchfork turns back while its eigenvalue only touches zero.
  if (turns && changed === 0) {
    findings.push({ cause: "crossing", rises, turns, reading: crossingOf(face, from, to, readAt, advanceOf) });
  }
  return findings;
}

/** A bifurcation exactly on an end of the range, which has no other side to change sign on. */
export function findingsAtEdge({ axes: [{ low, high }] }: Face, reading: Reading, inner: Reading): Finding[] {
  const last = reading.at.length - 1;
  if (reading.at[last] !== low && reading.at[last] !== high) return [];
  const findings = reading.growth.flatMap((rate, invader): Finding[] => {
    const rises = inner.growth[invader] > 0 === inner.at[last] > reading.at[last];
    const vanishes = Math.abs(rate) < 1e-10 * Math.abs(inner.growth[invader]);
    // A rate that is itself the parameter vanishes at 0 without any threshold.
    return vanishes && reading.at[last] !== 0 ? [{ cause: "invasion", invader, rises, reading }] : [];
  });
  const [pair, innerPair] = [leastDamped(reading.within), leastDamped(inner.within)];
  if (pair && innerPair && dampingOf(pair) < 1e-12 && dampingOf(innerPair) > 1e-11 && pair.im > innerPair.im / 2) {
    findings.push({ cause: "hopf", period: (2 * Math.PI) / pair.im, reading });
  }
  return findings;
}
