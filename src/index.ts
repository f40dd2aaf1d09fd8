export { InputError, RunError } from "./common/errors.js";
export { loadModel, parseModel } from "./model/load.js";
export type { Model } from "./model/model.js";
export { type ExportOptions, exportRun } from "./studies/export.js";
export { type ResumeOptions, resume } from "./studies/resume.js";
export { type RunStatus, status } from "./studies/status.js";
export type { Progress } from "./studies/study.js";
export { type SweepBatch, type SweepOptions, type SweepRun, sweep } from "./studies/sweep.js";
export type { MeasureSummary, SweepSummary } from "./studies/sweep-summary.js";
