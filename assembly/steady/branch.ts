// The branch that leaves an equilibrium as invaders come in. Each invader is culled at `surplus` times its own
// turnover, so that any level of infection is at rest for some surplus. The equilibria are where the surplus is 0.
// Levels span many orders of magnitude, so slopes are taken in logarithms.
import { element } from "../algebra/dense";
import { VARIABLES } from "../model";
import { at, larger, numbers, put } from "./arrays";
import { member, placeOf, size } from "./face";
import { evaluate } from "./field";
import { invader, invaderCount } from "./invaders";
import { hasLaw } from "./laws";
import { addEntry, assemble, MATRIX, SIZES, STEP, solveAgain, solveStep } from "./linear";

/** A node of the branch holds a state, the surplus, and the slopes of both against the logarithm of `lead`. */
export const NODE_NUMBERS = 2 * VARIABLES + 2;
export const SURPLUS = VARIABLES;
export const SLOPES = VARIABLES + 1;
export const SURPLUS_SLOPE = SLOPES + SURPLUS;

/** A surplus smaller than this has no sign. */
export const NEUTRAL = 1e-12;

/** By invader. */
export const CULLING = numbers(VARIABLES);
const TANGENT = numbers(VARIABLES);

/** The variable that is held while the others are solved for. */
export let lead = 0;

/** @inline */
export function setLead(variable: i32): void {
  lead = variable;
}

/** @inline */
export function nodeAt(nodes: usize, k: i32): usize {
  return element(nodes, k * NODE_NUMBERS);
}

/** The Newton system, with the surplus as the unknown in the lead's place. */
function assembleCulled(node: usize): void {
  const held = placeOf(lead);
  assemble(node, 0);
  for (let k = 0; k < invaderCount; k++) {
    const place = placeOf(invader(k));
    if (hasLaw(place)) continue;
    const culling = at(node, SURPLUS) * at(CULLING, k);
    addEntry(place, place, -culling);
    put(STEP, place, at(STEP, place) + culling * at(node, invader(k)));
    put(SIZES, place, at(SIZES, place) + abs(culling * at(node, invader(k))));
  }
  for (let place = 0; place < size; place++) {
    put(TANGENT, place, -at(MATRIX, place * size + held) * at(node, lead));
    put(MATRIX, place * size + held, 0);
  }
  for (let k = 0; k < invaderCount; k++) {
    const place = placeOf(invader(k));
    if (!hasLaw(place)) addEntry(place, held, -at(CULLING, k) * at(node, invader(k)));
  }
}

function takeSlopes(node: usize): void {
  solveAgain(TANGENT);
  for (let place = 0; place < size; place++) {
    const value = at(node, member(place));
    put(node, SLOPES + member(place), value === 0 ? 0 : at(TANGENT, place) / value);
  }
  put(node, SURPLUS_SLOPE, at(TANGENT, placeOf(lead)));
  put(node, SLOPES + lead, 1);
}

/** Brings a node onto the branch, closely enough to be sure of the sign of its surplus, and gives it slopes. */
export function correct(node: usize, mostSteps: i32): bool {
  for (let count = 0; count < mostSteps; count++) {
    evaluate(node);
    assembleCulled(node);
    if (!solveStep()) return false;
    const held = placeOf(lead);
    const surplus = at(node, SURPLUS) + at(STEP, held);
    put(node, SURPLUS, surplus);
    let change = abs(at(STEP, held)) / larger(1e-6, abs(1 + surplus));
    for (let place = 0; place < size; place++) {
      if (place === held || at(STEP, place) === 0) continue;
      const value = at(node, member(place)) + at(STEP, place);
      put(node, member(place), value);
      change = max(change, abs(at(STEP, place) / value));
    }
    if (isNaN(change)) return false;
    if (change < 0.03 && change * change < 0.01 * abs(surplus) + 1e-16) {
      takeSlopes(node);
      return true;
    }
  }
  return false;
}
