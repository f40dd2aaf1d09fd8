import type { Model } from "../model/model.js";
import { systemOf } from "../model/system.js";
import { type Outcome, runStudy } from "./run/stream.js";
import { checkOptionNames, type RunOptions, SHARE_OPTIONS, splitOptions, WATCH_OPTIONS } from "./run/study.js";
import { type SensitivityOutcome, sensitivityStudy } from "./sensitivity/job.js";
import type { SensitivityMethod, SensitivityQuestion, SensitivityResult } from "./sensitivity/types.js";
import type { RunStatus } from "./status.js";

export interface SensitivityOptions<Name extends SensitivityMethod = SensitivityMethod>
  extends SensitivityQuestion<Name>,
    RunOptions {}

const OPTIONS = [
  ..."method measures levels parameters set sample spread n design seed until dt solver rtol precision out".split(" "),
  ...WATCH_OPTIONS,
  ...SHARE_OPTIONS,
];

export function runSensitivity(model: Model, options: SensitivityOptions): Promise<Outcome<SensitivityOutcome>> {
  systemOf(model);
  checkOptionNames(options, OPTIONS);
  const [question, run] = splitOptions(options);
  return runStudy(sensitivityStudy, model, { ...question, method: question.method ?? "sobol" }, run);
}

/**
 * Ranks parameters by their effect on measures, all from one set of evaluations. After a `shard` that leaves the run
 * incomplete, or with `slurm`, it gives the run's status.
 */
export function sensitivity<Name extends SensitivityMethod = "sobol">(
  model: Model,
  options?: Omit<SensitivityOptions<Name>, "shard" | "slurm">,
): Promise<SensitivityResult<Name>>;
export function sensitivity<Name extends SensitivityMethod = "sobol">(
  model: Model,
  options: SensitivityOptions<Name>,
): Promise<SensitivityResult<Name> | RunStatus>;
export async function sensitivity(
  model: Model,
  options: SensitivityOptions = {},
): Promise<SensitivityResult | RunStatus> {
  const { result, status } = await runSensitivity(model, options);
  return result ? result.summary : status;
}
