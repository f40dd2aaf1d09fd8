import type { Table } from "../../../store/rows.js";
import type { SweepSetup } from "../../../studies/sweep/task.js";
import { type GridData, GridRows } from "./grid-rows.js";
import { type EnsembleData, SampleRows } from "./sample-rows.js";
import { shapeOf } from "./shape.js";

/** Neither is there for a sweep of one row. */
export interface KeptData {
  grid?: GridData;
  ensemble?: EnsembleData;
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
    finish: () => ({ grid: grid?.finish(), ensemble: ensemble?.finish() }),
  };
}
