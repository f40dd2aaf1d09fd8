import { InputError } from "../common/errors.js";
import { listNames } from "../common/suggest.js";
import { openSteadyProbe } from "../engine/steady-point.js";
import { REGIMES, type SteadyPoint } from "../engine/steady-types.js";
import { isFailure } from "../kernel/status.js";
import { conservedTotals } from "../model/conserved.js";
import { frozenTimeNote, writeModel } from "../model/describe.js";
import type { Model } from "../model/model.js";
import { inputsWith, parameterValues } from "../model/settings.js";
import { countersOf } from "../model/steady.js";
import { systemOf } from "../model/system.js";
import { analyzeR0, namedState } from "./analyze/r0.js";
import type { AnalyzedEquilibrium, AnalyzeOptions, AnalyzeResult } from "./analyze/types.js";
import { slowestRates, verdictOf } from "./analyze/verdict.js";
import { checkOptionNames, checkRunOptions } from "./run/study.js";

function judgeEquilibria(model: Model, inputs: Float64Array, { equilibria }: SteadyPoint): AnalyzedEquilibrium[] {
  const slowestRate = slowestRates(systemOf(model), inputs);
  return equilibria.map(({ kind, state, eigenvalues }) => ({
    kind,
    state: namedState(model, state),
    ...verdictOf(eigenvalues, slowestRate(state), kind === "endemic" || model.infected.length === 0),
    eigenvalues: eigenvalues.map(({ re, im }) => ({ re: re + 0, im: im + 0 })),
  }));
}

function searchNotes(model: Model, { equilibriaStatus, equilibria }: SteadyPoint): string[] {
  const lack = equilibria.length === 0 ? "finding none does not show that there are none" : "some may be missing";
  if (isFailure(equilibriaStatus)) return [`The search for equilibria did not converge, so ${lack}.`];
  return model.infected.length > 0 ? [] : [`The search for equilibria starts from the initial values, so ${lack}.`];
}

/** Fewer eigenvalues than the totals account for show that directions along a continuum were left out. */
function continuumNotes({ infected }: Model, { equilibria: [first], conserved }: SteadyPoint): string[] {
  if (infected.length === 0 || first?.kind !== "disease-free") return [];
  const directions = first.state.filter((value) => !Number.isNaN(value)).length - conserved.length;
  if (first.eigenvalues.length >= directions) return [];
  return [
    "The disease-free states form a continuum. The one reached from the initial values stands for it, " +
      "judged by the directions across it.",
  ];
}

function finiteValues(values: Map<string, number>): Record<string, number> {
  return Object.fromEntries([...values].filter(([, value]) => Number.isFinite(value)));
}

/** R0 with its formula and elasticities, and every equilibrium that is found, with its stability. */
export async function analyze(model: Model, options: AnalyzeOptions = {}): Promise<AnalyzeResult> {
  const system = systemOf(model);
  checkOptionNames(options, ["set", "signal", "onProgress"]);
  const { set, signal, onProgress } = options;
  checkRunOptions({ signal, onProgress });
  if (model.compartments.length === 0) {
    throw new InputError(
      `${model.name} has no compartments, so it has neither R0 nor equilibria.`,
      "Add equations or flows. To see the values of its parameters, run check.",
    );
  }
  const inputs = inputsWith(model, set);
  signal?.throwIfAborted();
  onProgress?.({ done: 0, total: 1 });
  const probe = await openSteadyProbe(model, { set, varied: [] });
  signal?.throwIfAborted();
  const point = probe.at([]);
  const { parameters, notes, ...ofR0 } = await analyzeR0(model, inputs, point);
  const equilibria = judgeEquilibria(model, inputs, point);
  const values = parameterValues(model, set);
  const broken = [...values].filter(([, value]) => !Number.isFinite(value)).map(([name]) => name);
  const timeNote = frozenTimeNote(system, model.infected.length > 0 ? "R0 and the equilibria" : "the equilibria");
  const isDecided = model.infected.length > 0 && equilibria.every(({ stable }) => stable !== null);
  signal?.throwIfAborted();
  onProgress?.({ done: 1, total: 1 });
  return {
    model: model.name,
    compartments: [...model.compartments],
    infected: [...model.infected],
    ...ofR0,
    parameters: { ...finiteValues(values), ...parameters },
    equilibria,
    converged: !isFailure(point.equilibriaStatus),
    regime: (isDecided && REGIMES[point.regime]) || null,
    conserved: conservedTotals(system, inputs, [0, 0]),
    counters: [...countersOf(system)].sort((a, b) => a - b).map((k) => model.compartments[k]),
    ...writeModel(system),
    notes: [
      ...model.notes,
      ...(broken.length > 0 ? [`The value of ${listNames(broken)} is not a finite number.`] : []),
      ...(timeNote ? [timeNote] : []),
      ...notes,
      ...continuumNotes(model, point),
      ...searchNotes(model, point),
    ],
  };
}
