import type { Model } from "../../model/model.js";
import type { Kind, ResultOf } from "../html/pages.js";
import { checkReportPath, type ReportOptions, saveReport } from "../report-file.js";

/** Draws a result and saves it. Only this loads Plot, so that a run without a report does not wait for it. */
export async function writeReport<Name extends Kind>(
  kind: Name,
  result: ResultOf<Name>,
  model: Model,
  options: ReportOptions,
): Promise<void> {
  if (options?.report === undefined) return;
  const { reportText } = await import("../html/pages.js");
  await saveReport(options.report, reportText(kind, result, model, options));
}

/** Parts `report` from a study's own options. What is no object is left for the study to refuse. */
export function withoutReport<Options>(given: Options & ReportOptions): [Options, report?: string] {
  if (!Object.hasOwn(given ?? {}, "report")) return [given];
  const { report, ...options } = given;
  return [options as Options, report];
}

/** Runs a study, and writes its report if the options ask for one. A bad path is refused before any work. */
export async function reported<Name extends Kind, Options, Result extends ResultOf<Name>>(
  kind: Name,
  study: (model: Model, options: Options) => Result | Promise<Result>,
  model: Model,
  given: NoInfer<NonNullable<Options>> & ReportOptions,
): Promise<Result> {
  const [options, report] = withoutReport<Options>(given);
  await checkReportPath(report);
  const result = await study(model, options);
  await writeReport(kind, result, model, given);
  return result;
}
