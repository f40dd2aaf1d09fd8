// Shows that invaders cannot last because they drain a total that is conserved without them. Deaths from the disease
// do so where immunity wanes in a closed population, or where births make up for natural deaths alone.
import { INFECTED, ORIGINS_PATTERN, VARIABLES } from "../model";
import { at, clearNumbers, copyNumbers, numbers, put } from "./arrays";
import { closeFace, emptyFace, include, member, sampleNear, size, startFace } from "./face";
import { evaluate, gross, JACOBIAN, pattern, rate } from "./field";
import { own } from "./frame";
import { invader, invaderCount } from "./invaders";
import { findLaws, hasLaw, lawOf } from "./laws";
import { columnOf, rowStart } from "./pattern";

const ROUNDING = 1e-13;

const SAMPLE = numbers(VARIABLES);
/** By variable: its weight in the total, and its part in the rate of that total. */
const WEIGHTS = numbers(VARIABLES);
const PARTS = numbers(VARIABLES);

/** The infected count as those did that they came from. */
function weighInfected(): void {
  for (let i = 0; i < INFECTED; i++) {
    const first = rowStart(ORIGINS_PATTERN, i);
    const hasOrigin = first < rowStart(ORIGINS_PATTERN, i + 1);
    put(WEIGHTS, i, hasOrigin ? at(WEIGHTS, columnOf(ORIGINS_PATTERN, VARIABLES, first)) : 0);
  }
}

/** True where the total's rate, as evaluated at SAMPLE, is linear in the infected alone, with slopes of one sign. */
function driftsOneWay(): bool {
  weighInfected();
  clearNumbers(PARTS, VARIABLES);
  let drift: f64 = 0;
  let noise: f64 = 0;
  for (let i = 0; i < VARIABLES; i++) {
    const weight = at(WEIGHTS, i);
    if (weight === 0) continue;
    drift += weight * rate(i);
    noise += ROUNDING * abs(weight) * gross(i);
    for (let k = rowStart(pattern, i); k < rowStart(pattern, i + 1); k++) {
      const source = columnOf(pattern, VARIABLES, k);
      put(PARTS, source, at(PARTS, source) + weight * own(JACOBIAN, k) * at(SAMPLE, source));
    }
  }
  let explained: f64 = 0;
  for (let i = 0; i < VARIABLES; i++) {
    if (abs(at(PARTS, i)) <= noise) continue;
    if (i >= INFECTED || !(at(PARTS, i) * drift > 0)) return false;
    explained += at(PARTS, i);
  }
  return abs(drift) > 100 * noise && abs(drift - explained) <= 10 * noise;
}

function addLaw(keeper: i32): void {
  for (let k = 0; k <= keeper; k++) put(WEIGHTS, member(k), at(WEIGHTS, member(k)) + at(lawOf(keeper), k));
}

/** Tries each total of the uninfected, then their sum. It leaves the face as that of the uninfected. */
export function drainsTotal(base: usize): bool {
  startFace(base);
  for (let k = 0; k < invaderCount; k++) include(invader(k));
  closeFace(base);
  copyNumbers(SAMPLE, sampleNear(base, 0), VARIABLES);
  emptyFace();
  for (let i = INFECTED; i < VARIABLES; i++) if (at(SAMPLE, i) !== 0) include(i);
  findLaws(base);
  evaluate(SAMPLE);
  for (let keeper = 0; keeper < size; keeper++) {
    if (!hasLaw(keeper)) continue;
    clearNumbers(WEIGHTS, VARIABLES);
    addLaw(keeper);
    if (driftsOneWay()) return true;
  }
  clearNumbers(WEIGHTS, VARIABLES);
  for (let keeper = 0; keeper < size; keeper++) if (hasLaw(keeper)) addLaw(keeper);
  return driftsOneWay();
}
