// The change to the model that puts any level of infection at rest: each invader is taken out at `surplus` times the
// rate at which it leaves anyway, and handed back to the compartments that it came from, in proportion to their sizes.
// A negative surplus infects them. Nobody is lost, so the population keeps the size that it has in the model.
import { ORIGINS_PATTERN, VARIABLES } from "../model";
import { at, largestOf, numbers, put } from "./arrays";
import { placeOf } from "./face";
import { JACOBIAN, pattern, TURNOVER } from "./field";
import { own } from "./frame";
import { invader, invaderCount } from "./invaders";
import { hasLaw } from "./laws";
import { addEntry, SIZES, STEP } from "./linear";
import { columnOf, diagonalOf, rowStart } from "./pattern";

/** By invader: the rate at which it leaves. */
export const EXITS = numbers(VARIABLES);
/** By place: what a surplus of 1 adds to each rate. */
export const TRANSFERS = numbers(VARIABLES);

/** Takes the rates of leaving from the last evaluation: the negative terms on the Jacobian's diagonal. */
export function takeExits(): void {
  for (let k = 0; k < invaderCount; k++) {
    const i = invader(k);
    const diagonal = diagonalOf(pattern, VARIABLES, i);
    const exit = diagonal < rowStart(pattern, i) ? 0 : 0.5 * (own(TURNOVER, i) - own(JACOBIAN, diagonal));
    put(EXITS, k, exit > 1e-14 * own(TURNOVER, i) ? exit : own(TURNOVER, i));
  }
  const fastest = largestOf(EXITS, invaderCount);
  for (let k = 0; k < invaderCount; k++) if (at(EXITS, k) === 0) put(EXITS, k, fastest > 0 ? fastest : 1);
}

/** @inline */
function transfer(place: i32, amount: f64, surplus: f64): void {
  put(TRANSFERS, place, at(TRANSFERS, place) + amount);
  put(STEP, place, at(STEP, place) - surplus * amount);
  put(SIZES, place, at(SIZES, place) + abs(surplus * amount));
}

/** @inline */
function origin(entry: i32): i32 {
  return columnOf(ORIGINS_PATTERN, VARIABLES, entry);
}

function handBack(x: usize, i: i32, exit: f64, surplus: f64): void {
  const first = rowStart(ORIGINS_PATTERN, i);
  const end = rowStart(ORIGINS_PATTERN, i + 1);
  let total: f64 = 0;
  for (let k = first; k < end; k++) total += at(x, origin(k));
  for (let k = first; k < end && total !== 0; k++) {
    const place = placeOf(origin(k));
    if (place < 0 || hasLaw(place)) continue;
    const share = at(x, origin(k)) / total;
    transfer(place, exit * at(x, i) * share, surplus);
    addEntry(place, placeOf(i), surplus * exit * share);
    for (let other = first; other < end && end > first + 1; other++) {
      const slope = ((other === k ? 1 - share : -share) * surplus * exit * at(x, i)) / total;
      if (placeOf(origin(other)) >= 0) addEntry(place, placeOf(origin(other)), slope);
    }
  }
}

/** Adds the change to the assembled Newton system. TRANSFERS must be 0. */
export function addCulling(x: usize, surplus: f64): void {
  for (let k = 0; k < invaderCount; k++) {
    const i = invader(k);
    const place = placeOf(i);
    if (!hasLaw(place)) {
      transfer(place, -at(EXITS, k) * at(x, i), surplus);
      addEntry(place, place, -surplus * at(EXITS, k));
    }
    handBack(x, i, at(EXITS, k), surplus);
  }
}
