import { resolve } from "node:path";
import type { FlagGroup, OutputFlags } from "./flags.js";

export const reportFlags: FlagGroup = (command) =>
  command.option("--report <file>", "write a self-contained .html report");

/** Says where the report is: after the text, but never amid JSON or rows. */
export function printReportPath({ report, json, out }: OutputFlags): void {
  if (report === undefined) return;
  (json || out === "-" ? process.stderr : process.stdout).write(`The report is in ${resolve(report)}\n`);
}
