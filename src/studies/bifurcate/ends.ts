// Why a curve on a face stops inside the range.
import type { Step } from "./corrector.js";
import type { Face } from "./face.js";
import { distance, largest, type Vector } from "./vectors.js";

/** A variable this many times its usual size is on its way to infinity. */
const BOUNDLESS = 1e9;

/** The variables that are falling to zero while all else has come to rest, to within this share of their pace. */
export function vanishing(face: Face, { heading }: Step, rest: number): Vector {
  const pace = largest(heading);
  const isFalling = (position: number): boolean => face.isPositive[position] && heading[position] < -0.02 * pace;
  const isAtRest = heading.every((x, position) => isFalling(position) || Math.abs(x) < rest * pace);
  return isAtRest ? face.free.filter((_, position) => isFalling(position)) : [];
}

/** Whether these variables stay zero once they are, so that a branch of a smaller face lies there. */
export function isWall({ region, zero }: Face, variables: Vector): boolean {
  const candidates = [...zero, ...variables];
  return variables.length > 0 && region.stayingZero(candidates).length === candidates.length;
}

export function isBoundless({ free, region }: Face, { at, heading }: Step, factor = BOUNDLESS): boolean {
  const usual = largest(region.space.typical);
  return free.some((_, position) => Math.abs(at[position]) > factor * usual && at[position] * heading[position] > 0);
}

/** The test for `trace`. One step is not enough to go by: at a fold, too, the parameter is at rest. */
export function arrivalTest(face: Face, rest: number): (step: Step, previous: Step) => boolean {
  return (step, previous) => {
    if (isBoundless(face, step)) return true;
    if (vanishing(face, previous, rest).length === 0 || distance(previous.at, step.at, step.scale) < 0.03) return false;
    return isWall(face, vanishing(face, step, rest)) || vanishing(face, step, rest ** 2).length > 0;
  };
}
