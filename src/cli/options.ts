import { InputError } from "../common/errors.js";
import type { DesignOptions } from "../design/design.js";
import { parseGrid, parseSample, parseSpread, refuseSeveral } from "../design/flags.js";
import type { Precision, Solver, SolverOptions } from "../engine/types.js";
import { loadModel } from "../model/load.js";
import type { Model } from "../model/model.js";
import { canonicalName, evaluateNumber } from "../model/settings.js";
import type { RunOptions } from "../studies/run/study.js";
import type { DrawFlags, GridFlags, OutputFlags, SetFlags, ShareFlags, SolverFlags, WorkerFlags } from "./flags.js";
import { printNote } from "./print.js";

/** A flag's number, such as `1e6`, `1/3` or `5%`. */
export function numberOption(flag: string, given: string | undefined): number | undefined {
  if (given === undefined) return undefined;
  // Of `-n=100`, commander leaves the sign in the value.
  const text = given.replace(/^=/, "");
  // Plain numbers need no parser of expressions, which takes long to load.
  const isPlain = /^-?\d+\.?\d*(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text));
  return isPlain ? Number(text) : evaluateNumber(text, `${flag} ${text}`);
}

/** Loads the MODEL argument, and passes on what looks wrong in it. */
export async function openModel(pathOrName: string): Promise<Model> {
  const model = await loadModel(pathOrName);
  for (const note of model.notes) printNote(note);
  return model;
}

/** A later `--set` of the same name wins, so that a script's defaults can be overridden. */
export function setOption({ set }: SetFlags): Record<string, number> | undefined {
  if (!set) return undefined;
  const entries = set.map((text) => {
    refuseSeveral("--set", text);
    const [, name, value] = /^([^=]*[^=\s])\s*=\s*(\S.*)$/s.exec(text) ?? [];
    if (!name) throw new InputError(`--set ${text} is not understood.`, "Write it as in --set beta=0.3");
    return [canonicalName(name.trim()), evaluateNumber(value, `--set ${text}`)];
  });
  return Object.fromEntries(entries);
}

/** From `--set`, `--grid` and the flags of draws, whichever the command has. */
export function designOptions(flags: SetFlags & GridFlags & DrawFlags): DesignOptions {
  return withoutAbsent({
    set: setOption(flags),
    grid: flags.grid && parseGrid(flags.grid),
    sample: flags.sample && parseSample(flags.sample),
    spread: flags.spread === undefined ? undefined : parseSpread(flags.spread),
    n: numberOption("-n", flags.n),
    design: flags.design as DesignOptions["design"],
    seed: numberOption("--seed", flags.seed),
  });
}

export function solverOptions(flags: SolverFlags): SolverOptions {
  return withoutAbsent({
    until: numberOption("--until", flags.until),
    dt: numberOption("--dt", flags.dt),
    solver: flags.solver as Solver | undefined,
    rtol: numberOption("--rtol", flags.rtol),
    precision: flags.precision as Precision | undefined,
  });
}

/** From `--workers`, `--out` and the flags that share work out, whichever the command has. */
export function runOptions({ workers, out, shard, slurm, sbatch }: WorkerFlags & OutputFlags & ShareFlags): RunOptions {
  return withoutAbsent({
    workers: numberOption("--workers", workers),
    out,
    shard,
    slurm: numberOption("--slurm", slurm),
    sbatch,
  });
}

function withoutAbsent<Options extends object>(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Options;
}
