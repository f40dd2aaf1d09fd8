export { InputError, RunError } from "./common/errors.js";
export { loadModel, parseModel } from "./model/load.js";
export type { Model } from "./model/model.js";
export {
  type BenchOptions,
  bench,
  type CheckOptions,
  check,
  type ResumeOptions,
  resume,
  type SensitivityOptions,
  type SimulateOptions,
  type SweepOptions,
  sensitivity,
  simulate,
  sweep,
} from "./report/library.js";
export { report } from "./report/reported-directory.js";
export { analyze } from "./studies/analyze.js";
export type { AnalyzeOptions, AnalyzeResult } from "./studies/analyze-types.js";
export type { BenchResult } from "./studies/bench-types.js";
export { type BifurcateOptions, bifurcate } from "./studies/bifurcate.js";
export type { BifurcationResult } from "./studies/bifurcate-types.js";
export type { CheckResult } from "./studies/check-types.js";
export { type ExportOptions, exportRun } from "./studies/export.js";
export type { SensitivityResult } from "./studies/sensitivity-types.js";
export type { Simulation } from "./studies/simulate-result.js";
export { type RunStatus, status } from "./studies/status.js";
export type { Progress } from "./studies/study.js";
export type { SweepBatch, SweepRun } from "./studies/sweep.js";
export type { MeasureSummary, SweepSummary } from "./studies/sweep-summary.js";
