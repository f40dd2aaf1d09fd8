import type { Command } from "commander";
import { runReportedSweep } from "../report/reported/sweep.js";
import { statusWarnings, sweepText } from "../report/text/sweep.js";
import type { SweepResult } from "../studies/sweep/summary.js";
import { EXIT } from "./exit.js";
import * as shared from "./flags.js";
import { designOptions, openModel, runOptions, solverOptions } from "./options.js";
import { printError, printResult, printWarning } from "./print.js";
import { printReportPath, reportFlags } from "./report-flag.js";
import { printStatus, watched } from "./watch.js";

interface Flags
  extends shared.SetFlags,
    shared.GridFlags,
    shared.DrawFlags,
    shared.MeasureFlags,
    shared.SolverFlags,
    shared.WorkerFlags,
    shared.ShareFlags,
    shared.OutputFlags {
  table?: string;
  reduce?: boolean;
}

export function printSweep(result: SweepResult, flags: shared.OutputFlags): void {
  const { summary } = result;
  const destination = flags.out === undefined || flags.out === "-" ? "" : `\n\nThe rows are in ${flags.out}`;
  printResult(flags, summary, (style) => sweepText(result, style) + destination);
  for (const warning of statusWarnings(summary)) printWarning(warning);
  if (summary.failed < summary.points) return;
  printError("Every point failed.");
  process.exitCode = EXIT.failed;
}

async function run(modelName: string, flags: Flags): Promise<void> {
  const { measure: measures, table, reduce } = flags;
  const model = await openModel(modelName);
  const job = { ...designOptions(flags), ...solverOptions(flags), measures, table, reduce };
  const options = runOptions(flags);
  const { result, status } = await watched(flags, (watch) =>
    runReportedSweep(model, job, { ...options, ...watch, report: flags.report }),
  );
  if (result) printSweep(result, flags);
  else printStatus(flags, flags.out as string, status);
  if (result) printReportPath(flags);
}

const pointFlags: shared.FlagGroup = (command) =>
  command
    .option("--table <file>", "a CSV file with one point in each row")
    .option("--reduce", "with a grid and draws: one row of statistics for each grid point");

export function define(command: Command): void {
  shared
    .addFlags(
      command,
      shared.modelArgument,
      shared.setFlags,
      shared.gridFlags,
      shared.drawFlags,
      pointFlags,
      shared.measureFlags,
      shared.solverFlags,
      shared.outFlags("the rows", { directory: true }),
      shared.workerFlags,
      shared.shareFlags,
      reportFlags,
      shared.jsonFlags,
    )
    .addHelpText(
      "after",
      shared.examples(
        "episweep sweep sita --grid beta=0.05:1:1000 --grid theta=0:1:1000 --report map.html",
        "episweep sweep sir --grid beta=0.1:1:50 --measure R0 --measure 'max(I)' --out peaks.csv",
        "episweep sweep sir -n 10000 --measure 'attack=1-final(S)/S(0)' --json",
        "episweep sweep sita --grid beta=0.05:1:40 --grid theta=0:1:20 --spread 20% -n 500 --measure 'R0>1' --reduce",
        "episweep sweep sita --spread 20% -n 1e8 --out run/ --slurm 8 --sbatch '--time=1:00:00'",
      ),
    )
    .action(run);
}
