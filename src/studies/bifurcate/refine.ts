// Adds points to a branch until each bifurcation lies alone in a short segment. Two that fall within one step undo each
// other's change of sign, so the search also goes wherever a test function heads for zero.
import { type Problem, Segment, type Step } from "./corrector.js";
import { advanceOf, dampingOf, type Reading } from "./spectrum.js";

/** A bifurcation is bracketed to this length. */
export const NARROW = 1e-5;
/** But no nearer than this to the tip of a pitchfork, where its bent branch is lost in rounding. */
export const PITCHFORK_TIP = 3e-3;
/** Not the middle: in a symmetric range that is where the bifurcation is, and Newton's method is singular there. */
const SPLITS = [0.4813, 0.6291];
const MOST_ADDED = 5000;
const FLAT = 1e-12;

/** What tells the two sides of a bifurcation apart. */
export interface Signs {
  unstable: number;
  advances: boolean;
  invading: boolean[];
  /** How many of these lie within rounding of changing. */
  doubts: number;
}

export function signsOf(reading: Reading): Signs {
  const { within, growth, noise } = reading;
  return {
    unstable: within.filter(({ re }) => re > noise).length,
    advances: advanceOf(reading) > -FLAT,
    invading: growth.map((rate) => rate > 0),
    doubts:
      within.filter(({ re }) => Math.abs(re) <= noise).length +
      growth.filter((rate) => rate === 0).length +
      Number(Math.abs(advanceOf(reading)) < FLAT),
  };
}

interface Mark {
  reading: Reading;
  signs: string;
  /** Logarithms of smooth functions that vanish at a bifurcation. As products, no slow mode can hide another's dip. */
  tests: number[];
}

function markOf(reading: Reading): Mark {
  const { within, growth, noise } = reading;
  const logProduct = (factors: number[]): number => factors.reduce((sum, factor) => sum + Math.log(factor), 0);
  const tests = [
    logProduct(within.map(({ re, im }) => Math.hypot(re, im) + noise)),
    logProduct(within.filter(({ im }) => im > 0).map((value) => Math.max(dampingOf(value), 1e-11))),
    Math.log(Math.abs(advanceOf(reading)) + FLAT),
    ...growth.map((rate) => Math.log(Math.abs(rate))),
  ];
  return { reading, signs: JSON.stringify(signsOf(reading)), tests };
}

/** Whether a test could reach zero in the segment after mark `k`, going by the slopes on either side of it. */
function mayHideAPair(problem: Problem, marks: readonly Mark[], k: number, length: number): boolean {
  const sides = [
    [marks[k - 1], marks[k]],
    [marks[k + 2], marks[k + 1]],
  ]
    .filter(([outer, inner]) => outer?.signs === inner.signs)
    .map(([outer, inner]) => ({ outer, inner, run: new Segment(problem, outer.reading, inner.reading).length }));
  const headsForZero = (test: number): boolean =>
    sides.every(({ outer, inner, run }) => Math.expm1(outer.tests[test] - inner.tests[test]) * 2 * length > run);
  return sides.length > 0 && marks[k].tests.some((_, test) => headsForZero(test));
}

/** The readings with more between them. Those whose signs rounding could have set are left out. */
export async function refine(
  problem: Problem,
  readings: readonly Reading[],
  readAt: (step: Step) => Reading | undefined,
  pause: () => Promise<void>,
): Promise<Reading[]> {
  const fewestDoubts = readings.reduce((least, reading) => Math.min(least, signsOf(reading).doubts), Infinity);
  const isClear = (reading: Reading | undefined): reading is Reading =>
    reading !== undefined && signsOf(reading).doubts <= fewestDoubts;
  const marks = readings.filter(isClear).map(markOf);
  const { low, high } = problem.axes[0];
  const unsplit = new Set<Mark>();

  const split = (k: number): Mark | undefined => {
    const [from, to] = [marks[k], marks[k + 1]];
    const segment = new Segment(problem, from.reading, to.reading);
    const last = from.reading.at.length - 1;
    const isWide = Math.abs(to.reading.at[last] - from.reading.at[last]) > (high - low) / 100;
    if (segment.length < (isWide ? NARROW / 1000 : NARROW) || unsplit.has(from)) return undefined;
    const [before, after] = [signsOf(from.reading), signsOf(to.reading)];
    const isAtTip = before.advances !== after.advances && before.unstable === after.unstable;
    if (isAtTip && segment.length < PITCHFORK_TIP) return undefined;
    if (!isWide && from.signs === to.signs && !mayHideAPair(problem, marks, k, segment.length)) return undefined;
    for (const share of SPLITS) {
      const step = segment.pointAt(share);
      const reading = step && readAt(step);
      if (isClear(reading)) return markOf(reading);
    }
    unsplit.add(from);
    return undefined;
  };

  for (let k = 0, added = 0; k + 1 < marks.length && added < MOST_ADDED; k++) {
    const mark = split(k);
    if (!mark) continue;
    await pause();
    marks.splice(k + 1, 0, mark);
    added++;
    // The segment before has a new neighbour, and so a new slope to go by.
    k = Math.max(0, k - 1) - 1;
  }
  return marks.map(({ reading }) => reading);
}
