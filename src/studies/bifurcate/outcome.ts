// From faces and unknowns to the named results.

import type { Step } from "./corrector.js";
import { type Event, type Start, startOf, type Traced } from "./diagram.js";
import type { Face } from "./face.js";
import type { Curve } from "./plane.js";
import { PITCHFORK_TIP } from "./refine.js";
import { type Reading, stabilityOf } from "./spectrum.js";
import type { Bifurcation, BifurcationCurve, BifurcationType, Branch, BranchPoint, Location } from "./types.js";
import { distance, largest } from "./vectors.js";

/** Names a point. Its R0 is left null. */
export type Namer = (start: Start) => Location;

/** Points nearer than this, as a share of a curve's extent and relative to their own size, show nothing new. */
const SAME_PLACE = { share: 1e-3, relative: 0.5 };

function kindOf({ region, isDiseaseFree }: Face): Branch["kind"] {
  if (region.space.infectedCount === 0) return "equilibrium";
  return isDiseaseFree ? "disease-free" : "endemic";
}

/** Leaves out crowded steps, but none beside a change of `label`. */
function thinned<Kind extends Step>(steps: readonly Kind[], label: (step: Kind) => string = () => ""): Kind[] {
  const extent = steps[0].at.map((_, k) => {
    const values = steps.map(({ at }) => at[k]).sort((a, b) => a - b);
    return (
      Math.min(values[values.length - 1] - values[0], 10 * Math.abs(values[values.length >> 1]) || Infinity) || Infinity
    );
  });
  const labels = steps.map(label);
  let last = steps[0];
  return steps.filter((step, k) => {
    const isNew =
      distance(last.at, step.at, extent) > SAME_PLACE.share ||
      distance(last.at, step.at, step.scale) > SAME_PLACE.relative;
    if (!isNew && labels[k] === labels[k - 1] && labels[k] === labels[k + 1]) return false;
    last = step;
    return true;
  });
}

/** Disease-free branches first. */
export function inOrder(branches: readonly Traced[]): Traced[] {
  return [...branches].sort((a, b) => Number(b.face.isDiseaseFree) - Number(a.face.isDiseaseFree));
}

function typeOf({ cause, switched }: Event): BifurcationType | undefined {
  return cause === "fold" || cause === "hopf" ? cause : switched?.type;
}

function verdictOf({ growth, within, noise }: Reading): "stable" | "unstable" | "neutral" {
  if (growth.some((rate) => rate > 0) || within.some(({ re }) => re > noise)) return "unstable";
  return growth.includes(0) || within.some(({ re }) => re >= -noise) ? "neutral" : "stable";
}

export function branchOf({ face, readings, events }: Traced, name: Namer): Branch {
  const types = new Map(events.map((event) => [event.reading, typeOf(event)]));
  const points = thinned(readings, (reading) => types.get(reading) ?? verdictOf(reading)).map(
    (reading): BranchPoint => {
      const bifurcation = types.get(reading);
      const verdict = verdictOf(reading);
      return {
        ...name(startOf(face, reading)),
        stable: verdict === "stable" && !bifurcation,
        stability: stabilityOf(reading),
        ...(bifurcation ? { bifurcation } : verdict === "neutral" && { neutral: true }),
      };
    },
  );
  const [first, last] = [readings[0], readings[readings.length - 1]].map(({ at }) => at[at.length - 1]);
  return { kind: kindOf(face), points: first > last ? points.reverse() : points };
}

interface Placed {
  event: Event;
  face: Face;
  branch: number;
}

/** A crossing is met on both of its branches, and identical strains invade at one point. */
function isSame(a: Placed, b: Placed): boolean {
  const isAtTip = a.event.cause === "crossing" && a.branch !== b.branch && typeOf(a.event) === "pitchfork";
  if (isAtTip ? b.event.cause === "hopf" : !a.event.switched || !b.event.switched) return false;
  const { state, parameters } = startOf(b.face, b.event.reading);
  const { at, scale } = a.event.reading;
  const isOnFace = largest(a.face.zero.map((k) => state[k])) === 0;
  return isOnFace && distance(at, a.face.unknownsOf(state, parameters), scale) < (isAtTip ? PITCHFORK_TIP : 1e-7);
}

export function bifurcationsOf(branches: readonly Traced[], name: Namer): Bifurcation[] {
  // Of the two branches at a pitchfork, the straight one locates it more exactly.
  const isRough = ({ event }: Placed): number => Number(event.cause !== "crossing" || event.turns);
  const placed = branches
    .flatMap(({ events, face }, branch) => events.map((event) => ({ event, face, branch })))
    .sort((a, b) => isRough(a) - isRough(b));
  const parameterOf = ({ event }: Placed): number => event.reading.at[event.reading.at.length - 1];
  return placed
    .filter((one, k) => !placed.slice(0, k).some((earlier) => isSame(earlier, one)))
    .sort((a, b) => parameterOf(a) - parameterOf(b))
    .flatMap(({ event, face, branch }): Bifurcation[] => {
      const type = typeOf(event);
      const direction = event.switched?.direction;
      const details = event.cause === "hopf" ? { period: event.period } : direction && { direction };
      return type ? [{ type, ...details, ...name(startOf(face, event.reading)), branch }] : [];
    });
}

export function curveOf({ problem, steps }: Curve, name: Namer): BifurcationCurve {
  const { face, type } = problem;
  const points = thinned(steps).map((step) => {
    const pair = type === "hopf" ? problem.pairAt(step.at) : undefined;
    return { ...name(startOf(face, step)), ...(pair && { period: (2 * Math.PI) / pair.im }) };
  });
  return { type, kind: kindOf(face), points };
}
