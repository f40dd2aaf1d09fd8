import { type Command, Option } from "commander";

/** What commander gives for the groups below. src/cli/options.ts turns them into the library's options. */
export interface SetFlags {
  set?: string[];
}

export interface GridFlags {
  grid?: string[];
}

export interface DrawFlags {
  sample?: string[];
  n?: string;
  spread?: string;
  design?: string;
  seed?: string;
}

export interface MeasureFlags {
  measure?: string[];
}

export interface SolverFlags {
  until?: string;
  dt?: string;
  solver?: string;
  rtol?: string;
  precision?: string;
}

export interface WorkerFlags {
  workers?: string;
}

export interface ShareFlags {
  shard?: string;
  slurm?: string;
  sbatch?: string[];
}

export interface OutputFlags {
  out?: string;
  report?: string;
  json?: boolean;
}

/** Adds some flags to a command. */
export type FlagGroup = (command: Command) => void;

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** The closing section of a command's help. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

export function addFlags(command: Command, ...groups: FlagGroup[]): Command {
  for (const group of groups) group(command);
  return command;
}

export const modelArgument: FlagGroup = (command) =>
  command.argument("<model>", "a model file, or the name of a bundled model");

export const directoryArgument: FlagGroup = (command) =>
  command.argument("<dir>", "a run directory, as made by --out DIR/");

export const setFlags: FlagGroup = (command) =>
  command.option("--set <name=value>", "override a parameter or an initial value; repeats", repeated);

export const gridFlags: FlagGroup = (command) =>
  command.option(
    "--grid <name=axis>",
    "an axis: from:to:count, from:to:count:log or a list a,b,c; repeats, and the last runs fastest",
    repeated,
  );

export const drawFlags: FlagGroup = (command) =>
  command
    .option("--sample <name~prior>", "draw a parameter, as in 'beta~uniform(0.1,1)'; repeats", repeated)
    .option("-n <count>", "the number of draws; alone, it draws from the model's priors")
    .option("--spread <share>", "give every plain parameter a uniform prior around its value, as in 20%")
    .addOption(new Option("--design <kind>", "how draws are placed").choices(["lhs", "sobol", "random"]))
    .option("--seed <number>", "the seed of the draws (default: 1)");

export const measureFlags: FlagGroup = (command) =>
  command.option(
    "--measure <expression>",
    "what to compute, such as 'max(I)' or 'attack=1-final(S)/S(0)'; repeats (default: R0)",
    repeated,
  );

export const solverFlags: FlagGroup = (command) =>
  command
    .option("--until <time>", "the end time (default: the model's)")
    .option("--dt <step>", "classical RK4 at exactly this step")
    .addOption(new Option("--solver <kind>", "how steps are picked").choices(["auto", "rk4", "adaptive", "stiff"]))
    .option("--rtol <tolerance>", "the relative error to meet (default: 1e-6)")
    .addOption(new Option("--precision <kind>", "of the arithmetic in trajectories").choices(["f64", "f32"]));

export const workerFlags: FlagGroup = (command) =>
  command.option("--workers <count>", "threads that compute (default: every core)");

export const shareFlags: FlagGroup = (command) =>
  command
    .option("--shard <k/n>", "with a run directory: do share k of n, as in 3/8")
    .option("--slurm <tasks>", "with a run directory: submit the work as a Slurm job array")
    .option("--sbatch <options>", "options for sbatch, as in '--time=1:00:00 -c 8'; repeats", repeated);

/** `what` is written: "the rows". */
export function outFlags(what: string, { directory = false } = {}): FlagGroup {
  const further = directory ? ", or to a run directory DIR/ that can be resumed" : "";
  return (command) =>
    command.option("--out <file>", `write ${what} to a .csv, .parquet or .arrow file, to - as CSV${further}`);
}

export const jsonFlags: FlagGroup = (command) => command.option("--json", "print the result as one JSON object");
