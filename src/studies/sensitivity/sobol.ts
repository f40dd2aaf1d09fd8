import { listNames } from "../../common/suggest.js";
import type { Sampling } from "../../design/draws.js";
import { saltelliPoints } from "../../design/saltelli.js";
import { mergeSobolSums, type SobolIndices, type SobolSums, sobolIndices, sobolSums } from "../../stats/sobol.js";
import type { Estimator } from "./types.js";

/** Total indices that overlap at this half-width are as good as equal; wider ones are merely unknown. */
const RESOLUTION = 0.05;
/** Below this, the intervals themselves cannot be trusted. */
const FEWEST_SAMPLES = 64;

function rankingNote(indices: SobolIndices[], { n, factors }: Sampling, label: string): string | undefined {
  const margin = ({ ST, ST_ci }: SobolIndices) => ST_ci[1] - ST;
  const overlap = (a: SobolIndices, b: SobolIndices) => a !== b && Math.abs(a.ST - b.ST) < margin(a) + margin(b);
  const vague = indices.filter((own) => margin(own) > RESOLUTION && indices.some((other) => overlap(own, other)));
  if (vague.length === 0 && n >= FEWEST_SAMPLES) return undefined;
  const wanted = Math.max(1024, n * (Math.max(...indices.map(margin)) / RESOLUTION) ** 2);
  const names = factors.filter((_, at) => vague.some((own) => own === indices[at] || overlap(own, indices[at])));
  const reason = vague.length > 0 ? `: the intervals of ${listNames(names.map(({ name }) => name))} overlap` : "";
  return `-n ${n} is too small to rank the parameters for ${label}${reason}. Try -n ${2 ** Math.ceil(Math.log2(wanted))}.`;
}

export function sobolEstimator(sampling: Sampling): Estimator<SobolSums | null, SobolIndices> {
  const factors = sampling.factors.length;
  return {
    units: sampling.n,
    pointsPerUnit: factors + 2,
    none: { S1: null, S1_ci: null, ST: null, ST_ci: null },
    block: (start, count, makeColumns) => ({
      points: saltelliPoints(sampling, start, count, makeColumns),
      digest: (values, whole) => (whole ? sobolSums(values, factors, whole) : null),
    }),
    merge: (first, second) => first && second && mergeSobolSums(first, second),
    finish(sums, { label, note }) {
      if (!sums) {
        note(
          `${label} has no Sobol indices, as leaving evaluations out would bias them. Narrow the priors to avoid those.`,
        );
        return undefined;
      }
      const indices = sobolIndices(sums);
      const doubt = indices
        ? rankingNote(indices, sampling, label)
        : `${label} varies too rarely for indices. Raise -n.`;
      if (doubt) note(doubt);
      return indices;
    },
  };
}
