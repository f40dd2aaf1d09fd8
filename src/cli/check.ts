import type { Command } from "commander";
import { loadModel } from "../model/load.js";
import { reported } from "../report/reported/reported.js";
import { checkText } from "../report/text/check.js";
import { check } from "../studies/check.js";
import { addFlags, examples, jsonFlags, modelArgument, type OutputFlags, type SetFlags, setFlags } from "./flags.js";
import { setOption } from "./options.js";
import { printResult } from "./print.js";
import { printReportPath, reportFlags } from "./report-flag.js";

async function run(pathOrName: string, flags: SetFlags & OutputFlags): Promise<void> {
  // The model's notes are part of the result here.
  const result = await reported("check", check, await loadModel(pathOrName), {
    set: setOption(flags),
    report: flags.report,
  });
  printResult(flags, result, (style) => checkText(result, style));
  printReportPath(flags);
}

export function define(command: Command): void {
  addFlags(command, modelArgument, setFlags, reportFlags, jsonFlags)
    .addHelpText("after", examples("episweep check my-model.epi", "episweep check sita --set beta=0.3 --json"))
    .action(run);
}
