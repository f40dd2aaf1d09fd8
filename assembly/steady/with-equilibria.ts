// The kernel for equilibria, their stability and the regime, beside all that with-r0.ts gives.
import { loadPair } from "../batch";
import { LANES } from "../lanes";
import { NEGATIVE, NO_CONVERGENCE, OK, UNDEFINED } from "../status";
import { at, indexAt } from "./arrays";
import { foremost, found } from "./found";
import { chooseLane, FRAME, laneOf } from "./frame";
import { lineariseInfection } from "./next-generation";
import { report } from "./report";
import { hasDiseaseFree, searchEquilibria } from "./search";
import { abscissa } from "./spectrum";
import { findSpectrum, isBeyondDoubt, regimeOf } from "./stability";

export * from "./probe";
export * from "./with-r0";

/** What may be wanted in place of a variable. Between them lies the stability. */
const COUNTER = -1;
const REGIME = -3;

function measure(wanted: i32): f64 {
  const state = found(foremost());
  if (wanted >= 0) return at(state, wanted);
  if (wanted === COUNTER) return NaN;
  if (wanted === REGIME) return regimeOf(hasDiseaseFree);
  findSpectrum(state);
  return abscissa();
}

/** `requests` holds pairs of a column and what is wanted in it. */
export function equilibriumColumns(rows: i32, requests: usize, count: i32): void {
  for (let row = 0; row < rows; row += LANES) {
    loadPair(FRAME, row);
    const statuses = lineariseInfection();
    for (let lane = 0; lane < LANES && row + lane < rows; lane++) {
      chooseLane(lane);
      const searched = searchEquilibria(<i32>laneOf(statuses), false);
      for (let k = 0; k < count; k++) {
        const wanted = indexAt(requests, 2 * k + 1);
        const isSure = searched === NO_CONVERGENCE && wanted === REGIME && isBeyondDoubt(measure(REGIME));
        const status = isSure ? OK : searched;
        const value = status > NEGATIVE ? NaN : measure(wanted);
        const isExplained = status > NEGATIVE || wanted === COUNTER || isFinite(value);
        report(indexAt(requests, 2 * k), row + lane, value, isExplained ? status : UNDEFINED);
      }
    }
  }
}
