import type { Command } from "commander";
import { reported } from "../report/reported/reported.js";
import { benchText } from "../report/text/bench.js";
import { bench } from "../studies/bench.js";
import {
  addFlags,
  type DrawFlags,
  drawFlags,
  examples,
  type GridFlags,
  gridFlags,
  jsonFlags,
  type MeasureFlags,
  type OutputFlags,
  repeated,
  type SetFlags,
  type SolverFlags,
  setFlags,
  solverFlags,
  type WorkerFlags,
  workerFlags,
} from "./flags.js";
import { designOptions, numberOption, openModel, solverOptions } from "./options.js";
import { printResult } from "./print.js";
import { printReportPath, reportFlags } from "./report-flag.js";
import { watched } from "./watch.js";

interface Flags extends SetFlags, GridFlags, DrawFlags, MeasureFlags, SolverFlags, WorkerFlags, OutputFlags {
  accuracy?: string;
  seconds?: string;
}

async function run(pathOrName: string, flags: Flags): Promise<void> {
  const model = await openModel(pathOrName);
  const options = {
    ...designOptions(flags),
    ...solverOptions(flags),
    measures: flags.measure,
    workers: numberOption("--workers", flags.workers),
    accuracy: numberOption("--accuracy", flags.accuracy),
    seconds: numberOption("--seconds", flags.seconds),
  };
  // The bar counts evaluations, of which a benchmark has no fixed number.
  const result = await watched(flags, ({ signal, onWarning }) =>
    reported("bench", bench, model, { ...options, signal, onWarning, report: flags.report }),
  );
  printResult(flags, result, (style) => benchText(result, style));
  printReportPath(flags);
}

export function define(command: Command): void {
  command
    .argument("[model]", "a model file, or the name of a bundled model", "sita")
    .option("--accuracy <error>", "the relative error for which to name the fastest setting (default: 1e-6)")
    .option("--measure <expression>", "what the error is judged by; repeats (default: every final value)", repeated)
    .option("--seconds <time>", "how long to time each setting (default: 0.1)");
  addFlags(command, setFlags, gridFlags, drawFlags, solverFlags, workerFlags, reportFlags, jsonFlags)
    .addHelpText(
      "after",
      examples(
        "episweep bench",
        "episweep bench seir-seasonal --accuracy 1e-3 --measure 'max(I)'",
        "episweep bench hiv-in-host --solver stiff --precision f64",
      ),
    )
    .action(run);
}
