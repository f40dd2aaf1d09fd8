// The spectrum of an equilibrium, and what all of them make of the current lane. The Jacobian splits into the block
// of the absent strains and that of everyone else, whose own conserved totals are the directions along a continuum.
import { INFECTED, VARIABLES } from "../model";
import { indexAt, indices, larger, putIndex } from "./arrays";
import { closeFace, denseJacobian, emptyFace, include, member, placeOf, size, startFace } from "./face";
import { evaluate, TURNOVER } from "./field";
import { found, foundCount, infectedIn, isFull } from "./found";
import { own } from "./frame";
import { findLaws } from "./laws";
import { MATRIX } from "./linear";
import {
  abscissa,
  addEigenvalues,
  addFaceEigenvalues,
  clearSpectrum,
  eigenvalueCount,
  spectralNoise,
} from "./spectrum";

/** Positions in REGIMES of src/engine/steady-types.ts. */
enum Regime {
  DiseaseFree,
  Endemic,
  Bistable,
  Oscillating,
  Outbreak,
}

const IS_ABSENT = indices(VARIABLES);

/** The fastest turnover among the absent, against which their growth counts as 0. */
let absentTurnover: f64 = 0;

function openResidents(x: usize): void {
  startFace(x);
  for (let i = INFECTED; i < VARIABLES; i++) include(i);
  closeFace(x);
}

function absentSpectrum(x: usize): void {
  clearSpectrum();
  absentTurnover = 0;
  openResidents(x);
  if (size === VARIABLES) return;
  for (let i = 0; i < VARIABLES; i++) putIndex(IS_ABSENT, i, <i32>(placeOf(i) < 0));
  emptyFace();
  for (let i = 0; i < VARIABLES; i++) if (indexAt(IS_ABSENT, i)) include(i);
  evaluate(x);
  for (let place = 0; place < size; place++) absentTurnover = larger(absentTurnover, own(TURNOVER, member(place)));
  denseJacobian(MATRIX);
  addEigenvalues(MATRIX, size);
}

export function findSpectrum(x: usize): void {
  absentSpectrum(x);
  if (eigenvalueCount > 0) openResidents(x);
  findLaws(x);
  evaluate(x);
  addFaceEigenvalues();
}

/** How fast infection grows at a disease-free state, as a share of its turnover. */
function invasionGrowth(x: usize): f64 {
  absentSpectrum(x);
  if (eigenvalueCount > 0) return abscissa() === 0 ? 0 : abscissa() / absentTurnover;
  // Where the recovered relapse, the infected have no block of their own.
  findSpectrum(x);
  return (1e-13 * abscissa()) / larger(1e-300, spectralNoise());
}

/** NaN where a Jacobian that matters is not finite. */
export function regimeOf(hasDiseaseFree: bool): f64 {
  let hasEndemic = false;
  let hasStableEndemic = false;
  for (let k = foundCount - 1; k >= 0 && !hasStableEndemic; k--) {
    if (infectedIn(found(k)) === 0) continue;
    hasEndemic = true;
    findSpectrum(found(k));
    if (isNaN(abscissa())) return NaN;
    hasStableEndemic = abscissa() <= spectralNoise();
  }
  const growth = hasDiseaseFree || infectedIn(found(0)) === 0 ? invasionGrowth(found(0)) : Infinity;
  if (hasStableEndemic) return growth < -1e-14 ? Regime.Bistable : Regime.Endemic;
  if (isNaN(growth)) return NaN;
  if (growth < 1e-11) return Regime.DiseaseFree;
  return hasEndemic ? Regime.Oscillating : Regime.Outbreak;
}

/**
 * True for the regimes that no equilibrium missing from the list could change. A search that failed, and did not just
 * run out of room, may have met a jump at the disease-free state, which can be stable in spite of its eigenvalues.
 */
export function isBeyondDoubt(regime: f64): bool {
  return regime === <f64>Regime.Bistable || (regime === <f64>Regime.Endemic && isFull());
}
