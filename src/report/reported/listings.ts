import { bundledModels, modelFromSource } from "../../model/load.js";
import { RunDirectory } from "../../store/directory.js";
import type { RunStatus } from "../../studies/status.js";
import { modelsText, progressText } from "../html/listings.js";
import { checkReportPath, saveReport } from "../report-file.js";

/** The bundled model of that name, or all of them. */
export async function reportModels(path: string | undefined, asked?: string): Promise<void> {
  if (path === undefined) return;
  await checkReportPath(path);
  const models = bundledModels().filter(({ name }) => asked === undefined || name === asked.replace(/\.epi$/, ""));
  await saveReport(path, modelsText(models, asked === undefined ? [] : [asked], path));
}

export async function reportStatus(path: string | undefined, directory: string, status: RunStatus): Promise<void> {
  if (path === undefined) return;
  await checkReportPath(path);
  const model = modelFromSource(await (await RunDirectory.open(directory)).modelSource());
  await saveReport(path, progressText(directory, status, model, path));
}
