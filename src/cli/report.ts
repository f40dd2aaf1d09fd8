import type { Command } from "commander";
import { report } from "../report/reported/directory.js";
import {
  addFlags,
  directoryArgument,
  examples,
  jsonFlags,
  type OutputFlags,
  type WorkerFlags,
  workerFlags,
} from "./flags.js";
import { numberOption } from "./options.js";
import { printResult } from "./print.js";
import { printReportPath } from "./report-flag.js";
import { watched } from "./watch.js";

async function run(directory: string, flags: OutputFlags & WorkerFlags): Promise<void> {
  const options = { report: flags.report ?? flags.out, workers: numberOption("--workers", flags.workers) };
  const path = await watched({}, (watch) => report(directory, { ...options, ...watch }));
  if (flags.json) printResult({ json: true }, { report: path }, () => "");
  else printReportPath({ report: path });
}

export function define(command: Command): void {
  addFlags(command, directoryArgument)
    .option("--report <file>", "the .html file to write (default: report.html in the directory)")
    .option("--out <file>", "the same as --report");
  addFlags(command, workerFlags, jsonFlags)
    .addHelpText("after", examples("episweep report run/", "episweep report run/ --report map.html"))
    .action(run);
}
