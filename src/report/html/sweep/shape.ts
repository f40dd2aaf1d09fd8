import type { Axis } from "../../../design/grid.js";
import type { MeasureInfo } from "../../../engine/types.js";
import type { Table } from "../../../store/rows.js";
import type { SweepSetup } from "../../../studies/sweep/task.js";

/** What a report must know of a sweep before its rows come. */
export interface SweepShape {
  axes: readonly Axis[];
  /** Draws, or rows of a table, at each grid point. */
  draws: number;
  isReduced: boolean;
  /** The measures that get figures. */
  measures: readonly MeasureInfo[];
}

export const MOST_MEASURES = 24;

export function shapeOf({ design, summary, written, sliceSize }: SweepSetup): SweepShape {
  return {
    axes: design.axes,
    draws: design.draws,
    isReduced: sliceSize !== undefined,
    measures: written.slice(0, MOST_MEASURES).map((at) => summary.measures[at]),
  };
}

/** A column of numbers, or of positions in a list of categories. */
export function columnOf({ fields, columns }: Table, name: string): Float64Array {
  const column = columns[fields.findIndex((field) => field.name === name)];
  return column instanceof Float64Array ? column : Float64Array.from(column as Uint8Array);
}

/** Status codes. Reduced rows have none. */
export function statusOf({ fields, columns }: Table): Uint8Array {
  const column = fields.at(-1)?.name === "status" ? columns[fields.length - 1] : [];
  return column instanceof Uint8Array ? column : Uint8Array.from(column as Float64Array);
}
