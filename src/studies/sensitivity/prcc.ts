import type { Sampling } from "../../design/draws.js";
import { fillDraws } from "../../design/points.js";
import { type PrccIndices, prccIndices, type RankedInputs, rankInputs } from "../../stats/prcc.js";
import type { Estimator } from "./types.js";

/** Where ranks explain less than this, a small PRCC does not mean a small effect. */
const EXPLAINED = 0.6;

/** Ranks need every value, so the parts are the values themselves. The inputs are drawn again at the end. */
export function prccEstimator(sampling: Sampling): Estimator<Float64Array[], PrccIndices> {
  const draws = (factor: number, start: number, count: number) => {
    const column = new Float64Array(count);
    fillDraws(sampling, factor, start, column);
    return column;
  };
  function* inputs(keep: (column: Float64Array) => Float64Array) {
    for (const factor of sampling.factors.keys()) yield keep(draws(factor, 0, sampling.n));
  }
  let allRows: RankedInputs | undefined;
  return {
    units: sampling.n,
    pointsPerUnit: 1,
    none: { prcc: null, ci: null, p: null },
    block: (start, count) => ({
      points: { count, columns: sampling.factors.map((_, factor) => draws(factor, start, count)) },
      digest: (values) => [values],
    }),
    merge: (first, second) => first.concat(second),
    finish(blocks, { label, missing, note }) {
      const values = new Float64Array(sampling.n);
      blocks.reduce((start, block) => {
        values.set(block, start);
        return start + block.length;
      }, 0);
      const keep = (column: Float64Array) => (missing ? column.filter((_, row) => !Number.isNaN(values[row])) : column);
      const ranked = (missing ? undefined : allRows) ?? rankInputs(inputs(keep));
      if (!missing) allRows = ranked;
      if (!ranked) {
        note(`${label} has too few values for partial correlations. Raise -n.`);
        return undefined;
      }
      const { indices, explained } = prccIndices(ranked, keep(values));
      if (explained < EXPLAINED) {
        note(
          `Monotonic trends explain only ${Math.round(100 * explained)} % of the ranks of ${label}, so PRCC can miss a parameter that matters. Try --method sobol.`,
        );
      }
      return indices;
    },
  };
}
