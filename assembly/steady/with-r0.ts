// The kernel for R0, the growth rate and thresholds. Each function fills one column for the rows handed over.
import { loadPair, outputAddress, statusAddress } from "../batch";
import { LANES } from "../lanes";
import { MODEL_SLOTS } from "../model";
import { NEGATIVE, NO_THRESHOLD, OK, UNDEFINED } from "../status";
import { indexAt, putVector, vectorAt, vectors } from "./arrays";
import { chooseLane, FRAME, laneOf, own } from "./frame";
import { growthRate, lineariseInfection } from "./next-generation";
import { report } from "./report";
import { reproductionNumber, reproductionStatus } from "./reproduction";
import { chooseParameter, findThreshold, hasSeenR0 } from "./threshold";

export { connect } from "../batch";
export { allocate } from "../memory";
export { watch } from "./disease-free";
export { frame } from "./frame";

const KEPT_INPUTS = vectors(MODEL_SLOTS);

export function reproductionColumn(rows: i32, column: i32): void {
  for (let row = 0; row < rows; row += LANES) {
    loadPair(FRAME, row);
    v128.store(outputAddress(column, row), reproductionNumber());
    const codes = i32x4.trunc_sat_f64x2_s_zero(reproductionStatus);
    store<u16>(statusAddress(column, row), i32x4.extract_lane(codes, 0) | (i32x4.extract_lane(codes, 1) << 8));
  }
}

export function growthColumn(rows: i32, column: i32): void {
  for (let row = 0; row < rows; row += LANES) {
    loadPair(FRAME, row);
    const statuses = lineariseInfection();
    for (let lane = 0; lane < LANES; lane++) {
      chooseLane(lane);
      const status = <i32>laneOf(statuses);
      const growth = status > NEGATIVE ? NaN : growthRate();
      report(column, row + lane, growth, status > NEGATIVE || isFinite(growth) ? status : UNDEFINED);
    }
  }
}

/** `usual` is where the search starts for a parameter that follows its definition. */
export function thresholdColumn(rows: i32, column: i32, slots: usize, slotCount: i32, usual: f64): void {
  chooseParameter(slots, slotCount);
  for (let row = 0; row < rows; row++) {
    loadPair(FRAME, row & ~1);
    chooseLane(row & 1);
    for (let k = 0; k < slotCount; k++) putVector(KEPT_INPUTS, k, vectorAt(FRAME, indexAt(slots, k)));
    const given = slotCount > 0 ? own(KEPT_INPUTS, 0) : NaN;
    const threshold = findThreshold(isNaN(given) ? usual : given);
    for (let k = 0; k < slotCount; k++) putVector(FRAME, indexAt(slots, k), vectorAt(KEPT_INPUTS, k));
    let status = isNaN(threshold) ? NO_THRESHOLD : OK;
    if (!hasSeenR0) {
      reproductionNumber();
      if (laneOf(reproductionStatus) > NEGATIVE) status = <i32>laneOf(reproductionStatus);
    }
    report(column, row, threshold, status);
  }
}
