import { cpus } from "node:os";
import { InputError, RunError } from "../common/errors.js";
import { type DesignOptions, designSample, planDesign } from "../design/design.js";
import { Evaluator } from "../engine/evaluator.js";
import { checkSolverOptions } from "../engine/options.js";
import { type Plan, planEvaluation } from "../engine/plan.js";
import { thinned } from "../engine/trial.js";
import type { Points, SolverOptions } from "../engine/types.js";
import { isFailure, STATUS_NAMES } from "../kernel/status.js";
import { TrajectoryKernel } from "../kernel/trajectory.js";
import type { Model } from "../model/model.js";
import { systemOf } from "../model/system.js";
import { workerCount } from "../pool/cores.js";
import { type Course, climbLadder, laddersOf, type Rung } from "./bench/ladder.js";
import { timeOnPool, workerCounts } from "./bench/scaling.js";
import { rateOf, repeated } from "./bench/timing.js";
import type { BenchOptions, BenchResult, BenchRun, Rate } from "./bench/types.js";
import { checkMeasures, checkOptionNames, checkRunOptions, WATCH_OPTIONS } from "./run/study.js";

const DESIGN_OPTIONS = ["set", "grid", "sample", "n", "spread", "design", "seed"];
const OPTIONS = [...DESIGN_OPTIONS, "until", "dt", "solver", "rtol", "precision", "measures", "accuracy", "seconds"];

/** Rows that differ a little keep the lanes from moving in step, as in a real job. */
const USUAL_SPREAD = 0.02;
const REFERENCE_RTOL = 1e-13;

function checkOptions(options: BenchOptions): void {
  checkOptionNames(options, [...OPTIONS, ...WATCH_OPTIONS]);
  checkRunOptions(options);
  checkSolverOptions(options);
  if (options.measures !== undefined) checkMeasures(options.measures);
  const { accuracy = 1e-6, seconds = 1 } = options;
  if (!(accuracy >= 1e-11 && accuracy < 1)) {
    throw new InputError(
      `--accuracy is a relative error from 1e-11 to below 1, not ${accuracy}.`,
      "Try --accuracy 1e-4",
    );
  }
  if (!(seconds > 0 && seconds <= 600)) {
    throw new InputError(`--seconds must lie above 0 and up to 600, not ${seconds}.`, "Try --seconds 0.5");
  }
}

function rowsOf(
  model: Model,
  { set, grid, sample, n, spread, design, seed }: DesignOptions,
): { varied: string[]; sample: Points; warnings: string[] } {
  const rows = model.compartments.length > 100 ? 8 : 32;
  const isGiven = [grid, sample, n, spread].some((option) => option !== undefined);
  const canSpread = model.parameters.some(
    ({ name, kind, value, fromTable }) => kind === "plain" && value !== 0 && !fromTable && !(name in (set ?? {})),
  );
  const usual = canSpread ? { spread: USUAL_SPREAD, n: rows } : {};
  const planned = planDesign(model, { set, design, seed, ...(isGiven ? { grid, sample, n, spread } : usual) });
  // The usual spread is not the user's, so neither are its warnings.
  const warnings = isGiven ? [...planned.warnings] : [];
  return { varied: planned.names, sample: thinned(designSample(planned), rows), warnings };
}

/** The fastest that reaches the accuracy. */
function fastestOf(rungs: readonly Rung[], accuracy: number): Rung | undefined {
  const reaching = rungs.filter(({ run }) => run.error !== null && run.error <= accuracy);
  return reaching.sort((a, b) => b.run.trajectoriesPerSecond - a.run.trajectoriesPerSecond)[0];
}

function mostAccurate(rungs: readonly Rung[]): Rung | undefined {
  return rungs.filter(({ run }) => run.error !== null).sort((a, b) => Number(a.run.error) - Number(b.run.error))[0];
}

async function rateOfR0(planning: Promise<Plan>, { points, seconds, signal }: Course): Promise<Rate | null> {
  const plan = await planning.catch((error) => (error instanceof InputError ? undefined : Promise.reject(error)));
  const evaluator = plan && new Evaluator(plan);
  if (!evaluator || evaluator.evaluate(points).status.every(isFailure)) return null;
  const evaluating = (times: number) => {
    const many = repeated(points, times);
    return () => evaluator.evaluate(many).status.length;
  };
  return rateOf(evaluating, seconds, signal);
}

function rateOfJacobian({ passes: [{ job }] }: Plan, { points, seconds, signal }: Course): Promise<Rate> {
  const kernel = new TrajectoryKernel(job);
  kernel.solve(points.columns, points.count);
  return rateOf((rounds) => () => kernel.repeatJacobian(rounds), seconds, signal, 2 ** 24);
}

/** Times each solver on this model and machine, and finds the error that each really reaches. */
export async function bench(model: Model, options: BenchOptions = {}): Promise<BenchResult> {
  systemOf(model);
  checkOptions(options);
  const { set, until, signal, onProgress, accuracy = 1e-6, seconds = 0.1 } = options;
  const measures = options.measures ?? model.compartments.map((name) => `final(${name})`);
  const { warnings, ...rows } = rowsOf(model, options);
  const request = { ...rows, set, until, measures };
  const planFor = (solving: SolverOptions): Promise<Plan> => planEvaluation(model, { ...request, ...solving });
  const exact = await planFor({ rtol: REFERENCE_RTOL });
  if (!exact.settings) {
    throw new InputError(
      "There is no trajectory to time.",
      "Use a model with compartments, and a measure such as 'max(I)'.",
    );
  }
  const points = request.sample;
  const reference = new Evaluator(exact).evaluate(points);
  const unsolved = reference.status.filter(isFailure);
  if (unsolved.length === points.count) {
    throw new RunError(
      `No row has a reference solution: the first is ${STATUS_NAMES[unsolved[0]]}. Try a shorter --until.`,
    );
  }
  if (unsolved.length > 0) {
    warnings.push(
      `${unsolved.length} of ${points.count} rows have no reference solution, and no error is taken from them.`,
    );
  }
  for (const warning of warnings) options.onWarning?.(warning);

  const course: Course = { points, reference, planFor, seconds, signal };
  const ladders = laddersOf(options);
  const counts = workerCounts(workerCount(options.workers));
  const total = ladders.length + counts.length;
  const climbed: Rung[][] = [];
  for (const ladder of ladders) {
    onProgress?.({ done: climbed.length, total });
    climbed.push(await climbLadder(course, ladder));
  }
  const best = climbed.flatMap((rungs) => fastestOf(rungs, accuracy) ?? mostAccurate(rungs) ?? []);
  const scaling: BenchRun[] = [];
  for (const [k, threads] of counts.entries()) {
    scaling.push(...(await timeOnPool(course, best, threads)));
    onProgress?.({ done: ladders.length + k + 1, total });
  }
  return {
    model: model.name,
    machine: { processor: cpus()[0]?.model.trim() ?? process.arch, cores: workerCount(), node: process.versions.node },
    until: exact.settings.until,
    rows: points.count,
    measures: exact.measures.map(({ label }) => label),
    runs: climbed.flat().map(({ run }) => run),
    scaling,
    accuracy,
    fastest: fastestOf(climbed.flat(), accuracy)?.run ?? null,
    R0: await rateOfR0(planEvaluation(model, { ...request, measures: ["R0()"] }), course),
    jacobian: await rateOfJacobian(exact, course),
    warnings,
  };
}
