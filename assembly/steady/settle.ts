// The steady state that a population reaches, by linearly implicit Euler steps that grow into Newton steps
// (pseudo-transient continuation). Long steps can land on a state that the population would leave, such as extinction
// under logistic growth, so the state is checked, and the way is walked again with more care where need be.
import { VARIABLES } from "../model";
import { at, clearNumbers, copyNumbers, larger, largestOf, numbers, put } from "./arrays";
import { closeFace, member, populationOf, sampleNear, size, startFace } from "./face";
import { evaluate, gross, isAtRest, rate, TURNOVER } from "./field";
import { own } from "./frame";
import { findLaws, hasLaw } from "./laws";
import { assemble, STEP, solveAgain, solveStep } from "./linear";
import { convergePerHead } from "./newton";
import {
  abscissa,
  addFaceEigenvalues,
  clearSpectrum,
  eigenvalueCount,
  IM,
  isDegenerate,
  RE,
  sizeOfEigenvalue,
  spectralNoise,
} from "./spectrum";

export enum Outcome {
  Reached,
  /** The state is steady, but the population does not come to it. */
  Repelled,
  Unbounded,
  /** Nobody is left alive, where rates such as `S*I/N` have no state to rest in. */
  Extinct,
  Lost,
}

/** The error of one step against each compartment: at first, near a repelling state, and where the way matters. */
const QUICK = 0.05;
const CAREFUL = 0.003;
const EXACT = 1e-7;
/** Shares of the largest size that a compartment has had, and of the starting population. */
const VANISHED = 1e-25;
const UNBOUNDED = 1e30;
const EXTINCT = 1e-12;

const START = numbers(VARIABLES);
const FIRST_FIND = numbers(VARIABLES);
const TRIAL = numbers(VARIABLES);
const PEAKS = numbers(VARIABLES);
const ERRORS = numbers(VARIABLES);

function faceSpectrum(): void {
  clearSpectrum();
  addFaceEigenvalues();
}

/** The longest step at which what grows in the model also grows in the steps. */
function longestFaithfulStep(): f64 {
  faceSpectrum();
  let longest = Infinity;
  const noise = spectralNoise();
  for (let k = 0; k < eigenvalueCount; k++) {
    if (at(RE, k) > noise) longest = min(longest, (0.5 * at(RE, k)) / (sizeOfEigenvalue(k) * sizeOfEigenvalue(k)));
  }
  return longest;
}

/** What changes in proportion to itself never passes 0, even where it is too small for the step to follow it. @inline */
function stepped(i: i32, value: f64, step: f64): f64 {
  const passesZero = (value + step) * value < 0 && gross(i) <= 2 * own(TURNOVER, i) * abs(value);
  if (!passesZero) return value + step;
  return rate(i) * value > 0 ? 3 * value : copysign(min(0.1 * abs(value), abs(value + step)), value);
}

/** Steps from `x`, the point last evaluated, to TRIAL. Gives the relative error, or NaN. */
function tryStep(x: usize, step: f64, floor: f64): f64 {
  assemble(x, 1 / step);
  copyNumbers(ERRORS, STEP, size);
  if (!solveStep()) return NaN;
  for (let k = 0; k < size; k++) put(TRIAL, member(k), stepped(member(k), at(x, member(k)), at(STEP, k)));
  evaluate(TRIAL);
  for (let k = 0; k < size; k++) put(ERRORS, k, hasLaw(k) ? 0 : -0.5 * (rate(member(k)) + at(ERRORS, k)));
  solveAgain(ERRORS);
  let error: f64 = 0;
  for (let k = 0; k < size; k++) {
    const scale = larger(abs(at(x, member(k))), abs(at(TRIAL, member(k)))) + 1e-3 * at(PEAKS, k) + floor;
    error = max(error, abs(at(ERRORS, k)) / scale);
  }
  return error;
}

/** Moves `x` to TRIAL, and gives the largest relative change. */
function acceptStep(x: usize, extrapolates: bool): f64 {
  let change: f64 = 0;
  let isAltered = extrapolates;
  for (let k = 0; k < size; k++) {
    let value = at(TRIAL, member(k)) + (extrapolates ? at(ERRORS, k) : 0);
    put(PEAKS, k, larger(at(PEAKS, k), abs(value)));
    if (value !== 0 && abs(value) < VANISHED * at(PEAKS, k)) {
      value = 0;
      isAltered = true;
    }
    if (value !== 0) change = larger(change, abs(at(STEP, k) / value));
    put(x, member(k), value);
  }
  if (isAltered) evaluate(x);
  return change;
}

function walk(x: usize, tolerance: f64, mostSteps: i32, mayDieOut: bool = false): Outcome {
  copyNumbers(x, START, VARIABLES);
  copyNumbers(TRIAL, START, VARIABLES);
  clearNumbers(PEAKS, size);
  evaluate(x);
  let fastest: f64 = 0;
  for (let k = 0; k < size; k++) fastest = larger(own(TURNOVER, member(k)), fastest);
  const firstStep = Math.sqrt(tolerance) / (fastest > 0 && fastest < Infinity ? fastest : 1);
  const population = populationOf(START);
  let hasTurnedNegative = false;
  for (let count = 0, step = firstStep; count < mostSteps && step > 1e-30 * firstStep; count++) {
    if (tolerance === CAREFUL) step = min(step, longestFaithfulStep());
    const error = tryStep(x, step, 1e-5 * populationOf(x));
    if (!(error <= 2 * tolerance)) {
      step *= 0.25;
      evaluate(x);
      continue;
    }
    for (let k = 0; k < size; k++) if (at(TRIAL, member(k)) * at(x, member(k)) < 0) hasTurnedNegative = true;
    const change = acceptStep(x, tolerance === EXACT && error > 0.01 * EXACT);
    if (largestOf(x, VARIABLES) > UNBOUNDED * population) return hasTurnedNegative ? Outcome.Lost : Outcome.Unbounded;
    if (mayDieOut && largestOf(x, VARIABLES) < EXTINCT * population) return Outcome.Extinct;
    // A slow drift also makes small changes while the steps are short, but not beside rates that are all rounding.
    if (change < 1e-8 && isAtRest(step > 1e9 * firstStep ? 1e-11 : 1e-15)) return Outcome.Reached;
    step = min(1e200 * firstStep, step * min(30, 0.9 * Math.sqrt(tolerance / error)));
  }
  return Outcome.Lost;
}

/** After a walk: true where a compartment has vanished in a trough, from which it would have grown again. */
function hasLostSpecies(x: usize): bool {
  let isAnyGone = false;
  for (let k = 0; k < size; k++) if (abs(at(x, member(k))) < 1e-12 * at(PEAKS, k)) isAnyGone = true;
  if (!isAnyGone) return false;
  faceSpectrum();
  return abscissa() > spectralNoise();
}

/** Oscillations may fade too slowly to be followed. Moves `x` to a stable state with everyone present, if it can. */
function findCentre(x: usize): bool {
  copyNumbers(TRIAL, sampleNear(START, 0), VARIABLES);
  if (!convergePerHead(TRIAL)) return false;
  evaluate(TRIAL);
  faceSpectrum();
  if (!(abscissa() < -spectralNoise())) return false;
  copyNumbers(x, TRIAL, VARIABLES);
  return true;
}

/** Moves `x` to where it comes to rest. It leaves the face as that of the way. */
export function settle(x: usize, isPathNeeded: bool): Outcome {
  evaluate(x);
  if (isAtRest(1e-15)) return Outcome.Reached;
  copyNumbers(START, x, VARIABLES);
  startFace(x);
  closeFace(x);
  findLaws(x);
  const quick = walk(x, QUICK, 2000, !isPathNeeded);
  if (quick === Outcome.Unbounded || (!isPathNeeded && quick !== Outcome.Lost)) return quick;
  let mostSteps = size > 30 ? 300 : 1500;
  if (quick === Outcome.Reached) {
    faceSpectrum();
    if (!(abscissa() > spectralNoise())) {
      if (!isDegenerate()) return Outcome.Reached;
      // A constant inflow gets lost in the rounding of a population that has grown for ever.
      if (populationOf(x) > 1e13 * populationOf(START)) return Outcome.Unbounded;
      return walk(x, EXACT, 200_000);
    }
    copyNumbers(FIRST_FIND, x, VARIABLES);
    // What spirals outward most likely ends on a cycle, however long it is followed.
    for (let k = 0; k < eigenvalueCount; k++) if (at(RE, k) > 0 && at(IM, k) !== 0) mostSteps = 200;
  }
  const careful = walk(x, CAREFUL, mostSteps, quick === Outcome.Lost);
  const hasEnded = careful === Outcome.Reached || careful === Outcome.Extinct;
  if (hasEnded && !(isPathNeeded && hasLostSpecies(x))) return careful;
  if (careful !== Outcome.Unbounded && isPathNeeded && findCentre(x)) return Outcome.Reached;
  if (quick !== Outcome.Reached) return hasEnded ? Outcome.Lost : careful;
  copyNumbers(x, FIRST_FIND, VARIABLES);
  return Outcome.Repelled;
}
