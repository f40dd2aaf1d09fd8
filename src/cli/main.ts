#!/usr/bin/env node
import { Command } from "commander";
import { InputError } from "../common/errors.js";
import { VERSION } from "../common/package.js";
import { didYouMean } from "../common/suggest.js";
import { exitWith, watchProcess } from "./exit.js";
import { examples } from "./flags.js";
import { refuseSlips } from "./slips.js";
import { typedWords } from "./typed-words.js";

/** A command's module gives it its arguments, flags, examples and action. */
type Loader = () => Promise<{ define(command: Command): void }>;

const COMMANDS: [name: string, summary: string, load: Loader][] = [
  ["models", "List the bundled models, or print one to start from", () => import("./models.js")],
  ["check", "Say how a model was read, and what looks wrong in it", () => import("./check.js")],
  ["analyze", "Give R0 with its formula and elasticities, and the equilibria", () => import("./analyze.js")],
  ["simulate", "Compute trajectories, or the bands of an ensemble", () => import("./simulate.js")],
  ["sweep", "Compute measures at every point of a grid, an ensemble or a table", () => import("./sweep.js")],
  ["sensitivity", "Rank parameters by their effect on measures", () => import("./sensitivity.js")],
  ["bifurcate", "Follow equilibria along a parameter, and locate their bifurcations", () => import("./bifurcate.js")],
  ["resume", "Compute what a run directory lacks", () => import("./resume.js")],
  ["status", "Say how much of a run directory is done", () => import("./status.js")],
  ["export", "Write a run directory as one file", () => import("./export.js")],
  ["report", "Draw a run directory as an HTML report", () => import("./report.js")],
  ["bench", "Time each solver on this model and machine, and find its real error", () => import("./bench.js")],
];

function everyCommand(): Promise<Command[]> {
  return Promise.all(
    COMMANDS.map(async ([name, , load]) => {
      const command = new Command(name);
      (await load()).define(command);
      return command;
    }),
  );
}

function checkCommandName(asked: string | undefined): void {
  const names = COMMANDS.map(([name]) => name);
  if (asked === undefined || [...names, "help", "-h", "--help", "-V", "--version"].includes(asked)) return;
  throw new InputError(
    `There is no command ${asked}.`,
    didYouMean(asked, [...names, "help", "--help", "--version"]) ??
      `The command comes first, and is one of ${names.join(", ")}.`,
  );
}

async function main(words: string[]): Promise<void> {
  const program = new Command("episweep")
    .description("Explore epidemic ODE models over millions of parameter sets.")
    .version(VERSION, "-V, --version", "print the version")
    .helpOption("-h, --help", "show this help")
    .helpCommand("help [command]", "Show a command's flags and examples")
    .exitOverride()
    .addHelpText(
      "after",
      examples(
        "episweep models sir > my-model.epi",
        "episweep sweep sita --grid beta=0.05:1:200 --grid theta=0:1:200",
        "episweep help sweep",
      ),
    );
  const asked = words[0] === "help" ? words[1] : words[0];
  checkCommandName(asked);
  for (const [name, summary, load] of COMMANDS) {
    const command = program.command(name).summary(summary).description(`${summary}.`);
    command.showHelpAfterError(`  episweep ${name} --help lists the flags, with examples.`);
    // Only the command in use is loaded, which keeps the start quick.
    if (name === asked) (await load()).define(command);
    if (name === words[0]) await refuseSlips(command, words.slice(1), everyCommand);
  }
  await program.parseAsync(words.length > 0 ? words : ["--help"], { from: "user" });
}

watchProcess();
await main(typedWords(process.argv.slice(2))).catch(exitWith);
