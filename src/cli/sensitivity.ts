import { type Command, Option } from "commander";
import { runReportedSensitivity } from "../report/reported/sensitivity.js";
import { sensitivityText } from "../report/text/sensitivity.js";
import { METHODS } from "../studies/sensitivity/experiment.js";
import type { SensitivityMethod, SensitivityResult } from "../studies/sensitivity/types.js";
import { EXIT } from "./exit.js";
import {
  addFlags,
  type DrawFlags,
  drawFlags,
  examples,
  jsonFlags,
  type MeasureFlags,
  measureFlags,
  modelArgument,
  type OutputFlags,
  outFlags,
  repeated,
  type SetFlags,
  type ShareFlags,
  type SolverFlags,
  setFlags,
  shareFlags,
  solverFlags,
  type WorkerFlags,
  workerFlags,
} from "./flags.js";
import { designOptions, numberOption, openModel, runOptions, solverOptions } from "./options.js";
import { printResult, printWarning } from "./print.js";
import { printReportPath, reportFlags } from "./report-flag.js";
import { printStatus, watched } from "./watch.js";

interface Flags extends SetFlags, DrawFlags, MeasureFlags, SolverFlags, WorkerFlags, ShareFlags, OutputFlags {
  method?: SensitivityMethod;
  levels?: string;
  parameter?: string[];
}

export function printSensitivity(result: SensitivityResult, flags: OutputFlags): void {
  if (flags.json || flags.out !== "-") printResult(flags, result, (style) => sensitivityText(result, style));
  for (const note of result.notes) printWarning(note);
  if (result.failed === result.evaluations) process.exitCode = EXIT.failed;
}

async function run(pathOrName: string, flags: Flags): Promise<void> {
  const model = await openModel(pathOrName);
  const options = {
    method: flags.method,
    measures: flags.measure,
    levels: numberOption("--levels", flags.levels),
    parameters: flags.parameter,
    ...designOptions(flags),
    ...solverOptions(flags),
    ...runOptions(flags),
  };
  const { result, status } = await watched(flags, (watch) =>
    runReportedSensitivity(model, { ...options, ...watch, report: flags.report }),
  );
  if (result) printSensitivity(result.summary, flags);
  else printStatus(flags, String(flags.out), status);
  if (result) printReportPath(flags);
}

export function define(command: Command): void {
  addFlags(command, modelArgument)
    .addOption(new Option("--method <name>", "how effects are measured (default: sobol)").choices(METHODS))
    .option("--levels <count>", "for morris: the values that each parameter takes, an even number (default: 4)")
    .option("--parameter <name>", "for local: a parameter to move; repeats (default: every plain one)", repeated);
  addFlags(command, measureFlags, setFlags, drawFlags, solverFlags, workerFlags);
  addFlags(command, outFlags("the indices", { directory: true }), shareFlags, reportFlags, jsonFlags)
    .addHelpText(
      "after",
      examples(
        "episweep sensitivity sir --method sobol --measure R0 --measure 'max(I)'",
        "episweep sensitivity sita --method prcc --spread 20% -n 5000",
        "episweep sensitivity sita --method local --measure 'final(A)'",
      ),
    )
    .action(run);
}
