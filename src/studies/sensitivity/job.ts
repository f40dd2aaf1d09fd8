import { InputError } from "../../common/errors.js";
import { planEvaluation } from "../../engine/plan.js";
import { STATUS_ADVICE, STATUS_NAMES } from "../../kernel/status.js";
import { planBlocks } from "../../pool/blocks.js";
import type { Collector } from "../../store/job.js";
import { type Field, type Table, tableOf } from "../../store/rows.js";
import { checkMeasures, type Study } from "../run/study.js";
import { planExperiment } from "./experiment.js";
import { detailsOf, gapsNote, mergeTallies } from "./tally.js";
import { estimatorOf, prepare, type SensitivityDigest, type SensitivitySetup } from "./task.js";
import type { SensitivityQuestion, SensitivityResult } from "./types.js";

export interface SensitivityOutcome {
  summary: SensitivityResult;
  table: Table;
}

/** The share of its size by which rounding can move a measure over a long trajectory. */
const ROUNDING = { f64: 1e-12, f32: 1e-4 };
/** Estimated nanoseconds to place one parameter in a row, and to add the row to the sums. */
const VALUE_COST = 5;

/** One row for each measure and parameter, with an interval as two columns. */
function indexTable({ measures, details }: SensitivityResult): Table {
  const rows = Object.entries(measures).flatMap(([measure, byParameter]) =>
    Object.entries(byParameter).map(([parameter, indices]) => {
      const cells = Object.entries(indices).flatMap(([key, value]): [string, unknown][] =>
        key.endsWith("ci")
          ? ["low", "high"].map((end, at) => [`${key}_${end}`, Array.isArray(value) ? value[at] : null])
          : [[key, value]],
      );
      return { measure, parameter, ...Object.fromEntries(cells), failed: details[measure].failed } as Record<
        string,
        unknown
      >;
    }),
  );
  return tableOf(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name] ?? Number.NaN) as number[]]));
}

/** The columns of a run directory's parts. Readers refuse a name that occurs twice, as a measured parameter would. */
function evaluationFields(numbers: readonly string[]): Field[] {
  const taken = new Set(["status"]);
  const fields = numbers.map((given): Field => {
    let name = given;
    while (taken.has(name)) name += "_";
    taken.add(name);
    return { name, type: "number" };
  });
  return [...fields, { name: "status", type: "text", categories: STATUS_NAMES }];
}

function summarize(
  { experiment, plan }: SensitivitySetup,
  names: readonly string[],
  total: SensitivityDigest,
  seconds: number,
  warnings: readonly string[],
): SensitivityResult {
  const estimator = estimatorOf(experiment);
  const evaluations = estimator.units * estimator.pointsPerUnit;
  const { method, ...setting } = experiment;
  const notes: string[] = [];
  const note = (text: string) => void notes.push(text);
  const findings = total.measures.map(({ tally, part }, measure) => {
    const { label } = plan.measures[measure];
    const details = detailsOf(tally, names, ROUNDING[plan.settings?.precision ?? "f64"]);
    const missing = details.failed + details.empty;
    if (missing > 0) note(gapsNote(label, details, evaluations, experiment));
    // A derivative of 0 is an answer, where a share of no variance is none.
    const isMoot = details.constant && method !== "local";
    if (isMoot) note(`${label} is constant, at ${Number(tally.extent.max.toPrecision(10))}, so it has no indices.`);
    const found = isMoot ? undefined : estimator.finish(part, { label, missing, note });
    return {
      label,
      details,
      indices: Object.fromEntries(names.map((name, at) => [name, found?.[at] ?? { ...estimator.none }])),
    };
  });
  if (total.negative > 0)
    note(`${total.negative} of ${evaluations} evaluations are negative. ${STATUS_ADVICE.negative}`);
  const measures = Object.fromEntries(
    findings.map(({ label, indices }) => [label, indices]),
  ) as SensitivityResult["measures"];
  const details = Object.fromEntries(findings.map(({ label, details }) => [label, details]));
  return { method, evaluations, failed: total.failed, seconds, measures, details, ...setting, notes, warnings };
}

function collector(
  setup: SensitivitySetup,
  names: readonly string[],
): Collector<SensitivityDigest, SensitivityOutcome> {
  const { merge } = estimatorOf(setup.experiment);
  let total: SensitivityDigest | undefined;
  return {
    add(digest) {
      total = total
        ? {
            failed: total.failed + digest.failed,
            negative: total.negative + digest.negative,
            measures: total.measures.map(({ tally, part }, measure) => ({
              tally: mergeTallies(tally, digest.measures[measure].tally),
              part: merge(part, digest.measures[measure].part),
            })),
          }
        : digest;
    },
    finish(seconds, warnings) {
      const summary = summarize(setup, names, total as SensitivityDigest, seconds, warnings);
      return { summary, table: indexTable(summary) };
    },
  };
}

export const sensitivityStudy: Study<SensitivityQuestion, SensitivitySetup, SensitivityDigest, SensitivityOutcome> = {
  kind: "sensitivity",
  async plan(model, question, kernelFolder) {
    const { measures = ["R0"] } = question;
    checkMeasures(measures);
    const { experiment, request, warnings } = planExperiment(model, question, measures.length);
    const plan = await planEvaluation(model, { ...request, measures, kernelFolder });
    const wordy = plan.measures.find(({ categories }) => categories);
    if (wordy) {
      throw new InputError(
        `${wordy.label} is a word, not a number, so it has no sensitivity.`,
        "Measure 'R0 > 1' or stability.",
      );
    }
    const { units, pointsPerUnit } = estimatorOf(experiment);
    const numbers = [...request.varied, ...plan.measures.map(({ label }) => label)];
    const unitCost = pointsPerUnit * (plan.rowCost + VALUE_COST * numbers.length);
    const setup = { experiment, plan };
    return {
      task: { module: "studies/sensitivity/task.js", prepare, setup },
      layout: planBlocks(units, unitCost, pointsPerUnit * numbers.length),
      unitCost,
      pointsPerUnit,
      fields: evaluationFields(numbers),
      writesResult: true,
      settings: plan.settings,
      warnings: [...warnings, ...plan.warnings],
      collector: () => collector(setup, request.varied),
    };
  },
};
