import type { Command } from "commander";
import { InputError } from "../common/errors.js";
import { parseNamed, splitOutside } from "../design/flags.js";
import { evaluateNumber } from "../model/settings.js";
import { reported } from "../report/reported/reported.js";
import { bifurcateText } from "../report/text/bifurcate.js";
import { bifurcate } from "../studies/bifurcate.js";
import {
  addFlags,
  examples,
  jsonFlags,
  modelArgument,
  type OutputFlags,
  outFlags,
  repeated,
  type SetFlags,
  setFlags,
} from "./flags.js";
import { openModel, setOption } from "./options.js";
import { printResult } from "./print.js";
import { printReportPath, reportFlags } from "./report-flag.js";
import { watched } from "./watch.js";

type Flags = SetFlags & OutputFlags & { vary?: string[] };

function parseRange(text: string, origin: string): { from: number; to: number } {
  const ends = splitOutside(text, ":");
  if (ends.length !== 2 || ends.includes("")) {
    const steps = ends.length > 2 ? " There is no count: the steps are chosen as the branch is followed." : "";
    throw new InputError(`${origin} is not understood.`, `Write from:to, as in --vary beta=0:1.${steps}`);
  }
  const [from, to] = ends.map((end) => evaluateNumber(end, origin));
  return { from, to };
}

async function run(pathOrName: string, flags: Flags): Promise<void> {
  const model = await openModel(pathOrName);
  const options = {
    vary: parseNamed("--vary", flags.vary ?? [], /=/, "beta=0:1", parseRange),
    set: setOption(flags),
    out: flags.out,
  };
  // Its progress counts whole diagrams, which the bar would call points.
  const result = await watched(flags, ({ signal, onWarning }) =>
    reported("bifurcate", bifurcate, model, { ...options, signal, onWarning, report: flags.report }),
  );
  printResult(flags, result, (style) => bifurcateText(result, style));
  printReportPath(flags);
}

export function define(command: Command): void {
  addFlags(command, modelArgument).option(
    "--vary <name=from:to>",
    "the parameter to follow equilibria along; a second one follows the bifurcations through the plane",
    repeated,
  );
  addFlags(command, setFlags, outFlags("the branches and curves"), reportFlags, jsonFlags)
    .addHelpText(
      "after",
      examples(
        "episweep bifurcate sis-vaccine --vary beta=20:70",
        "episweep bifurcate sirs-staged --vary beta=0.9:1.3 --out branches.csv",
        "episweep bifurcate sis-vaccine --vary beta=10:70 --vary phi=0:5",
      ),
    )
    .action(run);
}
