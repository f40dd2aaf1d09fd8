import type { Design } from "../../design/design.js";
import type { Axis } from "../../design/grid.js";
import type { MeasureInfo } from "../../engine/types.js";
import { tallyCategories, tallySides } from "../../stats/tally.js";

/** A coarse picture of one measure over a grid of two axes. Each cell counts the rows in it by class. */
export interface MapPlan {
  /**
   * `regions` has the classes of `tallySides` about R0 = 1, and `probability` the same about 1 for R0 or 1/2 for a
   * condition. `categories` has the measure's own. The last class is always the rows with no value.
   */
  kind: "regions" | "probability" | "categories";
  measure: number;
  info: MeasureInfo;
  /** The first axis runs across, the second up. */
  across: Axis;
  up: Axis;
  width: number;
  height: number;
  classes: number;
  draws: number;
}

export interface SweepMap extends MapPlan {
  /** At `(column * height + row) * classes + class`. */
  counts: Float64Array;
}

const MOST_COLUMNS = 60;
const MOST_ROWS = 20;

export function planMap({ axes, draws }: Design, measures: readonly MeasureInfo[]): MapPlan | undefined {
  const [across, up, third] = axes.filter(({ count }) => count > 1);
  const info =
    measures.find(({ categories }) => categories) ??
    measures.find(({ isCondition, isR0 }) => (draws > 1 ? isCondition : isR0)) ??
    measures.find(({ isCondition, isR0 }) => isCondition || isR0);
  if (!up || third || !info) return undefined;
  return {
    kind: info.categories ? "categories" : draws > 1 ? "probability" : "regions",
    measure: measures.indexOf(info),
    info,
    across,
    up,
    width: Math.min(across.count, MOST_COLUMNS),
    height: Math.min(up.count, MOST_ROWS),
    classes: (info.categories?.length ?? 3) + 1,
    draws,
  };
}

/** What the rows from `start` on add to a map: pairs of a position in its `counts` and a count. */
export function countCells(map: MapPlan, values: Float64Array, start: number): Uint32Array {
  const { across, up, width, height, classes, draws, info } = map;
  const sums = new Map<number, number>();
  for (let from = 0; from < values.length; ) {
    const point = Math.floor((start + from) / draws);
    const [x, y] = [Math.floor(point / up.count), point % up.count];
    const row = Math.floor((y * height) / up.count);
    const cell = Math.floor((x * width) / across.count) * height + row;
    // The rows that follow stay in this cell until the second axis reaches the next one.
    const nextY = Math.max(y + 1, Math.ceil(((row + 1) * up.count) / height));
    const to = Math.min(values.length, (x * up.count + nextY) * draws - start);
    const counts = info.categories
      ? tallyCategories(values, classes - 1, from, to)
      : tallySides(values, info.isR0 ? 1 : 0.5, from, to);
    for (let kind = 0; kind < classes; kind++) {
      const position = cell * classes + kind;
      if (counts[kind] > 0) sums.set(position, (sums.get(position) ?? 0) + counts[kind]);
    }
    from = to;
  }
  return Uint32Array.from([...sums].flat());
}
