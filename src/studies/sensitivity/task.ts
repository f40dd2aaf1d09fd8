import { freshColumns, reusing } from "../../common/columns.js";
import type { Sampling } from "../../design/draws.js";
import { Evaluator } from "../../engine/evaluator.js";
import type { Plan } from "../../engine/plan.js";
import { STATUS, STATUS_NAMES } from "../../kernel/status.js";
import { tallyCodes } from "../../stats/tally.js";
import type { BlockRequest, BlockResult } from "../../store/job.js";
import { failuresIn } from "../sweep/summary.js";
import { localEstimator } from "./local.js";
import { morrisEstimator } from "./morris.js";
import { prccEstimator } from "./prcc.js";
import { sobolEstimator } from "./sobol.js";
import { type Tally, tally } from "./tally.js";
import type { Estimator } from "./types.js";

/** A method with all that fixes its points. Plain JSON. */
export type Experiment =
  | { method: "sobol" | "prcc"; sampling: Sampling }
  | { method: "morris"; sampling: Sampling; levels: number }
  | { method: "local"; point: Record<string, number>; sampling?: undefined };

export interface SensitivitySetup {
  experiment: Experiment;
  plan: Plan;
}

export interface SensitivityDigest {
  failed: number;
  negative: number;
  measures: { tally: Tally; part: unknown }[];
}

export function estimatorOf(experiment: Experiment): Estimator {
  if (experiment.method === "local") return localEstimator(experiment.point);
  if (experiment.method === "morris") return morrisEstimator(experiment.sampling, experiment.levels);
  return (experiment.method === "sobol" ? sobolEstimator : prccEstimator)(experiment.sampling);
}

export function prepare({ experiment, plan }: SensitivitySetup) {
  const evaluator = new Evaluator(plan);
  const estimator = estimatorOf(experiment);
  const reused = reusing(freshColumns);
  return ({ start, count, keepsRows, withRows }: BlockRequest): BlockResult<SensitivityDigest> => {
    const { points, digest } = estimator.block(start, count, keepsRows ? freshColumns : reused);
    const { columns, causes, status } = evaluator.evaluate(points);
    const measures = columns.map((values, measure) => {
      const own = tally(points, values, causes[measure]);
      return { tally: own, part: digest(values, own.gaps ? undefined : own.extent) };
    });
    const counts = tallyCodes(status, STATUS_NAMES.length);
    const [failed, negative] = [failuresIn(counts), counts[STATUS.negative]];
    const rows = withRows ? { count: points.count, columns: [...points.columns, ...columns, status] } : undefined;
    return { digest: { failed, negative, measures }, rows };
  };
}
