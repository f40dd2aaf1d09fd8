// Follows a branch from its onset until no equilibrium can come any more. It passes folds by holding whichever
// variable changes fastest (local parameterisation).
import { VARIABLES } from "../model";
import { at, copyNumbers, larger, numbers, put } from "./arrays";
import { correct, lead, NODE_NUMBERS, nodeAt, SLOPES, SURPLUS, SURPLUS_SLOPE, setLead } from "./branch";
import { findCrossings, renewBudget } from "./crossings";
import { powerFrom, stretched } from "./curve";
import { member, populationOf, size } from "./face";
import { giveUp } from "./found";
import { invader, invaderCount } from "./invaders";

const NODES = numbers(2 * NODE_NUMBERS);
/** Where the caller puts the first node. */
export const ONSET = NODES;
const PREDICTED = numbers(VARIABLES + 1);
const POWERS = numbers(VARIABLES + 1);
const PEAKS = numbers(VARIABLES);

/** In the logarithm of the lead. */
const LONGEST_STEP = 3.0;
const SHORTEST_STEP = 1e-7;
const MOST_STEPS = 2000;

/** The variable that should take the lead: one that changes much faster, or any other where the lead is stuck. */
function successor(node: usize, isStuck: bool): i32 {
  let best = lead;
  let highest = isStuck ? 0 : 1.5;
  for (let place = 0; place < size; place++) {
    const i = member(place);
    const slope = at(node, SLOPES + i);
    // What keeps in step with a stuck lead would be stuck too.
    const speed = isStuck ? abs(slope * (slope - 1)) : abs(slope);
    if (!(at(node, i) > 0 && speed > highest)) continue;
    best = i;
    highest = speed;
  }
  return best;
}

/** Gives the slope that the new lead had. */
function handLeadTo(next: i32, node: usize): f64 {
  const slope = at(node, SLOPES + next);
  for (let k = 0; k < size; k++) put(node, SLOPES + member(k), at(node, SLOPES + member(k)) / slope);
  put(node, SURPLUS_SLOPE, at(node, SURPLUS_SLOPE) / slope);
  setLead(next);
  return slope;
}

function fitPowers(next: usize, node: usize, step: f64): void {
  for (let place = 0; place < size; place++) {
    const i = member(place);
    put(POWERS, i, powerFrom((at(next, SLOPES + i) * at(next, i)) / (at(node, SLOPES + i) * at(node, i)), step));
  }
  put(POWERS, SURPLUS, powerFrom(at(next, SURPLUS_SLOPE) / at(node, SURPLUS_SLOPE), step));
}

function resetPowers(node: usize): void {
  for (let place = 0; place < size; place++) put(POWERS, member(place), larger(at(node, SLOPES + member(place)), 1));
  put(POWERS, SURPLUS, 1);
}

/** False where the step would take a compartment close to 0, before it has the lead. */
function predict(next: usize, node: usize, step: f64): bool {
  copyNumbers(next, node, VARIABLES);
  for (let place = 0; place < size; place++) {
    const i = member(place);
    const slope = at(node, SLOPES + i);
    const factor = i === lead ? Math.exp(step) : 1 + slope * stretched(step, at(POWERS, i));
    if (i !== lead && at(node, i) > 0 && factor < 0.2 && factor < 0.3 * Math.exp(slope * step)) return false;
    put(next, i, at(node, i) * factor);
  }
  put(next, SURPLUS, at(node, SURPLUS) + at(node, SURPLUS_SLOPE) * stretched(step, at(POWERS, SURPLUS)));
  copyNumbers(PREDICTED, next, VARIABLES + 1);
  return true;
}

/** How far the branch was from the prediction, relative to each value. Infinite where one has changed its sign. */
function surprise(next: usize, node: usize): f64 {
  const distance = abs(at(node, SURPLUS)) + abs(at(next, SURPLUS)) + 0.01;
  let largest = abs(at(next, SURPLUS) - at(PREDICTED, SURPLUS)) / distance;
  for (let place = 0; place < size; place++) {
    const i = member(place);
    const value = at(next, i);
    const predicted = at(PREDICTED, i);
    if (value < 0 && predicted >= 0) return Infinity;
    if (!(predicted > 0 && value > 0)) continue;
    largest = larger(largest, abs(value - predicted) / Math.sqrt(value * predicted));
    // A slope that soars means that the lead is about to turn.
    if (abs(at(next, SLOPES + i)) > 12) largest = larger(largest, 1);
  }
  return largest;
}

/** True where a compartment is all but empty, or has outgrown everyone, and the invaders have nothing to gain. */
function hasEnded(node: usize, base: usize, direction: f64): bool {
  const surplus = at(node, SURPLUS);
  const isLosing = surplus < 0 && direction * at(node, SURPLUS_SLOPE) < -0.1 * surplus;
  let hasStalled = direction < 0;
  for (let k = 0; k < invaderCount; k++) if (direction * at(node, SLOPES + invader(k)) > 0.1) hasStalled = false;
  let hasMoved = false;
  for (let place = 0; place < size; place++) {
    const i = member(place);
    put(PEAKS, i, larger(at(PEAKS, i), at(node, i)));
    if (at(base, i) > 0 && !(at(node, i) > 0.5 * at(base, i) && at(node, i) < 2 * at(base, i))) hasMoved = true;
  }
  if (at(node, lead) < (isLosing && hasStalled ? 0.02 : 1e-14) * at(PEAKS, lead)) return true;
  return at(node, lead) > populationOf(base) * (isLosing && hasMoved ? 100 : 1e18);
}

/** Records the equilibria on the branch. `tolerance` is the surprise that a step aims at. */
export function follow(base: usize, tolerance: f64): void {
  let node = ONSET;
  let next = nodeAt(NODES, 1);
  let step = LONGEST_STEP;
  renewBudget();
  copyNumbers(PEAKS, node, VARIABLES);
  resetPowers(node);
  for (let count = 0, failures = 0; count < MOST_STEPS; count++) {
    const isStuck = failures === 3;
    const chosen = failures === 0 || isStuck ? successor(node, isStuck) : lead;
    if (chosen !== lead) {
      if (handLeadTo(chosen, node) < 0) step = -step;
      if (isStuck && !correct(node, 15)) break;
      resetPowers(node);
    }
    while (!predict(next, node, step) && abs(step) > SHORTEST_STEP) step *= 0.7;
    const error = correct(next, 7) ? surprise(next, node) : Infinity;
    // No step is short enough to smooth the jump of a switch.
    if (!(error < 3 * tolerance) && !(abs(step) < SHORTEST_STEP && error < Infinity)) {
      if (abs(step) < SHORTEST_STEP) break;
      step *= 0.4;
      if (error === Infinity) failures++;
      continue;
    }
    failures = 0;
    findCrossings(node, next, step, 0);
    fitPowers(next, node, step);
    const passed = node;
    node = next;
    next = passed;
    if (hasEnded(node, base, step > 0 ? 1 : -1)) return;
    step = copysign(min(LONGEST_STEP, abs(step) * max(0.5, min(3, Math.sqrt(tolerance / error)))), step);
  }
  giveUp();
}
