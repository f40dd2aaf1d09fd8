import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { didYouMean } from "../common/suggest.js";
import type { JobInputs } from "../kernel/image.js";
import type { Model } from "../model/model.js";
import { inputNumbersOf, inputsWith } from "../model/settings.js";
import { type System, systemOf } from "../model/system.js";
import { formulaOf } from "./formula-plan.js";
import type { EvaluationRequest, Precision, Solver, SolverOptions, SolverSettings } from "./types.js";

export const SOLVERS: readonly Solver[] = ["auto", "rk4", "adaptive", "stiff"];
export const PRECISIONS: readonly Precision[] = ["f64", "f32"];

const DEFAULT_RTOL = { f64: 1e-6, f32: 1e-5 };
/** Below these, rounding takes over. */
const LEAST_RTOL = { f64: 1e-14, f32: 1e-6 };
const LARGEST_RTOL = 0.1;

function checkChoice(flag: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  const mend = didYouMean(String(value), choices) ?? `Choose from ${choices.join(", ")}.`;
  throw new InputError(`${flag} cannot be "${value}".`, mend);
}

function checkPositive(flag: string, value: number | undefined, example: number): void {
  if (value === undefined || (Number.isFinite(value) && value > 0)) return;
  throw new InputError(`${flag} must be a number above 0, not ${value}.`, `Write, for example: ${flag} ${example}`);
}

export function checkSolverOptions({ until, dt, solver, rtol, precision }: SolverOptions): void {
  checkChoice("--solver", solver, SOLVERS);
  checkChoice("--precision", precision, PRECISIONS);
  checkPositive("--until", until, 365);
  checkPositive("--dt", dt, 0.1);
  checkPositive("--rtol", rtol, 1e-6);
  if (dt !== undefined && (solver === "adaptive" || solver === "stiff")) {
    throw new InputError(
      `--dt is the step of RK4, but the ${solver} solver picks its own.`,
      "Leave out one of the two.",
    );
  }
  const least = LEAST_RTOL[precision ?? "f64"];
  if (rtol !== undefined && (rtol < least || rtol > LARGEST_RTOL)) {
    const mend =
      precision === "f32" && rtol < least ? "For more accuracy, use --precision f64." : "The default is 1e-6.";
    throw new InputError(`--rtol must lie between ${least.toExponential()} and ${LARGEST_RTOL}, not ${rtol}.`, mend);
  }
}

/** The parameters of a job. An entry that is named itself wins over its whole array. */
export function jobInputsOf(
  model: Model,
  { set = {}, varied, kernelFolder }: Pick<EvaluationRequest, "set" | "varied" | "kernelFolder">,
): JobInputs {
  const columns = varied.map((name) => inputNumbersOf(model, name));
  const named = [...columns, ...Object.keys(set).map((name) => inputNumbersOf(model, name))];
  const single = new Set(named.filter((numbers) => numbers.length === 1).flat());
  return {
    inputs: inputsWith(model, set),
    varied: columns.map((numbers) =>
      numbers.length === 1 ? numbers : numbers.filter((number) => !single.has(number)),
    ),
    kernelFolder,
  };
}

export function endTimeOf({ graph, until }: System, job: JobInputs, options: SolverOptions): number {
  if (options.until !== undefined) return options.until;
  if (!until) {
    throw new InputError("The model does not say how long to run.", "Add --until 365, or a line such as: until 365");
  }
  const [line, ...more] = formulaOf(graph, until, job);
  if (line.op !== "constant" || more.length > 0) {
    const mend = "Give --until with the longest time, and measure at(x, T) in place of final(x).";
    throw new InputError("The model's end time depends on a parameter that is varied.", mend);
  }
  checkPositive("until", line.value, 365);
  return line.value;
}

/** Fills in the defaults. The step of `rk4` stays open where none is given. */
export function settingsOf(model: Model, job: JobInputs, options: SolverOptions): SolverSettings {
  const { dt, precision = "f64", rtol = DEFAULT_RTOL[precision] } = options;
  if (model.compartments.length === 0) {
    const mend = "Add an equation such as dS/dt = -beta*S*I, or a flow such as S -> I : beta*S*I.";
    throw new InputError("The model has no compartments, so it has no trajectory.", mend);
  }
  const until = endTimeOf(systemOf(model), job, options);
  // In f32, the times of a finer grid could not be told apart.
  const mostSteps = precision === "f32" ? LIMITS.singleSteps : LIMITS.fixedSteps;
  if (dt !== undefined && until / dt > mostSteps) {
    throw new InputError(
      `--dt ${dt} makes ${(until / dt).toPrecision(3)} steps for each row; the limit in ${precision} is ${mostSteps}.`,
      "Use a larger step, or leave --dt out.",
    );
  }
  return { until, solver: dt === undefined ? (options.solver ?? "auto") : "rk4", dt, rtol, precision };
}
