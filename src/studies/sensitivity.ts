import type { Model } from "../model/model.js";
import { systemOf } from "../model/system.js";
import { type Outcome, runStudy } from "./run/stream.js";
import { checkOptionNames, type RunOptions, SHARE_OPTIONS, splitOptions, WATCH_OPTIONS } from "./run/study.js";
import { type SensitivityOutcome, sensitivityStudy } from "./sensitivity/job.js";
import type { SensitivityMethod, SensitivityQuestion } from "./sensitivity/types.js";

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
