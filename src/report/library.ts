// The studies as the library gives them: each with the option `report`, which the layers below know nothing of.
import { snapshot } from "../common/snapshot.js";
import type { Model } from "../model/model.js";
import type { AnalyzeOptions as AnalyzeQuestion, AnalyzeResult } from "../studies/analyze/types.js";
import { analyze as analyzeStudy } from "../studies/analyze.js";
import type { BenchOptions as BenchQuestion, BenchResult } from "../studies/bench/types.js";
import { bench as benchStudy } from "../studies/bench.js";
import type { BifurcationResult } from "../studies/bifurcate/types.js";
import { type BifurcateOptions as BifurcateQuestion, bifurcate as bifurcateStudy } from "../studies/bifurcate.js";
import { check as checkStudy } from "../studies/check.js";
import type { CheckOptions as CheckQuestion, CheckResult } from "../studies/check-types.js";
import { type ResumeOptions as ResumeQuestion, resumeRun } from "../studies/resume.js";
import { checkOptionNames, SHARE_OPTIONS, WATCH_OPTIONS } from "../studies/run/study.js";
import type { SensitivityMethod, SensitivityResult } from "../studies/sensitivity/types.js";
import type { SensitivityOptions as SensitivityQuestion } from "../studies/sensitivity.js";
import type { Simulation } from "../studies/simulate/result.js";
import type { SimulateOptions as SimulateQuestion } from "../studies/simulate.js";
import type { RunStatus } from "../studies/status.js";
import type { SweepSummary } from "../studies/sweep/summary.js";
import { type SweepOptions as SweepQuestion, type SweepRun, sweep as sweepStudy } from "../studies/sweep.js";
import type { ReportOptions } from "./report-file.js";
import { thenReport } from "./reported/directory.js";
import { reported, withoutReport } from "./reported/reported.js";
import { runReportedSensitivity } from "./reported/sensitivity.js";
import { reportedSimulation } from "./reported/simulation.js";
import { streamReportedSweep } from "./reported/sweep.js";

export interface AnalyzeOptions extends AnalyzeQuestion, ReportOptions {}
export interface BenchOptions extends BenchQuestion, ReportOptions {}
export interface BifurcateOptions extends BifurcateQuestion, ReportOptions {}
export interface CheckOptions extends CheckQuestion, ReportOptions {}
export interface ResumeOptions extends ResumeQuestion, ReportOptions {}
export interface SimulateOptions extends SimulateQuestion, ReportOptions {}
export interface SweepOptions extends SweepQuestion, ReportOptions {}
export interface SensitivityOptions<Name extends SensitivityMethod = SensitivityMethod>
  extends SensitivityQuestion<Name>,
    ReportOptions {}

type Unshared = { shard?: undefined; slurm?: undefined };

/**
 * Computes measures at every point of a design. After a `shard` that leaves its run directory incomplete, or with
 * `slurm`, there are no batches, and `summary()` gives the run's status.
 */
export function sweep(model: Model, options?: SweepOptions & Unshared): SweepRun;
export function sweep(model: Model, options: SweepOptions): SweepRun<SweepSummary | RunStatus>;
export function sweep(model: Model, given: SweepOptions = {}): SweepRun<SweepSummary | RunStatus> {
  const [options, report] = withoutReport<SweepQuestion>(snapshot(given));
  if (report === undefined) return sweepStudy(model, options);
  return sweepStudy(model, options, (job, how, withRows) =>
    streamReportedSweep(model, job, { ...how, report }, withRows),
  );
}

/** The compartments over time: for the model's own point, for each point of a grid, or as the bands of an ensemble. */
export function simulate(model: Model, options: SimulateOptions = {}): Promise<Simulation> {
  return reportedSimulation(model, snapshot(options));
}

/**
 * Ranks parameters by their effect on measures, all from one set of evaluations. After a `shard` that leaves the run
 * incomplete, or with `slurm`, it gives the run's status.
 */
export function sensitivity<Name extends SensitivityMethod = "sobol">(
  model: Model,
  options?: SensitivityOptions<Name> & Unshared,
): Promise<SensitivityResult<Name>>;
export function sensitivity<Name extends SensitivityMethod = "sobol">(
  model: Model,
  options: SensitivityOptions<Name>,
): Promise<SensitivityResult<Name> | RunStatus>;
export async function sensitivity(model: Model, options: SensitivityOptions = {}): Promise<object> {
  const { result, status } = await runReportedSensitivity(model, snapshot(options));
  return result ? result.summary : status;
}

/** Says how a model was read, and what looks wrong in it. It compiles nothing, and gives a promise only with `report`. */
export function check(model: Model, options?: CheckOptions & { report?: undefined }): CheckResult;
export function check(model: Model, options: CheckOptions & { report: string }): Promise<CheckResult>;
export function check(model: Model, options: CheckOptions): CheckResult | Promise<CheckResult>;
export function check(model: Model, given: CheckOptions = {}): CheckResult | Promise<CheckResult> {
  const whole = snapshot(given);
  const [options, report] = withoutReport<CheckQuestion>(whole);
  return report === undefined ? checkStudy(model, options) : reported("check", checkStudy, model, whole);
}

/** R0 with its formula and elasticities, and every equilibrium that is found, with its stability. */
export function analyze(model: Model, options: AnalyzeOptions = {}): Promise<AnalyzeResult> {
  return reported("analyze", analyzeStudy, model, snapshot(options));
}

/**
 * Follows the branches of equilibria along one parameter and locates their bifurcations. With a second parameter it
 * also follows those through the plane.
 */
export function bifurcate(model: Model, options: BifurcateOptions): Promise<BifurcationResult> {
  return reported("bifurcate", bifurcateStudy, model, snapshot(options));
}

/** Times each solver on this model and machine, and finds the error that each really reaches. */
export function bench(model: Model, options: BenchOptions = {}): Promise<BenchResult> {
  return reported("bench", benchStudy, model, snapshot(options));
}

/**
 * Computes what a run directory lacks, and gives the summary of its sweep or analysis. After a `shard` that
 * leaves the run incomplete, or with `slurm`, it gives the run's status.
 */
export function resume<Summary = object>(directory: string, options?: ResumeOptions & Unshared): Promise<Summary>;
export function resume<Summary = object>(directory: string, options: ResumeOptions): Promise<Summary | RunStatus>;
export async function resume(directory: string, given: ResumeOptions = {}): Promise<object> {
  const [options, report] = withoutReport<ResumeQuestion>(snapshot(given));
  checkOptionNames(options, [...WATCH_OPTIONS, ...SHARE_OPTIONS]);
  const work = () => resumeRun(directory, options);
  const { result, status } = await thenReport(directory, { ...options, report }, work, (outcome) => !outcome.status);
  return result ? result.summary : status;
}
