import type { Command } from "commander";
import { reportStatus } from "../report/reported/listings.js";
import { status } from "../studies/status.js";
import { addFlags, directoryArgument, examples, jsonFlags, type OutputFlags } from "./flags.js";
import { printReportPath, reportFlags } from "./report-flag.js";
import { printStatus } from "./watch.js";

export function define(command: Command): void {
  addFlags(command, directoryArgument, reportFlags, jsonFlags)
    .addHelpText("after", examples("episweep status run/", "episweep status run/ --json"))
    .action(async (directory: string, flags: OutputFlags) => {
      const found = await status(directory);
      await reportStatus(flags.report, directory, found);
      printStatus(flags, directory, found);
      printReportPath(flags);
    });
}
