import type { Command } from "commander";
import { status } from "../studies/status.js";
import { addFlags, directoryArgument, examples, jsonFlags, type OutputFlags } from "./flags.js";
import { printStatus } from "./watch.js";

export function define(command: Command): void {
  addFlags(command, directoryArgument, jsonFlags)
    .addHelpText("after", examples("episweep status run/", "episweep status run/ --json"))
    .action(async (directory: string, flags: OutputFlags) => printStatus(flags, directory, await status(directory)));
}
