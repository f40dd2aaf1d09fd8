// Follows a branch from its onset until no equilibrium can come any more. It passes folds by holding whichever
// variable changes fastest (local parameterisation).
import { VARIABLES } from "../model";
import { at, copyNumbers, larger, numbers, put } from "./arrays";
import { correct, lead, NODE_NUMBERS, nodeAt, SLOPES, SURPLUS, SURPLUS_SLOPE, setLead } from "./branch";
import { findCrossings, renewBudget } from "./crossings";
import { member, populationOf, size } from "./face";
import { giveUp } from "./found";
import { invader, invaderCount } from "./invaders";

const NODES = numbers(2 * NODE_NUMBERS);
/** Where the caller puts the first node. */
export const ONSET = NODES;
const PREDICTED = numbers(VARIABLES + 1);
const PEAKS = numbers(VARIABLES);

/** In the logarithm of the lead. */
const LONGEST_STEP = 3.0;
const SHORTEST_STEP = 1e-7;
const MOST_STEPS = 2000;

/** Hands the lead to a variable that changes much faster. Gives the slope that it had. */
function changeLead(node: usize): f64 {
  let fastest = lead;
  for (let place = 0; place < size; place++) {
    const i = member(place);
    if (at(node, i) > 0 && abs(at(node, SLOPES + i)) > larger(1.5, abs(at(node, SLOPES + fastest)))) fastest = i;
  }
  if (fastest === lead) return 1;
  const slope = at(node, SLOPES + fastest);
  for (let place = 0; place < size; place++)
    put(node, SLOPES + member(place), at(node, SLOPES + member(place)) / slope);
  put(node, SURPLUS_SLOPE, at(node, SURPLUS_SLOPE) / slope);
  setLead(fastest);
  return slope;
}

function predict(next: usize, node: usize, step: f64): void {
  copyNumbers(next, node, VARIABLES);
  for (let place = 0; place < size; place++) {
    const i = member(place);
    put(next, i, at(node, i) * Math.exp(step * at(node, SLOPES + i)));
  }
  // As the susceptible run out, the surplus nears -1 like a power of the lead.
  const room = 1 + at(node, SURPLUS);
  const rise = step * at(node, SURPLUS_SLOPE);
  put(next, SURPLUS, at(node, SURPLUS) + (rise < -1e-3 * room && room > 0 ? room * Math.expm1(rise / room) : rise));
  copyNumbers(PREDICTED, next, VARIABLES + 1);
}

/** How far the branch was from the prediction, relative to each value. Infinite where one has changed its sign. */
function surprise(next: usize, node: usize): f64 {
  const distance = abs(at(node, SURPLUS)) + abs(at(next, SURPLUS)) + 0.01;
  let largest = abs(at(next, SURPLUS) - at(PREDICTED, SURPLUS)) / distance;
  for (let place = 0; place < size; place++) {
    const value = at(next, member(place));
    const predicted = at(PREDICTED, member(place));
    if (value < 0 && predicted >= 0) return Infinity;
    if (predicted > 0 && value > 0) largest = larger(largest, abs(value - predicted) / Math.sqrt(value * predicted));
  }
  return largest;
}

/** True where a compartment is all but empty, or the infected outnumber everyone and only lose by growing. */
function hasEnded(node: usize, base: usize, direction: f64): bool {
  const population = populationOf(base);
  let most = invader(0);
  for (let k = 1; k < invaderCount; k++) if (at(node, invader(k)) > at(node, most)) most = invader(k);
  const surplus = at(node, SURPLUS);
  const isLosing = surplus < 0 && direction * at(node, SURPLUS_SLOPE) < -0.01 * surplus;
  const hasStalled = direction * at(node, SLOPES + most) < 0.01;
  const empty = isLosing && hasStalled ? 1e-4 : 1e-14;
  let hasMoved = false;
  for (let place = 0; place < size; place++) {
    const i = member(place);
    put(PEAKS, i, larger(at(PEAKS, i), at(node, i)));
    if (i === lead && at(node, i) < empty * at(PEAKS, i)) return true;
    if (at(base, i) > 0 && !(at(node, i) > 0.5 * at(base, i) && at(node, i) < 2 * at(base, i))) hasMoved = true;
  }
  return at(node, most) > population * (isLosing && hasMoved ? 10 : 1e18);
}

/** Records the equilibria on the branch. `tolerance` is the surprise that a step aims at. */
export function follow(base: usize, tolerance: f64): void {
  let node = ONSET;
  let next = nodeAt(NODES, 1);
  let step = 0.5 * LONGEST_STEP;
  renewBudget();
  copyNumbers(PEAKS, node, VARIABLES);
  for (let count = 0; count < MOST_STEPS; count++) {
    if (changeLead(node) < 0) step = -step;
    predict(next, node, step);
    const error = correct(next, 7) ? surprise(next, node) : Infinity;
    // No step is short enough to smooth the jump of a switch.
    if (!(error < 3 * tolerance) && !(abs(step) < SHORTEST_STEP && error < Infinity)) {
      if (abs(step) < SHORTEST_STEP) break;
      step *= 0.4;
      continue;
    }
    findCrossings(node, next, step, 0);
    const passed = node;
    node = next;
    next = passed;
    if (hasEnded(node, base, step > 0 ? 1 : -1)) return;
    step = copysign(min(LONGEST_STEP, abs(step) * max(0.5, min(3, Math.sqrt(tolerance / error)))), step);
  }
  giveUp();
}
