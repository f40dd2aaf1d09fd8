import { isFailure } from "../kernel/status.js";
import type { Difference } from "./difference.js";
import type { Evaluated, SolverSettings } from "./types.js";

/** Solves the job's sample under other settings, and compares the outcomes. */
export interface Trial {
  rows: number;
  solve(settings: SolverSettings): Promise<Evaluated>;
  compare(rough: Evaluated, fine: Evaluated): Difference;
}

/** The error above which the user is warned. */
const TOLERATED = 1e-3;
const ORDER = 4;
/** The sample's worst row is seldom the job's worst. */
const STEP_SAFETY = 1 / 3;
const FEWEST_STEPS = 16;
const MOST_CHOSEN_STEPS = { f64: 2 ** 20, f32: 2 ** 14 };

function percent(share: number): string {
  return share >= 10 ? "more than 1000 %" : `about ${Number((100 * share).toPrecision(2))} %`;
}

function sizeOf({ error, label, atEnd = 0 }: Difference): string {
  const size =
    atEnd > TOLERATED ? `${percent(atEnd)} at the end, and ${percent(error)} of its peak on the way` : percent(error);
  return `the error of ${label} is ${size}`;
}

function among({ rows }: Trial): string {
  return rows === 1 ? "" : ` in a sample of ${rows} rows`;
}

function roundedDown(step: number): number {
  const unit = 10 ** Math.floor(Math.log10(step));
  return Number((unit * ([5, 2].find((digit) => digit * unit <= step) ?? 1)).toPrecision(1));
}

/** Runs the sample again with finer steps, and warns where the step is too long. */
export async function auditStep(trial: Trial, settings: SolverSettings, dt: number): Promise<string[]> {
  const at = (step: number): Promise<Evaluated> => trial.solve({ ...settings, precision: "f64", dt: step });
  const step = Math.min(dt, settings.until);
  const rough = await at(step);
  // A step of 0.4 shares few times with the first, so a forcing cannot look alike to both.
  const first = trial.compare(rough, await at(0.4 * step));
  const hasFailures = rough.status.some(isFailure);
  if (first.error < TOLERATED / 2 && !hasFailures) return [];
  const difference = trial.compare(rough, await at(step / 16));
  const { error, lost } = difference;
  const warnings: string[] = [];
  if (lost > 0) {
    const rows = trial.rows === 1 ? "the solution fails" : `${lost} rows${among(trial)} fail`;
    warnings.push(
      `At --dt ${dt} ${rows}, but not at a smaller step. Try --dt ${roundedDown(step / 4)}, or leave --dt out.`,
    );
  }
  if (error > TOLERATED) {
    const better = roundedDown(step * Math.max(0.1, (TOLERATED / 10 / error) ** (1 / ORDER)));
    warnings.push(
      `At --dt ${dt} ${sizeOf(difference)}${among(trial)}. Try the smaller step --dt ${better}, or leave --dt out.`,
    );
  }
  return warnings;
}

/** The longest RK4 step, among those tried, at which the sample meets the tolerance. */
export async function chooseStep(trial: Trial, settings: SolverSettings): Promise<{ dt: number; warnings: string[] }> {
  const { until, rtol, precision } = settings;
  const truth = await trial.solve({
    until,
    solver: "auto",
    dt: undefined,
    rtol: Math.max(1e-13, rtol / 1000),
    precision: "f64",
  });
  const goal = STEP_SAFETY * rtol;
  for (let steps = FEWEST_STEPS; ; ) {
    const dt = until / steps;
    const { error, label, lost } = trial.compare(await trial.solve({ ...settings, precision: "f64", dt }), truth);
    if (error <= goal && lost === 0) return { dt, warnings: [] };
    if (steps >= MOST_CHOSEN_STEPS[precision]) {
      const outcome = lost > 0 ? "some rows still fail" : `the error of ${label} is still ${error.toExponential(1)}`;
      const warning = `RK4 does not meet --rtol ${rtol}: with ${steps} steps ${outcome}. Try --solver auto.`;
      return { dt, warnings: lost > 0 || error > rtol ? [warning] : [] };
    }
    const growth = lost > 0 ? 4 : Math.min(4, Math.max(1.2, 1.05 * (error / goal) ** (1 / ORDER)));
    steps = Math.min(MOST_CHOSEN_STEPS[precision], Math.ceil(steps * growth));
  }
}

/** Runs the sample again in f64, and warns where f32 is not good enough. */
export async function auditPrecision(trial: Trial, settings: SolverSettings): Promise<string[]> {
  const exact = await trial.solve({ ...settings, precision: "f64", rtol: settings.rtol / 100 });
  const difference = trial.compare(await trial.solve(settings), exact);
  const { error, lost } = difference;
  const mend = "Use --precision f64.";
  return [
    ...(lost > 0 ? [`In f32, ${lost} of ${trial.rows} sampled rows fail that f64 solves. ${mend}`] : []),
    ...(error > TOLERATED ? [`In f32 ${sizeOf(difference)}${among(trial)}. ${mend}`] : []),
  ];
}
