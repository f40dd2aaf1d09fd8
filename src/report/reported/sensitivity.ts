import type { Model } from "../../model/model.js";
import { runSensitivity, type SensitivityOptions } from "../../studies/sensitivity.js";
import type { ReportOptions } from "../report-file.js";
import { checkReportPath, noReportYet } from "../report-file.js";
import { withoutReport, writeReport } from "./reported.js";

/** Unlike other studies, a sensitivity analysis may stop short of a result, in a run directory. */
export async function runReportedSensitivity(
  model: Model,
  given: SensitivityOptions & ReportOptions,
): ReturnType<typeof runSensitivity> {
  const [options, report] = withoutReport<SensitivityOptions>(given);
  await checkReportPath(report, options?.out);
  const outcome = await runSensitivity(model, options);
  if (outcome.result) await writeReport("sensitivity", outcome.result.summary, model, given);
  else if (report !== undefined) options.onWarning?.(noReportYet(String(options.out)));
  return outcome;
}
