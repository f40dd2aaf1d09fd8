import { InputError } from "../../common/errors.js";
import { type DesignOptions, designSample, planDesign } from "../../design/design.js";
import type { PointTable } from "../../design/table.js";
import { planTableDesign } from "../../design/table-design.js";
import { closeSpool } from "../../design/table-spool.js";
import { planEvaluation } from "../../engine/plan.js";
import type { SolverOptions } from "../../engine/types.js";
import type { Model } from "../../model/model.js";
import { canonicalName } from "../../model/settings.js";
import { mostRows, planBlocks } from "../../pool/blocks.js";
import type { Job } from "../../store/job.js";
import type { Study } from "../run/study.js";
import { reducedFields, rowFields } from "./fields.js";
import { planMap } from "./map.js";
import { type SweepDigest, type SweepResult, sweepCollector } from "./summary.js";
import { prepare, type SweepSetup } from "./task.js";

/** What decides a sweep's rows. */
export interface SweepJobOptions extends DesignOptions, SolverOptions {
  /** Expressions such as `"max(I)"` or `"attack=1-final(S)/S(0)"`. Default: `["R0"]`. */
  measures?: readonly string[];
  /** The path of a CSV file with one point in each row. With a grid, each grid point gets every row. */
  table?: string;
  /** With draws or a table: one row for each grid point, with the statistics of each measure. */
  reduce?: boolean;
}

type SweepJob = Job<SweepSetup, SweepDigest[], SweepResult>;

/** Estimated nanoseconds to make a row's point and to digest its values. */
const ROW_OVERHEAD = 20;
/** And for each value that is drawn. */
const DRAW_COST = 15;

function checkOptions({ measures, reduce, table, n, sample, spread }: SweepJobOptions): void {
  if (measures !== undefined && !(Array.isArray(measures) && measures.every((text) => typeof text === "string"))) {
    throw new InputError("The option measures must be a list of texts.", 'Such as ["R0", "max(I)"]');
  }
  if (measures?.length === 0) throw new InputError("There is nothing to measure.", "Leave measures out for R0.");
  if (reduce !== undefined && typeof reduce !== "boolean") throw new InputError("The option reduce is true or false.");
  if (reduce && [table, n, sample, spread].every((option) => option === undefined)) {
    throw new InputError("--reduce needs draws to reduce.", "Add -n 1000, --sample, --spread or --table.");
  }
}

async function planSweep(
  model: Model,
  options: SweepJobOptions,
  table?: PointTable,
  kernelFolder?: string,
): Promise<SweepJob> {
  const { set, until, dt, solver, rtol, precision, reduce, measures: texts = ["R0"] } = options;
  const [design, tableSample] = table ? planTableDesign(model, table, options) : [planDesign(model, options)];
  const varied = [...design.names, ...(table?.names ?? [])];
  const sample = tableSample ?? designSample(design);
  const request = { set, until, dt, solver, rtol, precision, varied, measures: texts, sample, kernelFolder };
  const plan = await planEvaluation(model, request);

  const { measures } = plan;
  const written = measures.flatMap((_, i) => (varied.includes(canonicalName(texts[i].trim())) ? [] : [i]));
  const fields = reduce
    ? reducedFields(design, measures)
    : rowFields(
        design,
        table,
        written.map((i) => measures[i]),
      );
  const summary = { points: design.count, measures, map: planMap(design, measures) };
  const pointsPerUnit = reduce ? design.draws : 1;
  const unitCost = (plan.rowCost + ROW_OVERHEAD + DRAW_COST * (design.sampling?.factors.length ?? 0)) * pointsPerUnit;
  const width = varied.length + measures.length + (table?.carried.length ?? 0);
  const setup = {
    plan,
    design,
    spool: table?.spool,
    summary,
    written,
    sliceSize: reduce ? mostRows(width) : undefined,
  };
  return {
    task: { module: "studies/sweep/task.js", prepare, setup },
    layout: planBlocks(design.count / pointsPerUnit, unitCost, reduce ? fields.length : width),
    unitCost,
    pointsPerUnit,
    fields,
    settings: plan.settings,
    warnings: [...design.warnings, ...plan.warnings],
    collector: () => sweepCollector(summary, plan.settings),
    close: () => table && closeSpool(table.spool),
  };
}

export const sweepStudy: Study<SweepJobOptions, SweepSetup, SweepDigest[], SweepResult> = {
  kind: "sweep",
  async plan(model, options, kernelFolder) {
    checkOptions(options);
    if (options.table === undefined) return planSweep(model, options, undefined, kernelFolder);
    const table = await (await import("../../design/table.js")).readPointTable(model, options.table);
    return planSweep(model, options, table, kernelFolder).catch((error) => {
      closeSpool(table.spool);
      throw error;
    });
  },
};
