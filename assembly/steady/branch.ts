// The branch that leaves an equilibrium as invaders come in: the states that are at rest under some surplus of
// culling. The model's own equilibria are where the surplus is 0. Levels of infection span many orders of magnitude,
// so slopes are taken in logarithms.
import { element } from "../algebra/dense";
import { VARIABLES } from "../model";
import { at, clearNumbers, larger, numbers, put } from "./arrays";
import { addCulling, TRANSFERS } from "./culling";
import { member, placeOf, size } from "./face";
import { evaluate } from "./field";
import { invader } from "./invaders";
import { assemble, MATRIX, STEP, solveAgain, solveStep } from "./linear";

/** A node of the branch holds a state, the surplus, and the slopes of both against the logarithm of `lead`. */
export const NODE_NUMBERS = 2 * VARIABLES + 2;
export const SURPLUS = VARIABLES;
export const SLOPES = VARIABLES + 1;
export const SURPLUS_SLOPE = SLOPES + SURPLUS;

/** A surplus smaller than this has no sign. */
export const NEUTRAL = 1e-12;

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
  clearNumbers(TRANSFERS, size);
  addCulling(node, at(node, SURPLUS));
  for (let place = 0; place < size; place++) {
    put(TANGENT, place, -at(MATRIX, place * size + held) * at(node, lead));
    put(MATRIX, place * size + held, at(TRANSFERS, place));
  }
}

/** The last factors are from before the surplus rose by `rise`, which would show in its slope. */
function takeSlopes(node: usize, rise: f64): void {
  solveAgain(TANGENT);
  for (let place = 0; place < size; place++) {
    const value = at(node, member(place));
    put(node, SLOPES + member(place), value === 0 ? 0 : at(TANGENT, place) / value);
  }
  put(node, SLOPES + lead, 1);
  put(node, SURPLUS_SLOPE, at(TANGENT, placeOf(lead)) - rise * at(node, SLOPES + invader(0)));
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
    if (change > 0.02 || change * change > 0.001 * abs(surplus) + 1e-16) continue;
    takeSlopes(node, at(STEP, held));
    if (change < 0.1 * (abs(surplus) + abs(at(node, SURPLUS_SLOPE))) + 1e-8) return true;
  }
  return false;
}
