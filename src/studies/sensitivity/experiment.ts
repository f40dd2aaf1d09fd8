import { InputError } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { didYouMean, listNames } from "../../common/suggest.js";
import { designSample, planDesign } from "../../design/design.js";
import type { Sampling } from "../../design/draws.js";
import { checkSobolSize } from "../../design/sobol-sequence.js";
import type { EvaluationRequest } from "../../engine/types.js";
import type { Model, Parameter } from "../../model/model.js";
import { canonicalName, findParameters, parameterValues } from "../../model/settings.js";
import { prccRowsNeeded } from "../../stats/prcc.js";
import type { Experiment } from "./task.js";
import type { SensitivityMethod, SensitivityQuestion } from "./types.js";

export const METHODS: readonly SensitivityMethod[] = ["sobol", "prcc", "morris", "local"];
const DEFAULT_N = { sobol: 8192, prcc: 2000, morris: 100 };
const DEFAULT_LEVELS = 4;
/** Differences lose digits, so the trajectories under them need more than usual. */
const LOCAL_RTOL = 1e-10;

interface Planned {
  experiment: Experiment;
  request: Omit<EvaluationRequest, "measures">;
  warnings: string[];
}

function localParameters(model: Model, { parameters, set = {} }: SensitivityQuestion, warnings: string[]): Parameter[] {
  if (parameters === undefined) {
    const fixed = new Set(Object.keys(set).map(canonicalName));
    const tables = [...new Set(model.parameters.filter(({ fromTable }) => fromTable).map((p) => p.array ?? p.name))];
    if (tables.length > 0)
      warnings.push(`What tables give is left out: ${listNames(tables)}. Name it with --parameter.`);
    return model.parameters.filter(
      ({ name, kind, fromTable }) => !fromTable && (kind === "plain" || (kind === "derived" && fixed.has(name))),
    );
  }
  if (!Array.isArray(parameters) || parameters.some((name) => typeof name !== "string")) {
    throw new InputError("The option parameters must be a list of names.");
  }
  const chosen = [...new Set(parameters.flatMap((name) => findParameters(model, name)))];
  const computed = chosen.filter(({ kind }) => kind !== "plain").map(({ name }) => name);
  if (computed.length > 0 && chosen.length > 1) {
    warnings.push(
      `While one of the named parameters moves the others stay fixed, even ${listNames(computed)} if computed from it.`,
    );
  }
  return chosen;
}

function planLocal(model: Model, question: SensitivityQuestion): Planned {
  const { set = {}, until, dt, solver, rtol = LOCAL_RTOL, precision } = question;
  if (precision === "f32") throw new InputError("f32 has too few digits for derivatives.", "Leave --precision out.");
  const warnings: string[] = [];
  if ([question.sample, question.spread, question.n].some((option) => option !== undefined)) {
    warnings.push(
      "The local method draws nothing, so --sample, --spread and -n have no effect. --parameter picks its parameters.",
    );
  }
  const values = parameterValues(model, set);
  const varied = localParameters(model, question, warnings).map(({ name }) => name);
  if (varied.length === 0) {
    throw new InputError(`${model.name} has no plain parameter.`, "Name an initial value or a table with --parameter.");
  }
  const point = Object.fromEntries(varied.map((name) => [name, values.get(name) as number]));
  const others = Object.entries(set).filter(([name]) => !Object.hasOwn(point, canonicalName(name)));
  const sample = { count: 1, columns: varied.map((name) => Float64Array.of(point[name])) };
  const request = { set: Object.fromEntries(others), varied, sample, until, dt, solver, rtol, precision };
  return { experiment: { method: "local", point }, request, warnings };
}

function checkSize(method: keyof typeof DEFAULT_N, { kind, n, factors }: Sampling, measures: number): void {
  const fewest = method === "prcc" ? prccRowsNeeded(factors.length) : 2;
  if (n < fewest) {
    throw new InputError(
      `-n ${n} is too small: ${method} needs at least ${fewest}.`,
      `Try -n ${Math.max(DEFAULT_N[method], 10 * fewest)}.`,
    );
  }
  const most = Math.floor(
    method === "prcc" ? LIMITS.heldValues / (factors.length + measures) : LIMITS.points / (factors.length + 2),
  );
  if (n > most)
    throw new InputError(`-n ${n} is beyond the limit of ${method} for this job.`, `Use at most -n ${most}.`);
  if (method === "sobol" && kind === "sobol") checkSobolSize(n, 2 * factors.length);
}

/** Checks the question, and fixes the method's points and what the engine is asked for. */
export function planExperiment(model: Model, question: SensitivityQuestion, measures: number): Planned {
  const { method = "sobol", levels = DEFAULT_LEVELS, set, sample, spread, seed } = question;
  if (!METHODS.includes(method)) {
    throw new InputError(
      `There is no method "${method}".`,
      didYouMean(String(method), METHODS) ?? `Choose from ${METHODS.join(", ")}.`,
    );
  }
  if (question.levels !== undefined && method !== "morris") throw new InputError("--levels is for --method morris.");
  if (method === "local") return planLocal(model, question);
  if (question.parameters !== undefined) {
    throw new InputError(
      "--parameter is for --method local.",
      "The other methods vary what has a prior: use --sample.",
    );
  }
  if (!(Number.isInteger(levels) && levels % 2 === 0 && levels >= 2 && levels <= LIMITS.morrisLevels)) {
    throw new InputError(
      `--levels is ${levels}.`,
      `Give an even number from 2 to ${LIMITS.morrisLevels}, such as 4 or 6.`,
    );
  }
  const { n = DEFAULT_N[method], design: kind = method === "sobol" ? "sobol" : "lhs" } = question;
  const design = planDesign(model, { set, sample, spread, seed, n, design: kind });
  const sampling = design.sampling as Sampling;
  checkSize(method, sampling, measures);
  const { until, dt, solver, rtol, precision } = question;
  return {
    experiment: method === "morris" ? { method, sampling, levels } : { method, sampling },
    request: { set, varied: design.names, sample: designSample(design), until, dt, solver, rtol, precision },
    warnings: design.warnings,
  };
}
