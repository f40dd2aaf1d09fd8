import type { Command } from "commander";
import { loadModel } from "../model/load.js";
import { reported } from "../report/reported/reported.js";
import { analyzeText } from "../report/text/analyze.js";
import { analyze } from "../studies/analyze.js";
import { addFlags, examples, jsonFlags, modelArgument, type OutputFlags, type SetFlags, setFlags } from "./flags.js";
import { setOption } from "./options.js";
import { printNote, printResult, printWarning } from "./print.js";
import { printReportPath, reportFlags } from "./report-flag.js";
import { watched } from "./watch.js";

async function run(pathOrName: string, flags: SetFlags & OutputFlags): Promise<void> {
  const model = await loadModel(pathOrName);
  const result = await watched({}, ({ signal }) =>
    reported("analyze", analyze, model, { set: setOption(flags), signal, report: flags.report }),
  );
  printResult(flags, result, (style) => analyzeText(result, style));
  printReportPath(flags);
  // The text has these in it, but nobody may read the JSON.
  if (!flags.json) return;
  if (result.whyNoR0 && model.infected.length > 0) printWarning(`There is no R0. ${result.whyNoR0}`);
  for (const note of result.notes) printNote(note);
}

export function define(command: Command): void {
  addFlags(command, modelArgument, setFlags, reportFlags, jsonFlags)
    .addHelpText("after", examples("episweep analyze sita", "episweep analyze sis-vaccine --set beta=60 --json"))
    .action(run);
}
