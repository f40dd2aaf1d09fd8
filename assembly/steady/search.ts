// Every equilibrium of the current lane: the disease-free one, those that invaders of it lead to, those that
// invaders of these lead to, and so on. Where that does not apply, the model's own motion and scattered guesses serve.
import { FREE, INFECTED, IS_SPECIES, initial, LASTS_WITHOUT_HOSTS, RANK, VARIABLES } from "../model";
import { EXTINCT, IMPORTED, NEGATIVE, NO_CONVERGENCE, NO_EQUILIBRIUM, OK, RELAPSE } from "../status";
import { at, copyNumbers, indexAt, numbers, put, vectors } from "./arrays";
import { drainsTotal } from "./attrition";
import { DISEASE_FREE } from "./disease-free";
import { closeFace, member, populationOf, size, startFace } from "./face";
import { evaluate, isAtRest, useWholeModel } from "./field";
import { follow, ONSET } from "./follow";
import { forgetAll, found, foundCount, giveUp, isComplete, isFull, record } from "./found";
import { FRAME, takeLane } from "./frame";
import {
  chooseImported,
  invader,
  invaderCount,
  isDrained,
  isJoint,
  listInvaders,
  mustBurnOut,
  nextInvaders,
  reopenFace,
} from "./invaders";
import { findLaws, hasLaw, lawCount, lawOf } from "./laws";
import { followMotion, infectMost, restoreTotals } from "./motion";
import { findImportedOnset, findOnset, Onset } from "./onset";
import { GUESS, isPossible, openWholeFace, scatter, tryGuess } from "./scatter";
import { Outcome, settle } from "./settle";

/** Guesses that cost about as much as these many for a small model. */
function affordable(guesses: f64): i32 {
  return <i32>min(guesses, (guesses * 2e4) / (<f64>VARIABLES * VARIABLES * VARIABLES));
}

const SHIFTED = numbers(VARIABLES);
const START = vectors(VARIABLES);
/** The state whose conserved totals count: the disease-free one, or else the initial values. */
export const REFERENCE = numbers(VARIABLES);

/** True where the first equilibrium found is the disease-free one that R0 is taken at. */
export let hasDiseaseFree = false;
/** False where all that was found came from the guesses of a thorough search, and so says nothing of the regime. */
export let hasOutcome = false;
let isThorough = false;

/** The surprise that a step along a branch aims at. @inline */
function tolerance(): f64 {
  return isThorough ? 0.03 : 0.15;
}

/** In a closed population the branch may leave from another point of a continuum than `base`, or from none. */
function invadeWithoutBranch(base: usize): void {
  startFace(base);
  closeFace(base);
  findLaws(base);
  let isSure = lawCount > 0;
  for (let share = 1e-3; share < 1; share *= 300) {
    copyNumbers(GUESS, base, VARIABLES);
    for (let k = 0; k < invaderCount; k++) put(GUESS, invader(k), (share * populationOf(base)) / invaderCount);
    restoreTotals(base);
    if (!followMotion(base, invader(0) < INFECTED, true)) isSure = false;
  }
  scatter(base, affordable(12), i32.MAX_VALUE, true);
  if (!isSure) giveUp();
}

/** Passes what a member holds to one that shares a total with it, and that will still be there at rest, if any. */
function passOn(place: i32): bool {
  let isPassed = false;
  for (let keeper = 0; keeper < size; keeper++) {
    if (!hasLaw(keeper) || at(lawOf(keeper), place) === 0) continue;
    for (let k = size - 1; k >= 0; k--) {
      const weight = at(lawOf(keeper), k);
      if (weight === 0 || member(k) < INFECTED || isDrained(member(k))) continue;
      put(
        SHIFTED,
        member(k),
        at(SHIFTED, member(k)) + (at(SHIFTED, member(place)) * at(lawOf(keeper), place)) / weight,
      );
      isPassed = true;
      break;
    }
  }
  put(SHIFTED, member(place), 0);
  return isPassed;
}

/**
 * Where the disease empties a compartment for good, its branch leaves from the state in which that has happened.
 * Gives 0 where nobody is left uninfected, or where the totals of that state depend on how many die on the way.
 */
function afterBurnout(base: usize): usize {
  let isShifted = false;
  let isLost = false;
  copyNumbers(SHIFTED, base, VARIABLES);
  for (let place = 0; place < size; place++) {
    if (at(base, member(place)) === 0 || !isDrained(member(place))) continue;
    if (!passOn(place)) isLost = true;
    isShifted = true;
  }
  if (!isShifted) return base;
  if (!isPossible(SHIFTED)) return 0;
  if (settle(SHIFTED, true) !== Outcome.Reached) giveUp();
  reopenFace(SHIFTED);
  findLaws(SHIFTED);
  return isLost && lawCount > 0 ? 0 : SHIFTED;
}

/**
 * Strains or groups that help each other may last together in a state to which no branch leads. Newton's method
 * from a high level of infection is cheap, and has to do for groups whose branch has crossed once at most.
 */
function lookApart(base: usize, areSeveral: bool): void {
  const hasGroups = RANK > 1 && base === found(0);
  if (!areSeveral && !hasGroups) return;
  const hasFolded = !areSeveral && foundCount > 2;
  infectMost(base, 0.2);
  if (affordable(1) > 0) tryGuess(populationOf(base), true);
  if (!areSeveral && !hasFolded) return;
  infectMost(base, 0.2);
  followMotion(base, true, true);
  if (hasFolded) scatter(base, affordable(40), i32.MAX_VALUE, true);
}

function invade(base: usize): void {
  let strains = 0;
  let areJoint = false;
  listInvaders(base);
  while (nextInvaders(base) && !isFull()) {
    if (mustBurnOut(base)) continue;
    if (invader(0) < INFECTED) strains++;
    findLaws(base);
    const start = afterBurnout(base);
    const onset = start === 0 ? Onset.Missing : findOnset(ONSET, start);
    if (onset === Onset.Found) follow(start, tolerance());
    else if (start === 0) invadeWithoutBranch(base);
    else if (onset === Onset.Missing && !drainsTotal(start)) invadeWithoutBranch(start);
    if (isJoint) areJoint = true;
  }
  if (strains > 0) lookApart(base, areJoint || strains > 1);
}

/** A `dfe` line may fix a state that is not at rest. The equilibrium is then where the population goes from there. */
function findRoot(status: i32): bool {
  takeLane(REFERENCE, DISEASE_FREE);
  if (status > NEGATIVE && status !== RELAPSE) return false;
  evaluate(REFERENCE);
  if (isAtRest(1e-10)) return true;
  return status !== RELAPSE && INFECTED + FREE < VARIABLES && settle(REFERENCE, true) === Outcome.Reached;
}

/** Records the disease-free states that lack one species, such as a predator: a disease may last only without it. */
function leaveOutSpecies(): void {
  for (let i = INFECTED; i < VARIABLES; i++) {
    if (!indexAt(IS_SPECIES, i) || at(REFERENCE, i) === 0) continue;
    copyNumbers(GUESS, REFERENCE, VARIABLES);
    put(GUESS, i, 0);
    if (!isPossible(GUESS)) continue;
    openWholeFace(REFERENCE);
    if (lawCount === 0 && settle(GUESS, true) === Outcome.Reached && isPossible(GUESS)) record(GUESS);
  }
}

/** Infected births may let the infected take the place of everyone else. */
function replaceHosts(): void {
  infectMost(REFERENCE, 0);
  followMotion(REFERENCE, true, true);
}

/** True where the branch of imported infection was followed. */
function followImports(): bool {
  chooseImported(REFERENCE);
  if (invaderCount === 0 || mustBurnOut(REFERENCE)) return false;
  findLaws(REFERENCE);
  if (findImportedOnset(ONSET, REFERENCE) !== Onset.Found) return false;
  follow(REFERENCE, tolerance());
  return true;
}

function searchWithoutRoot(status: i32): void {
  if ((status === IMPORTED || status === RELAPSE) && followImports()) return;
  copyNumbers(GUESS, REFERENCE, VARIABLES);
  initial(FRAME, 0, START);
  takeLane(REFERENCE, START);
  if (INFECTED === 0) {
    // The model's motion has been tried, and may have ended on a state that repels.
    openWholeFace(REFERENCE);
    tryGuess(populationOf(REFERENCE), false);
    copyNumbers(GUESS, REFERENCE, VARIABLES);
    if (foundCount === 0) tryGuess(populationOf(REFERENCE), false);
  } else {
    copyNumbers(GUESS, REFERENCE, VARIABLES);
    followMotion(REFERENCE, false, false);
  }
  if (status === EXTINCT) return;
  scatter(REFERENCE, affordable(24), INFECTED === 0 ? 1 : i32.MAX_VALUE, INFECTED > 0);
}

/** `status` is that of the disease-free state. A thorough search also looks where no sweep can afford to. */
export function searchEquilibria(status: i32, thorough: bool): i32 {
  isThorough = thorough;
  useWholeModel();
  forgetAll();
  hasDiseaseFree = findRoot(status);
  if (hasDiseaseFree) record(REFERENCE);
  else searchWithoutRoot(status);
  if (hasDiseaseFree && INFECTED > 0) leaveOutSpecies();
  if (hasDiseaseFree && LASTS_WITHOUT_HOSTS) replaceHosts();
  for (let k = 0; k < foundCount && !isFull() && INFECTED > 0; k++) invade(found(k));
  hasOutcome = foundCount > 0;
  if (thorough) scatter(REFERENCE, affordable(800), i32.MAX_VALUE, false);
  if (foundCount === 0) return status > NEGATIVE ? status : NO_EQUILIBRIUM;
  if (!isComplete || isFull()) return NO_CONVERGENCE;
  return status === NEGATIVE && INFECTED > 0 ? NEGATIVE : OK;
}
