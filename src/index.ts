/// <reference types="node" preserve="true" />
export { InputError, RunError } from "./common/errors.js";
export { type BundledModel, bundledModels as models, loadModel, parseModel } from "./model/load.js";
export type { Model } from "./model/model.js";
export {
  type AnalyzeOptions,
  analyze,
  type BenchOptions,
  type BifurcateOptions,
  bench,
  bifurcate,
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
export { report } from "./report/reported/directory.js";
export type { AnalyzeResult } from "./studies/analyze/types.js";
export type { BenchResult } from "./studies/bench/types.js";
export type { BifurcationResult } from "./studies/bifurcate/types.js";
export type { CheckResult } from "./studies/check-types.js";
export { type ExportOptions, exportRun } from "./studies/export.js";
export type { Progress } from "./studies/run/study.js";
export type { SensitivityResult } from "./studies/sensitivity/types.js";
export type { Simulation } from "./studies/simulate/result.js";
export { type RunStatus, status } from "./studies/status.js";
export type { MeasureSummary, SweepSummary } from "./studies/sweep/summary.js";
export type { SweepBatch, SweepRun } from "./studies/sweep.js";
