import type { Command } from "commander";
import { reportedSimulation } from "../report/reported/simulation.js";
import { simulateText } from "../report/text/simulate.js";
import { EXIT } from "./exit.js";
import {
  addFlags,
  type DrawFlags,
  drawFlags,
  examples,
  type GridFlags,
  gridFlags,
  jsonFlags,
  modelArgument,
  type OutputFlags,
  outFlags,
  type SetFlags,
  type SolverFlags,
  setFlags,
  solverFlags,
  type WorkerFlags,
  workerFlags,
} from "./flags.js";
import { designOptions, numberOption, openModel, runOptions, solverOptions } from "./options.js";
import { printResult } from "./print.js";
import { printReportPath, reportFlags } from "./report-flag.js";
import { watched } from "./watch.js";

type Flags = SetFlags & GridFlags & DrawFlags & SolverFlags & WorkerFlags & OutputFlags & { every?: string };

async function run(pathOrName: string, given: Flags): Promise<void> {
  const flags = { ...given, out: given.out ?? (given.json ? undefined : "-") };
  const model = await openModel(pathOrName);
  const options = {
    ...designOptions(flags),
    ...solverOptions(flags),
    ...runOptions(flags),
    every: numberOption("--every", flags.every),
  };
  const simulation = await watched(flags, (watch) =>
    reportedSimulation(model, { ...options, ...watch, report: flags.report }),
  );
  if (flags.json) {
    const columns = Object.entries(simulation.columns).map(([name, values]) => [name, Array.from(values)]);
    printResult(flags, { ...simulation, columns: Object.fromEntries(columns) }, () => "");
  } else if (flags.out !== "-") {
    printResult(flags, simulation, () => simulateText(simulation, String(flags.out)));
  }
  printReportPath(flags);
  if (simulation.failed === simulation.trajectories) process.exitCode = EXIT.failed;
}

export function define(command: Command): void {
  addFlags(command, modelArgument).option("--every <time>", "the time between rows (default: 200 to 1000 rows)");
  addFlags(
    command,
    setFlags,
    gridFlags,
    drawFlags,
    solverFlags,
    workerFlags,
    outFlags("the rows"),
    reportFlags,
    jsonFlags,
  )
    .addHelpText(
      "after",
      examples(
        "episweep simulate sir --every 7",
        "episweep simulate sir --grid beta=0.2,0.3,0.5 --out scenarios.csv",
        "episweep simulate sir -n 1000 --out bands.csv",
      ),
    )
    .action(run);
}
