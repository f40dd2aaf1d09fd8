import type { Command } from "commander";
import { InputError } from "../common/errors.js";
import { didYouMean } from "../common/suggest.js";
import { bundledModels } from "../model/load.js";
import { reportModels } from "../report/reported/listings.js";
import { alignColumns } from "../report/text/terminal.js";
import { addFlags, examples, jsonFlags, type OutputFlags } from "./flags.js";
import { printResult } from "./print.js";
import { printReportPath, reportFlags } from "./report-flag.js";

function listModels(flags: OutputFlags): void {
  const models = bundledModels().map(({ name, description }) => ({ name, description }));
  const rows = models.map(({ name, description }) => [name, description]);
  const hint = "Any command takes these names. To start from one: episweep models sir > my-model.epi";
  printResult(flags, { models }, () => [...alignColumns(rows, 2), "", hint].join("\n"));
}

function printModel(asked: string, flags: OutputFlags): void {
  const models = bundledModels();
  const names = models.map(({ name }) => name);
  const model = models.find(({ name }) => name === asked.replace(/\.epi$/, ""));
  if (!model) {
    throw new InputError(
      `No bundled model is called ${asked}.`,
      didYouMean(asked, names) ?? `There are: ${names.join(", ")}.`,
    );
  }
  printResult(flags, model, () => model.text);
}

export function define(command: Command): void {
  addFlags(command.argument("[name]", "the model to print"), reportFlags, jsonFlags)
    .addHelpText("after", examples("episweep models", "episweep models sir > my-model.epi"))
    .action(async (name: string | undefined, flags: OutputFlags) => {
      if (name) printModel(name, flags);
      else listModels(flags);
      await reportModels(flags.report, name);
      // Standard output may be on its way into a model file.
      printReportPath({ ...flags, out: "-" });
    });
}
