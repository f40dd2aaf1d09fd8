import type { Model } from "../../model/model.js";
import type { Simulation } from "../../studies/simulate/result.js";
import { type SimulateOptions, simulate } from "../../studies/simulate.js";
import { rangeOf } from "../html/draw/scale.js";
import { checkReportPath, type ReportOptions } from "../report-file.js";
import { withoutReport, writeReport } from "./reported.js";

/** A curve that moves by more than this share of its range from one row to the next is drawn with corners. */
const SMOOTH_SHARE = 0.05;
const REFINEMENTS = [50, 20, 10, 5, 2];
const MOST_VALUES = 2e6;

function isCoarse({ compartments, columns, times }: Simulation): boolean {
  return compartments.some((name) => {
    const values = columns[name];
    const [low, high] = rangeOf(values) ?? [0, 0];
    const most = SMOOTH_SHARE * (high - low);
    return values.some((value, row) => row % times.length > 0 && Math.abs(value - values[row - 1]) > most);
  });
}

/** The default rows suit a file, but can step over a sharp peak. The figures then get rows of their own. */
async function toDraw(model: Model, options: SimulateOptions, simulation: Simulation): Promise<Simulation> {
  if (options.every !== undefined || simulation.sampling || !isCoarse(simulation)) return simulation;
  const { out, onProgress, onWarning, ...job } = options;
  const values = Object.values(simulation.columns).reduce((sum, column) => sum + column.length, 0);
  const refinement = REFINEMENTS.find((factor) => factor * values <= MOST_VALUES) ?? 1;
  const finest = simulation.times[1] / refinement;
  // A time between two fixed steps would split them, and so change the solution.
  const every = job.dt === undefined ? finest : job.dt * Math.ceil(finest / job.dt - 1e-9);
  if (every > 0.99 * simulation.times[1]) return simulation;
  const { times, columns } = await simulate(model, { ...job, every });
  return { ...simulation, times, columns };
}

/** Runs `simulate`, and writes its report if the options ask for one. */
export async function reportedSimulation(model: Model, given: SimulateOptions & ReportOptions): Promise<Simulation> {
  const [options, report] = withoutReport<SimulateOptions>(given);
  await checkReportPath(report);
  const simulation = await simulate(model, options);
  if (report !== undefined) await writeReport("simulate", await toDraw(model, options, simulation), model, given);
  return simulation;
}
