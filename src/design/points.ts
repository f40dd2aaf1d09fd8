/** From a row's number to its point. Workers load this, and none of the planning. */

import { freshColumns } from "../common/columns.js";
import type { Points } from "../engine/types.js";
import type { Design } from "./design.js";
import { toQuantiles } from "./distributions.js";
import type { Sampling } from "./draws.js";
import { fillAxis } from "./grid.js";
import { fillUnit } from "./sequences.js";

/** Fills `out` with one factor's draws from the draw number `start` on. */
export function fillDraws(sampling: Sampling, factor: number, start: number, out: Float64Array): void {
  fillUnit(sampling, sampling.factors[factor].name, factor, start, out);
  toQuantiles(sampling.factors[factor], out);
}

/** Fills `out` with a sequence of the given period, from the position `start`, computing each value at most twice. */
function fillPeriodic(
  out: Float64Array,
  start: number,
  period: number,
  fill: (part: Float64Array, at: number) => void,
) {
  const at = start % period;
  const head = Math.min(period - at, out.length);
  fill(out.subarray(0, head), at);
  const first = Math.min(period, out.length);
  if (first > head) fill(out.subarray(head, first), 0);
  for (let done = first; done < out.length; done *= 2) out.copyWithin(done, 0, done);
}

/** The points of rows `start` to `start + count`. */
export function designPoints(design: Design, start: number, count: number, makeColumns = freshColumns): Points {
  const columns = makeColumns(design.names.length, count);
  let period = design.count;
  design.axes.forEach((axis, column) => {
    const stride = period / axis.count;
    fillPeriodic(columns[column], start, period, (part, at) => fillAxis(axis, stride, at, part));
    period = stride;
  });
  const { sampling } = design;
  sampling?.factors.forEach((_, factor) => {
    const column = columns[design.axes.length + factor];
    fillPeriodic(column, start, design.draws, (part, at) => fillDraws(sampling, factor, at, part));
  });
  return { count, columns };
}
