// The rates and their Jacobian at one state of the current lane: of the whole model, or of its demography alone.
import { splat } from "../lanes";
import {
  DEMOGRAPHY_ENTRIES,
  DEMOGRAPHY_PATTERN,
  demography,
  FREE,
  HAS_EQUILIBRIA,
  INFECTED,
  JACOBIAN_ENTRIES,
  JACOBIAN_PATTERN,
  linearise,
  rates,
  VARIABLES,
} from "../model";
import { at, putVector, slot, vectors } from "./arrays";
import { FRAME, own } from "./frame";

export const RATES = vectors(3 * VARIABLES + max(DEMOGRAPHY_ENTRIES, JACOBIAN_ENTRIES));
/** The size of each rate if nothing in it cancelled. */
export const GROSS = slot(RATES, VARIABLES);
/** The same of the Jacobian's diagonal: how quickly each variable turns over. */
export const TURNOVER = slot(RATES, 2 * VARIABLES);
export const JACOBIAN = slot(RATES, 3 * VARIABLES);
const STATE = vectors(VARIABLES);

let withDisease = false;
export let pattern: usize = 0;
/** The variables that can move. */
export let firstMoving = 0;
export let endMoving = 0;

export function useDemography(): void {
  withDisease = false;
  pattern = DEMOGRAPHY_PATTERN;
  firstMoving = INFECTED;
  endMoving = INFECTED + FREE;
}

export function useWholeModel(): void {
  withDisease = true;
  pattern = JACOBIAN_PATTERN;
  firstMoving = 0;
  endMoving = VARIABLES;
}

/** @inline */
function setState(x: usize): void {
  for (let i = 0; i < VARIABLES; i++) putVector(STATE, i, splat(at(x, i)));
}

export function evaluate(x: usize): void {
  setState(x);
  if (HAS_EQUILIBRIA && withDisease) linearise(FRAME, STATE, RATES);
  else demography(FRAME, STATE, RATES);
}

/** Computes the rates at least. */
export function evaluateRates(x: usize): void {
  setState(x);
  if (HAS_EQUILIBRIA && withDisease) rates(FRAME, STATE, RATES);
  else demography(FRAME, STATE, RATES);
}

/** @inline */
export function rate(variable: i32): f64 {
  return own(RATES, variable);
}

/** @inline */
export function gross(variable: i32): f64 {
  return own(GROSS, variable);
}

/** True where every rate is zero, within this share of its terms. */
export function isAtRest(tolerance: f64): bool {
  for (let i = firstMoving; i < endMoving; i++) {
    if (!(abs(rate(i)) <= tolerance * gross(i) && gross(i) < Infinity)) return false;
  }
  return true;
}
