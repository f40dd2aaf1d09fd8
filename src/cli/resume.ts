import type { Command } from "commander";
import { thenReport } from "../report/reported/directory.js";
import { resumeRun } from "../studies/resume.js";
import type { SensitivityResult } from "../studies/sensitivity/types.js";
import type { SweepResult } from "../studies/sweep/summary.js";
import { EXIT } from "./exit.js";
import {
  addFlags,
  directoryArgument,
  examples,
  jsonFlags,
  type OutputFlags,
  type ShareFlags,
  shareFlags,
  type WorkerFlags,
  workerFlags,
} from "./flags.js";
import { runOptions } from "./options.js";
import { printReportPath, reportFlags } from "./report-flag.js";
import { printStatus, watched } from "./watch.js";

type Flags = OutputFlags & ShareFlags & WorkerFlags & { summaryOnly?: boolean };

async function run(directory: string, flags: Flags): Promise<void> {
  const options = { ...runOptions(flags), summaryOnly: flags.summaryOnly };
  const shown = { ...flags, out: directory };
  const { kind, result, status } = await watched(shown, (watch) =>
    thenReport(
      directory,
      { ...options, ...watch, report: flags.report },
      () => resumeRun(directory, { ...options, ...watch }),
      ({ status }) => !status,
    ),
  );
  if (status) {
    printStatus(flags, directory, status);
    if (flags.summaryOnly) process.exitCode = EXIT.failed;
  }
  if (result && kind === "sweep") (await import("./sweep.js")).printSweep(result as SweepResult, shown);
  if (result && kind === "sensitivity") {
    (await import("./sensitivity.js")).printSensitivity(result.summary as SensitivityResult, shown);
  }
  if (result) printReportPath(flags);
}

export function define(command: Command): void {
  addFlags(command, directoryArgument, workerFlags, shareFlags, reportFlags, jsonFlags)
    .option("--summary-only", "compute nothing: write summary.json if the run is complete, else exit with 1")
    .addHelpText(
      "after",
      examples("episweep resume run/", "episweep resume run/ --shard 3/8", "episweep resume run/ --slurm 8"),
    )
    .action(run);
}
