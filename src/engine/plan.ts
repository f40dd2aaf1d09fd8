import type { Model } from "../model/model.js";
import { systemOf } from "../model/system.js";
import { auditPrecision, auditStep, chooseStep } from "./audit.js";
import { type Computation, Evaluator } from "./evaluator.js";
import { readMeasures } from "./measures.js";
import { checkSolverOptions, endTimeOf, jobInputsOf, settingsOf } from "./options.js";
import { readingNotes } from "./readings.js";
import { isOfTrajectory, Results } from "./results.js";
import { planSteady } from "./steady-plan.js";
import type { SteadyQuantity } from "./steady-types.js";
import type { Pass } from "./trajectory-plan.js";
import { type Draft, outputOf, passPlanner, thinned, trialOf } from "./trial.js";
import type { EvaluationRequest, MeasureInfo, Points, SolverSettings } from "./types.js";

/** All that a worker needs to evaluate a job's points. */
export interface Plan extends Computation {
  measures: MeasureInfo[];
  /** Absent where no trajectory is needed. */
  settings?: SolverSettings;
  warnings: string[];
  /** Roughly the nanoseconds for one row, from counts alone, so that it is the same on every machine. */
  rowCost: number;
}

/** Evaluations of the rates in one step, with the stepper's own work counted in. */
const STEP_WEIGHT = { rk4: 4, adaptive: 12, auto: 14, stiff: 40 };
const NANOSECONDS_PER_OPERATION = 0.1;
const TRAJECTORY_OVERHEAD = 100;
const LINE_COST = 2;
const COST_SAMPLE_ROWS = 8;

function trajectoryCost({ steady }: Draft, passes: Pass[], settings: SolverSettings, sample: Points): number {
  const { until, dt, solver, precision } = settings;
  let steps = until / (dt ?? until);
  if (dt === undefined && sample.count > 1) {
    const points = thinned(sample, COST_SAMPLE_ROWS);
    steps = new Evaluator({ steady, passes, outputs: [] }).evaluate(points).steps / points.count / passes.length;
  }
  const work = passes.reduce((total, pass) => total + pass.work + 2 * pass.job.compartments, 0);
  return (
    TRAJECTORY_OVERHEAD +
    steps * STEP_WEIGHT[solver] * work * NANOSECONDS_PER_OPERATION * (precision === "f32" ? 0.5 : 1)
  );
}

async function planTrajectories(
  draft: Draft,
  request: EvaluationRequest,
): Promise<Pick<Plan, "passes" | "settings" | "warnings" | "rowCost">> {
  const settings = settingsOf(draft.model, draft.job, request);
  const passesFor = passPlanner(draft);
  const warnings: string[] = [];
  const trial = (precision: SolverSettings["precision"]) => trialOf(draft, request.sample, passesFor, precision);
  if (settings.dt !== undefined) {
    if (request.rtol !== undefined) warnings.push("--rtol has no effect beside --dt, which fixes the step.");
    warnings.push(...(await auditStep(trial("f64"), settings, settings.dt)));
  } else if (settings.solver === "rk4") {
    const chosen = await chooseStep(trial("f64"), settings);
    settings.dt = chosen.dt;
    warnings.push(...chosen.warnings);
  }
  if (settings.precision === "f32") warnings.push(...(await auditPrecision(trial("f32"), settings)));
  const passes = await passesFor(settings);
  return { passes, settings, warnings, rowCost: trajectoryCost(draft, passes, settings, request.sample) };
}

/** Reads the measures, compiles what they need, and settles and audits the solver on the sample. */
export async function planEvaluation(model: Model, request: EvaluationRequest): Promise<Plan> {
  checkSolverOptions(request);
  const system = systemOf(model);
  const job = jobInputsOf(model, request);
  const results = new Results(system.graph);
  const { measures, warnings } = readMeasures(model, request.measures, results, () => endTimeOf(system, job, request));

  const gives = results.quantities.flatMap((quantity, number) => (isOfTrajectory(quantity) ? [] : [number]));
  const quantities = gives.map((number) => results.quantities[number] as SteadyQuantity);
  const steady = gives.length > 0 ? { plan: await planSteady(model, quantities, job), gives } : undefined;

  const draft: Draft = { model, job, results, measures, times: request.times ?? [], steady };
  const needsTrajectory = draft.times.length > 0 || gives.length < results.quantities.length;
  const solving = needsTrajectory ? await planTrajectories(draft, request) : { passes: [], warnings: [], rowCost: 0 };
  const outputs = measures.map(({ node }) => outputOf(draft, node));
  const lines = outputs.reduce((total, { formula }) => total + formula.length, 0);
  return {
    ...solving,
    steady,
    outputs,
    measures: measures.map(({ node: _, ...info }) => info),
    warnings: [...warnings, ...readingNotes(system, quantities), ...solving.warnings],
    rowCost: solving.rowCost + (steady?.plan.rowCost ?? 0) + LINE_COST * lines,
  };
}
