import { listNames } from "../../common/suggest.js";
import type { Sampling } from "../../design/draws.js";
import { morrisPaths } from "../../design/morris-paths.js";
import { type Effects, effectsOf, type MorrisIndices, mergeEffects, morrisIndices } from "../../stats/morris.js";
import type { Estimator } from "./types.js";

export function morrisEstimator(sampling: Sampling, levels: number): Estimator<Effects[], MorrisIndices> {
  return {
    units: sampling.n,
    pointsPerUnit: sampling.factors.length + 1,
    none: { mu: null, mu_star: null, mu_star_ci: null, sigma: null },
    block(start, count) {
      const points = morrisPaths(sampling, levels, start, count);
      return { points, digest: (values) => points.rows.map((rows, at) => effectsOf(values, rows, points.moves[at])) };
    },
    merge: (first, second) => first.map((effects, factor) => mergeEffects(effects, second[factor])),
    finish(effects, { label, note }) {
      const indices = effects.map(morrisIndices);
      const lacking = sampling.factors.filter((_, factor) => !indices[factor]).map(({ name }) => name);
      if (lacking.length > 0) note(`${label} has too few effects with values for ${listNames(lacking)}.`);
      return indices;
    },
  };
}
