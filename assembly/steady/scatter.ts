// Newton's method from scattered guesses, for the equilibria to which no branch leads. It proves nothing absent.
import { INFECTED, VARIABLES } from "../model";
import { at, copyNumbers, largestOf, numbers, put } from "./arrays";
import { emptyFace, include, populationOf } from "./face";
import { evaluate } from "./field";
import { found, foundCount, infectedIn, isFull, isKnown, record } from "./found";
import { findLaws } from "./laws";
import { converge } from "./newton";
import { addFaceEigenvalues, clearSpectrum, isDegenerate } from "./spectrum";

export const GUESS = numbers(VARIABLES);

let seed: u64 = 0;

/** From 0 to 1. Every row gets the same draws. */
function draw(): f64 {
  seed = seed * 1103515245 * 1664525 + 1013904223;
  return <f64>(seed >> 32) / 4294967296;
}

function powerOfTen(low: f64, high: f64): f64 {
  return Math.exp(Math.LN10 * (low + (high - low) * draw()));
}

/** Makes the face the whole model, with the conserved totals of `reference`. */
export function openWholeFace(reference: usize): void {
  emptyFace();
  for (let i = 0; i < VARIABLES; i++) include(i);
  findLaws(reference);
}

export function isPossible(x: usize): bool {
  for (let i = 0; i < VARIABLES; i++) if (INFECTED > 0 && at(x, i) < 0) return false;
  return INFECTED === 0 || largestOf(x, VARIABLES) > 0;
}

/** Records the equilibrium to which GUESS leads, unless it is one of a continuum. */
export function tryGuess(scale: f64, wantsEndemic: bool): void {
  if (!converge(GUESS, scale) || !isPossible(GUESS) || isKnown(GUESS, 1e-5)) return;
  if (wantsEndemic && infectedIn(GUESS) === 0) return;
  evaluate(GUESS);
  clearSpectrum();
  addFaceEigenvalues();
  if (!isDegenerate()) record(GUESS);
}

/** Most guesses have everyone present. Some lack the infected, and some lack compartments at random. */
function guess(turn: i32, reference: usize, scale: f64, wantsEndemic: bool): void {
  const known = foundCount > 0 && turn % 3 === 1 ? found(<i32>(draw() * foundCount)) : reference;
  copyNumbers(GUESS, known, VARIABLES);
  for (let i = 0; i < VARIABLES; i++) {
    let value = abs(at(known, i)) * powerOfTen(-2, 1);
    if (value === 0 || turn % 3 === 2) value = scale * powerOfTen(-4, INFECTED === 0 || turn % 5 === 4 ? 3 : 0);
    if (INFECTED === 0 && draw() < 0.35 && turn % 2 === 1) value = -value;
    if ((turn % 4 === 2 && i < INFECTED && !wantsEndemic) || (turn % 7 >= 5 && draw() < 0.4)) value = 0;
    put(GUESS, i, value);
  }
}

/** Tries guesses around `reference`, within its conserved totals, until `enough` equilibria are known. */
export function scatter(reference: usize, guesses: i32, enough: i32, wantsEndemic: bool): void {
  seed = 1;
  openWholeFace(reference);
  const scale = max(populationOf(reference), foundCount > 0 ? largestOf(found(0), VARIABLES) : 0);
  for (let turn = 0; turn < guesses && foundCount < enough && !isFull(); turn++) {
    guess(turn, reference, scale, wantsEndemic);
    tryGuess(scale, wantsEndemic);
  }
}
