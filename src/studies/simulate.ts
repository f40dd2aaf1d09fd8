import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { type Design, type DesignOptions, designSample, planDesign } from "../design/design.js";
import { planEvaluation } from "../engine/plan.js";
import type { SolverOptions } from "../engine/types.js";
import type { Model } from "../model/model.js";
import { systemOf } from "../model/system.js";
import { blockCount, planBlocks } from "../pool/blocks.js";
import { runInOrder } from "../pool/pool.js";
import { fileMetadata } from "../store/metadata.js";
import { formatOf, writeTable } from "../store/output.js";
import { givenOptions } from "../store/record.js";
import { protectInputs } from "./run/inputs.js";
import { checkOptionNames, checkRunOptions, splitOptions, WATCH_OPTIONS, type WatchOptions } from "./run/study.js";
import { type Simulation, SimulationCollector, simulationTable, valueNames } from "./simulate/result.js";
import { prepare } from "./simulate/task.js";
import { outputTimes } from "./simulate/times.js";

export interface SimulateOptions extends DesignOptions, SolverOptions, WatchOptions {
  /** The time between rows. Default: a round one that gives 200 to 1000 rows. */
  every?: number;
  /** A .csv, .parquet or .arrow file, or `-` for CSV on standard output. */
  out?: string;
}

const OPTIONS = [
  ..."every set grid sample spread n design seed until dt solver rtol precision out".split(" "),
  ...WATCH_OPTIONS,
];

/** Estimated nanoseconds to record and pass on one value. */
const VALUE_COST = 10;
/** Whole paths wait in the queue of blocks, so blocks are kept this many times smaller than a sweep's. */
const BLOCK_THRIFT = 8;

function timesOf(model: Model, design: Design, { until = model.until, every, dt }: SimulateOptions): number[] {
  const { compartments } = model;
  if (compartments.length === 0) {
    throw new InputError(
      `${model.name} has no compartments to simulate.`,
      "For parameters alone, use sweep with --measure.",
    );
  }
  if (until === undefined) {
    throw new InputError(`${model.name} has no end time.`, "Add --until 100, or a line to the model: until 100");
  }
  const cellsPerTime =
    (design.count / design.draws) * (design.axes.length + 1 + valueNames(compartments, design).length);
  const pathValues = design.sampling ? LIMITS.bandValues : LIMITS.pathValues;
  return outputTimes(
    until,
    every,
    dt,
    Math.floor(Math.min(LIMITS.heldValues / cellsPerTime, pathValues / compartments.length)),
  );
}

/** The compartments over time: for the model's own point, for each point of a grid, or as the bands of an ensemble. */
export async function simulate(model: Model, options: SimulateOptions = {}): Promise<Simulation> {
  systemOf(model);
  checkOptionNames(options, OPTIONS);
  const { out, onProgress, onWarning, set, until, dt, solver, rtol, precision } = options;
  if (out !== undefined) formatOf(out);
  checkRunOptions(options);
  await protectInputs(out, model);
  const design = planDesign(model, options);
  const times = timesOf(model, design, options);
  const request = {
    set,
    until,
    dt,
    solver,
    rtol,
    precision,
    times,
    varied: design.names,
    sample: designSample(design),
  };
  const plan = await planEvaluation(model, { ...request, measures: [] });
  const warnings = [...design.warnings, ...plan.warnings];
  for (const warning of warnings) onWarning?.(warning);

  const series = times.length * model.compartments.length;
  const rowCost = plan.rowCost + VALUE_COST * series;
  const layout = planBlocks(design.sampling ? design.draws : design.count, rowCost, BLOCK_THRIFT * series);
  const task = { module: "studies/simulate/task.js", prepare, setup: { design, plan, layout } };
  const count = blockCount(layout) * (design.count / layout.count);
  const collector = new SimulationCollector(design, model.compartments, times);
  onProgress?.({ done: 0, total: design.count });
  for await (const block of runInOrder(
    task,
    { count, cost: rowCost * Math.min(layout.blockSize, layout.count) },
    options,
  )) {
    collector.add(block);
    onProgress?.({ done: block.start + block.status.length, total: design.count });
  }
  const simulation = collector.finish(warnings);
  for (const note of simulation.notes) onWarning?.(note);
  if (out !== undefined) {
    const metadata = fileMetadata(model.source.text, givenOptions(splitOptions(options)[0]));
    await writeTable(out, simulationTable(simulation), metadata);
  }
  return simulation;
}
