import type { Sampling } from "../../../design/draws.js";
import type { Table } from "../../../store/rows.js";
import type { SweepSetup } from "../../../studies/sweep/task.js";
import { type GridData, GridRows } from "./grid-rows.js";
import { type EnsembleData, SampleRows } from "./sample-rows.js";
import { shapeOf } from "./shape.js";

/** A sweep of one row has neither `grid` nor `ensemble`. */
export interface KeptData {
  grid?: GridData;
  ensemble?: EnsembleData;
  sampling?: Sampling;
}

/** Takes a sweep's rows in order, and keeps a bounded part of them for its figures. */
export interface KeptRows {
  add(table: Table): void;
  finish(): KeptData;
}

export function keptRows(setup: SweepSetup): KeptRows {
  const shape = shapeOf(setup);
  const hasAxes = shape.axes.some(({ count }) => count > 1);
  const isDrawn = shape.measures.length > 0;
  const grid = isDrawn && hasAxes ? new GridRows(shape) : undefined;
  const ensemble = isDrawn && !hasAxes && shape.draws > 1 && !shape.isReduced ? new SampleRows(shape) : undefined;
  return {
    add: (table) => (grid ?? ensemble)?.add(table),
    finish: () => ({ grid: grid?.finish(), ensemble: ensemble?.finish(), sampling: setup.design.sampling }),
  };
}
