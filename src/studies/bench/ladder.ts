import { differenceOf } from "../../engine/difference.js";
import { Evaluator } from "../../engine/evaluator.js";
import { PRECISIONS, SOLVERS } from "../../engine/options.js";
import type { Plan } from "../../engine/plan.js";
import type { Evaluated, Points, Precision, Solver, SolverOptions, SolverSettings } from "../../engine/types.js";
import { rateOf, repeated } from "./timing.js";
import type { BenchOptions, BenchRun } from "./types.js";

/** The job that every setting is tried on. */
export interface Course {
  points: Points;
  reference: Evaluated;
  planFor(options: SolverOptions): Promise<Plan>;
  seconds: number;
  signal: AbortSignal | undefined;
}

export interface Rung {
  run: BenchRun;
  plan: Plan;
}

const TOLERANCES = { f64: [1e-2, 1e-4, 1e-6, 1e-8, 1e-10], f32: [1e-2, 1e-4, 1e-6] };
/** A ladder ends once its sample takes this many times the budget for one setting. */
const PATIENCE = 2;

/** The settings to try: for each solver and precision, from rough to fine. */
export function laddersOf({ solver, precision, rtol, dt, accuracy }: BenchOptions): SolverOptions[][] {
  const solvers: readonly Solver[] = solver ? [solver] : SOLVERS;
  const precisions: readonly Precision[] = precision ? [precision] : PRECISIONS;
  return precisions.flatMap((precision) => {
    const usual = TOLERANCES[precision];
    const nearAccuracy = accuracy === undefined ? [] : [accuracy, accuracy / 10];
    const tolerances = [...new Set(rtol === undefined ? [...usual, ...nearAccuracy] : [rtol])]
      .map((tolerance) => Number(tolerance.toPrecision(12)))
      .filter((tolerance) => tolerance <= 0.1 && tolerance >= (precision === "f32" ? 1e-6 : 1e-12))
      .sort((a, b) => b - a);
    return solvers.map((solver) =>
      solver === "rk4" && dt !== undefined
        ? [{ dt, precision }]
        : [...new Set(tolerances)].map((rtol) => ({ solver, rtol, precision })),
    );
  });
}

function flagsOf({ solver, dt, rtol, precision }: SolverSettings): string {
  const stepping = dt === undefined ? `--solver ${solver} --rtol ${rtol.toExponential()}` : `--dt ${dt}`;
  return precision === "f32" ? `${stepping} --precision f32` : stepping;
}

async function climb(course: Course, options: SolverOptions): Promise<Rung> {
  const { points, reference, seconds, signal } = course;
  let plan = await course.planFor(options);
  const chosen = plan.settings?.dt;
  // A step that can be typed, so that the flags give just this run.
  if (chosen && !options.dt)
    plan = await course.planFor({ dt: Number((0.95 * chosen).toPrecision(2)), precision: options.precision });
  const settings = plan.settings as SolverSettings;
  const evaluator = new Evaluator(plan);
  const outcome = evaluator.evaluate(points);
  const compared = plan.measures.map(({ label }, column) => ({ label, column, parts: [] }));
  const { error, lost } = differenceOf(outcome, reference, { compared, compartments: [], precision: "f64" });
  const solving = (times: number) => {
    const many = repeated(points, times);
    return () => evaluator.evaluate(many).status.length;
  };
  const { perSecond, spread } = await rateOf(solving, seconds, signal);
  const run = {
    solver: settings.solver,
    precision: settings.precision,
    rtol: settings.dt === undefined ? settings.rtol : null,
    dt: settings.dt ?? null,
    flags: flagsOf(settings),
    workers: 1,
    trajectoriesPerSecond: perSecond,
    stepsPerSecond: (perSecond * outcome.steps) / points.count,
    spread,
    error: lost > 0 ? null : error,
    failed: lost,
  };
  return { run, plan };
}

/** Times the settings of one ladder, until one is so slow that finer ones are of no interest. */
export async function climbLadder(course: Course, ladder: readonly SolverOptions[]): Promise<Rung[]> {
  const rungs: Rung[] = [];
  for (const options of ladder) {
    const rung = await climb(course, options);
    if (!rungs.some(({ run }) => run.flags === rung.run.flags)) rungs.push(rung);
    if (course.points.count / rung.run.trajectoriesPerSecond > PATIENCE * course.seconds) break;
  }
  return rungs;
}
