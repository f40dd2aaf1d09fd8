// The equilibria that the model's own motion leads to, from GUESS.
import { INFECTED, VARIABLES } from "../model";
import { at, put } from "./arrays";
import { closeFace, include, member, populationOf, size, startFace } from "./face";
import { infectedIn, record } from "./found";
import { findLaws, hasLaw, lawOf, takeTotals, totalOf } from "./laws";
import { polish } from "./newton";
import { GUESS, isPossible } from "./scatter";
import { Outcome, settle } from "./settle";

/** Opens the face of everyone in GUESS or `base`, with the conserved totals of `base`. */
function openWithTotals(base: usize): void {
  startFace(GUESS);
  for (let i = 0; i < VARIABLES; i++) if (at(base, i) !== 0) include(i);
  closeFace(GUESS);
  findLaws(GUESS);
  takeTotals(base);
}

/** Scales the members of each conserved total in GUESS, to bring that total back to what it is in `base`. */
export function restoreTotals(base: usize): void {
  openWithTotals(base);
  for (let keeper = 0; keeper < size; keeper++) {
    if (!hasLaw(keeper)) continue;
    let total: f64 = 0;
    for (let k = 0; k <= keeper; k++) total += at(lawOf(keeper), k) * at(GUESS, member(k));
    const factor = totalOf(keeper) / total;
    for (let k = 0; k <= keeper && factor > 0 && factor < Infinity; k++) {
      if (at(lawOf(keeper), k) !== 0) put(GUESS, member(k), factor * at(GUESS, member(k)));
    }
  }
}

/** Records where the model goes. False if it neither comes to rest nor dies out. */
export function followMotion(base: usize, wantsEndemic: bool, takesTotalsOfBase: bool): bool {
  const outcome = settle(GUESS, false);
  if (outcome !== Outcome.Reached) return outcome === Outcome.Extinct;
  if (!isPossible(GUESS) || (wantsEndemic && infectedIn(GUESS) === 0)) return true;
  if (takesTotalsOfBase) {
    openWithTotals(base);
    if (!polish(GUESS) || !isPossible(GUESS)) return false;
  }
  record(GUESS);
  return true;
}

/** Makes GUESS a state in which all but a share of `base` are infected, and opens its face. */
export function infectMost(base: usize, spared: f64): void {
  const level = ((1 - spared) * populationOf(base)) / INFECTED;
  for (let i = 0; i < VARIABLES; i++) put(GUESS, i, i < INFECTED ? level : spared * at(base, i));
  restoreTotals(base);
}
