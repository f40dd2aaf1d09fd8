import type { Command } from "commander";
import { countText } from "../common/count-text.js";
import { InputError } from "../common/errors.js";
import { thenReport } from "../report/reported/directory.js";
import { counted } from "../report/text/terminal.js";
import { exportRun } from "../studies/export.js";
import {
  addFlags,
  directoryArgument,
  examples,
  jsonFlags,
  type OutputFlags,
  outFlags,
  type WorkerFlags,
  workerFlags,
} from "./flags.js";
import { numberOption } from "./options.js";
import { printResult, printWarning } from "./print.js";
import { printReportPath, reportFlags } from "./report-flag.js";
import { watched } from "./watch.js";

async function run(directory: string, flags: OutputFlags & WorkerFlags & { partial?: boolean }): Promise<void> {
  const { out, partial } = flags;
  if (out === undefined) throw new InputError("export needs --out.", "Add --out results.csv, or --out - to print CSV.");
  const workers = numberOption("--workers", flags.workers);
  const status = await watched(flags, (watch) =>
    thenReport(
      directory,
      { workers, ...watch, report: flags.report },
      () => exportRun(directory, { out, partial, workers, ...watch }),
      ({ complete }) => complete,
    ),
  );
  if (!status.complete) {
    printWarning(`The run is incomplete: ${countText(status.points - status.done)} of its points are missing.`);
  }
  if (flags.json || out !== "-")
    printResult(flags, status, () => `Wrote ${out} from ${counted(status.done, "point")}.`);
  if (status.complete) printReportPath(flags);
}

export function define(command: Command): void {
  addFlags(command, directoryArgument, outFlags("the rows"))
    .option("--partial", "write the rows that are done, also where the run is incomplete")
    .addHelpText(
      "after",
      examples("episweep export run/ --out results.parquet", "episweep export run/ --out - --partial"),
    )
    .action(run);
  addFlags(command, workerFlags, reportFlags, jsonFlags);
}
