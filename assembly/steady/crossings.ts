// Finds every equilibrium between two nodes of a branch. The stretch is halved until the values and slopes of the
// surplus at its ends show that it does not reach 0, or passes it once. That parts two that lie close to a fold.
import { VARIABLES } from "../model";
import { at, copyNumbers, numbers, put } from "./arrays";
import { correct, lead, NEUTRAL, NODE_NUMBERS, nodeAt, SLOPES, SURPLUS, SURPLUS_SLOPE } from "./branch";
import { gainWithin, isSteady } from "./curve";
import { member, size } from "./face";
import { giveUp, record } from "./found";
import { polish } from "./newton";

const DEEPEST = 36;
const MIDDLES = numbers((DEEPEST + 1) * NODE_NUMBERS);

/** Halvings left on this branch. Rounding could otherwise keep every stretch in doubt. */
let budget = 0;

export function renewBudget(): void {
  budget = 2000;
}

function interpolate(node: usize, a: usize, b: usize, width: f64, share: f64): void {
  copyNumbers(node, a, NODE_NUMBERS);
  for (let place = 0; place < size; place++) {
    const i = member(place);
    const leaving = width * at(a, SLOPES + i) * at(a, i);
    const arriving = width * at(b, SLOPES + i) * at(b, i);
    const value = at(a, i) + gainWithin(at(b, i) - at(a, i), leaving, arriving, share);
    put(node, i, at(a, i) > 0 ? max(value, 0.2 * min(at(a, i), at(b, i))) : value);
  }
  put(node, lead, at(a, lead) * Math.exp(share * width));
}

/** Solves for the one equilibrium between two nodes. False where Newton's method goes elsewhere. */
function pinDown(node: usize, a: usize, b: usize, width: f64): bool {
  const ratio = at(b, SURPLUS_SLOPE) / at(a, SURPLUS_SLOPE);
  const needed = at(a, SURPLUS) / (at(a, SURPLUS) - at(b, SURPLUS));
  const isCurved = ratio > 0 && abs(ratio - 1) > 1e-3 && ratio < Infinity;
  interpolate(node, a, b, width, isCurved ? Math.log(1 + needed * (ratio - 1)) / Math.log(ratio) : needed);
  if (!polish(node)) return false;
  const low = min(at(a, lead), at(b, lead));
  const high = max(at(a, lead), at(b, lead));
  if (!(at(node, lead) >= low * (1 - 1e-9) && at(node, lead) <= high * (1 + 1e-9))) return false;
  for (let i = 0; i < VARIABLES; i++) if (at(node, i) < 0 && at(a, i) >= 0) return false;
  record(node);
  return true;
}

/** `width` is the logarithm of the lead at `b` over that at `a`. */
export function findCrossings(a: usize, b: usize, width: f64, depth: i32): void {
  const first = at(a, SURPLUS);
  const last = at(b, SURPLUS);
  const leaving = width * at(a, SURPLUS_SLOPE);
  const arriving = width * at(b, SURPLUS_SLOPE);
  // On a threshold, or among strains that are equally fit, the surplus is nothing but rounding.
  if (abs(first) + abs(last) + abs(leaving) + abs(arriving) < NEUTRAL && depth === 0) return;
  const node = nodeAt(MIDDLES, depth);
  const rise = last - first;
  // Where a stretch is too short for its slopes to be more than rounding, any crossing in it is the only one.
  const isMonotone = isSteady(rise, leaving, arriving) || abs(width) < 1e-6;
  if (first > 0 === last > 0) {
    // Twice as far out as the control points of the cubic through both ends, for what that cubic leaves out.
    const sign = first > 0 ? 1.0 : -1.0;
    if (sign * (first + leaving / 1.5) > 0 && sign * (last - arriving / 1.5) > 0) return;
    if (isSteady(rise, leaving, arriving)) return;
  } else if (isMonotone && pinDown(node, a, b, width)) {
    return;
  }
  interpolate(node, a, b, width, 0.5);
  put(node, SURPLUS, first + gainWithin(rise, leaving, arriving, 0.5));
  const isSettled = max(max(abs(first), abs(last)), abs(leaving)) < 1e-15;
  if (isSettled || depth === DEEPEST) {
    // The branch touches 0 here, as at a fold, or jumps over it, as at a switch.
    if (abs(at(node, SURPLUS)) < 1e-10 && abs(rise) < 1e-9 && abs(width) < 1e-4) record(node);
  } else if (budget-- > 0 && correct(node, 10)) {
    findCrossings(a, node, 0.5 * width, depth + 1);
    findCrossings(node, b, 0.5 * width, depth + 1);
  } else {
    giveUp();
  }
}
