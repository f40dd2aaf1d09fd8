// Finds every equilibrium between two nodes of a branch. The surplus between them is close to the cubic through their
// values and slopes, which lies within its control points; the stretch is halved until those settle the matter.
import { VARIABLES } from "../model";
import { at, copyNumbers, numbers, put } from "./arrays";
import { correct, lead, NEUTRAL, NODE_NUMBERS, nodeAt, SLOPES, SURPLUS, SURPLUS_SLOPE } from "./branch";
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

/** What the cubic adds to the straight line from 0 to `rise`, with these slopes at its ends. @inline */
function bend(rise: f64, first: f64, last: f64, share: f64): f64 {
  return share * (1 - share) * ((1 - share) * (first - rise) - share * (last - rise));
}

function surplusBetween(a: usize, b: usize, width: f64, share: f64): f64 {
  const rise = at(b, SURPLUS) - at(a, SURPLUS);
  return at(a, SURPLUS) + share * rise + bend(rise, width * at(a, SURPLUS_SLOPE), width * at(b, SURPLUS_SLOPE), share);
}

function interpolate(node: usize, a: usize, b: usize, width: f64, share: f64): void {
  copyNumbers(node, a, NODE_NUMBERS);
  for (let place = 0; place < size; place++) {
    const i = member(place);
    const ratio = at(b, i) / at(a, i);
    if (ratio > 0 && ratio < Infinity) {
      const rise = Math.log(ratio);
      const bent = bend(rise, width * at(a, SLOPES + i), width * at(b, SLOPES + i), share);
      put(node, i, at(a, i) * Math.exp(share * rise + max(min(bent, 1), -1)));
    } else {
      put(node, i, at(a, i) + share * (at(b, i) - at(a, i)));
    }
  }
  put(node, SURPLUS, surplusBetween(a, b, width, share));
}

/** Solves for the one equilibrium between two nodes. False where Newton's method goes elsewhere. */
function pinDown(node: usize, a: usize, b: usize, width: f64): bool {
  let share = 0.5;
  for (let stride = 0.25; stride > 1e-4; stride *= 0.5) {
    share += surplusBetween(a, b, width, share) * at(a, SURPLUS) > 0 ? stride : -stride;
  }
  interpolate(node, a, b, width, share);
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
  if (first > 0 === last > 0) {
    // Twice as far out as the cubic's own control points, for what the cubic leaves out.
    const sign = first > 0 ? 1.0 : -1.0;
    if (sign * (first + leaving / 1.5) > 0 && sign * (last - arriving / 1.5) > 0) return;
  } else {
    const isMonotone = leaving * rise >= 0 && arriving * rise >= 0 && abs(leaving + arriving) <= 3 * abs(rise);
    if (isMonotone && pinDown(node, a, b, width)) return;
  }
  interpolate(node, a, b, width, 0.5);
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
