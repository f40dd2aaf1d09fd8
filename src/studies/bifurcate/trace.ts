// Pseudo-arclength continuation. Lengths are relative to the size of each unknown, so a compartment at 1e-9 is followed
// as closely as one at 1e9.
import { LIMITS } from "../../common/limits.js";
import { isWithin, marginAt } from "./axis.js";
import { correct, headingIn, isAdmissible, type Problem, Segment, type Step } from "./corrector.js";
import {
  chord,
  distance,
  dot,
  largest,
  moved,
  negated,
  normalised,
  times,
  unitVector,
  type Vector,
} from "./vectors.js";

/** `arrived` is the caller's own reason to stop. */
export type Ending = "edge" | "closed" | "arrived" | "stuck";

export interface Path {
  steps: Step[];
  /** Each with the step at that end, heading outwards. */
  ends: { why: Ending; step: Step }[];
}

export interface TraceOptions {
  hasArrived(step: Step, previous: Step): boolean;
  /** Awaited at each step, to let signals in. */
  pause(): Promise<void>;
}

const FIRST_LENGTH = 0.0173;
const SHORTEST = 1e-10;
/** No unknown changes by more than this many units in a step. */
const LONGEST = 0.15;
/** The cosine of the sharpest turn in a step. */
const STRAIGHT = 0.985;

function reversed(step: Step): Step {
  return { ...step, heading: negated(step.heading) };
}

function isInside(problem: Problem, { at }: Step): boolean {
  const first = at.length - problem.axes.length;
  return isAdmissible(problem, at) && problem.axes.every((axis, k) => isWithin(axis, at[first + k]));
}

/** A chord of one smooth curve halves the angle between its ends. One that has hopped to a nearby curve does not. */
function isOneArc(way: Vector, leaving: Vector, arriving: Vector): boolean {
  const skew = moved(normalised(way), -1, normalised(moved(leaving, 1, arriving)));
  return largest(way) < 1e-3 || largest(skew) < 1e-6 + largest(moved(arriving, -1, leaving)) / 10;
}

function advance(problem: Problem, here: Step, length: number): Step | undefined {
  const guess = moved(here.at, length, times(here.heading, here.scale));
  const scale = problem.scaleAt(guess);
  const heading = headingIn(here, scale);
  const next = correct(problem, guess, heading, scale);
  if (!next || !isInside(problem, next)) return undefined;
  const isClose = distance(guess, next.at, scale) < length / 4 + SHORTEST;
  const hasHopped = problem.isExact && !isOneArc(chord(here.at, next.at, scale), heading, next.heading);
  return isClose && !hasHopped && dot(heading, next.heading) > STRAIGHT ? next : undefined;
}

/** Where min, max or if puts a corner in the curve: the first step on its other side. */
function roundCorner(problem: Problem, here: Step): Step | undefined {
  const length = 100 * SHORTEST;
  const { scale } = here;
  const beyond = moved(here.at, length, times(here.heading, scale));
  const farSide = problem.linearise(beyond);
  if (!farSide) return undefined;
  const flat = { algebra: problem.algebra, linearise: () => ({ ...farSide, residual: farSide.residual.map(() => 0) }) };
  const turned = correct(flat, beyond, here.heading, scale);
  if (!turned || dot(turned.heading, here.heading) > STRAIGHT) return undefined;
  for (const { heading } of [turned, reversed(turned)]) {
    const next = advance(problem, { at: here.at, scale, heading }, length);
    if (next) return next;
  }
  return undefined;
}

/** The end of a range that the curve is heading for, and the length of the way there. */
function edgeAhead({ axes }: Problem, { at, heading, scale }: Step) {
  const edges = axes.map((axis, k) => {
    const unknown = at.length - axes.length + k;
    const value = heading[unknown] > 0 ? axis.high : axis.low;
    const gap = Math.abs(value - at[unknown]);
    const length = heading[unknown] === 0 ? Infinity : gap / Math.abs(heading[unknown] * scale[unknown]);
    return { unknown, value, length, margins: gap / marginAt(axis, value) };
  });
  return edges.reduce((nearest, edge) => (edge.length < nearest.length ? edge : nearest));
}

/** The solution on the edge itself, where a compartment may be exactly empty. */
function land(problem: Problem, here: Step, edge: ReturnType<typeof edgeAhead>): Step | undefined {
  const { scale, heading } = here;
  const guess = moved(here.at, edge.length, times(heading, scale));
  guess[edge.unknown] = edge.value;
  const outwards = unitVector(guess.length, edge.unknown).map((x) => x * Math.sign(heading[edge.unknown]));
  const step = correct(problem, guess, outwards, scale);
  if (!step || distance(guess, step.at, scale) > edge.length / 4 + SHORTEST) return undefined;
  const at = step.at.map((x, k) => (problem.isPositive[k] && Math.abs(x) < 1e-9 * scale[k] ? 0 : x));
  const isSound = problem.isPositive.every((must, k) => !must || at[k] >= 0) && dot(step.heading, heading) > 0.9;
  return isSound ? { ...step, at } : undefined;
}

async function traceOneWay(problem: Problem, start: Step, options: TraceOptions): Promise<[Step[], Ending]> {
  const steps = [start];
  let length = FIRST_LENGTH;
  for (let attempt = 0; attempt < LIMITS.branchSteps; attempt++) {
    await options.pause();
    const here = steps[steps.length - 1];
    length = Math.min(length, LONGEST / largest(here.heading));
    const edge = edgeAhead(problem, here);
    if (edge.length === 0) return [steps, "edge"];
    if (edge.length <= length || (edge.margins < 1 && edge.length * largest(here.heading) < 1.5)) {
      const last = land(problem, here, edge);
      if (last) return [[...steps, last], "edge"];
      length = Math.min(length, edge.length / 2);
    }
    if (edge.margins < 0.1) return [steps, "edge"];
    const next = length > SHORTEST ? advance(problem, here, length) : roundCorner(problem, here);
    if (!next && length <= SHORTEST) break;
    length *= next ? 1.7 : 0.5;
    if (!next) continue;
    if (length < 2 * SHORTEST) length = 1000 * SHORTEST;
    if (steps.length > 4 && new Segment(problem, here, next).holds(start.at)) return [[...steps, start], "closed"];
    steps.push(next);
    if (options.hasArrived(next, here)) return [steps, "arrived"];
  }
  return [steps, "stuck"];
}

/** Follows the curve through a solution in both directions. */
export async function trace(problem: Problem, start: Step, options: TraceOptions): Promise<Path> {
  const [onwards, why] = await traceOneWay(problem, start, options);
  if (why === "closed") return { steps: onwards, ends: [] };
  const [backwards, whyBack] = await traceOneWay(problem, reversed(start), options);
  return {
    steps: [...backwards.slice(1).map(reversed).reverse(), ...onwards],
    ends: [
      { why: whyBack, step: backwards[backwards.length - 1] },
      { why, step: onwards[onwards.length - 1] },
    ],
  };
}
