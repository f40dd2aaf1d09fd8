import { freshColumns } from "../common/columns.js";
import type { Points } from "../engine/types.js";
import { toQuantiles } from "./distributions.js";
import type { Sampling } from "./draws.js";
import { fillDraws } from "./points.js";
import { fillUnit } from "./sequences.js";

/**
 * The rows behind `count` base samples of Sobol indices. Each has the point A, then A with each factor in turn taken
 * from a second point B, then B.
 */
export function saltelliPoints(sampling: Sampling, start: number, count: number, makeColumns = freshColumns): Points {
  const { factors } = sampling;
  const stride = factors.length + 2;
  const [a, b] = [new Float64Array(count), new Float64Array(count)];
  const columns = makeColumns(factors.length, count * stride);
  factors.forEach((factor, at) => {
    fillDraws(sampling, at, start, a);
    fillUnit(sampling, `${factor.name} B`, factors.length + at, start, b);
    toQuantiles(factor, b);
    interleave(a, b, at + 1, stride, columns[at]);
  });
  return { count: count * stride, columns };
}

function interleave(a: Float64Array, b: Float64Array, swapped: number, stride: number, column: Float64Array): void {
  for (let sample = 0, row = 0; sample < a.length; sample++, row += stride) {
    const value = a[sample];
    for (let at = row; at < row + stride; at++) column[at] = value;
    column[row + swapped] = b[sample];
    column[row + stride - 1] = b[sample];
  }
}
