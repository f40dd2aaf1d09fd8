import { freshCodes, freshColumns, reusing } from "../common/columns.js";
import { isFailure, STATUS } from "../kernel/status.js";
import { SteadyKernel } from "../kernel/steady.js";
import { TrajectoryKernel } from "../kernel/trajectory.js";
import { columnFunction, type Formula } from "./formula.js";
import type { SteadyPlan } from "./steady-plan.js";
import type { Pass } from "./trajectory-plan.js";
import type { Evaluated, Points } from "./types.js";

/** A measure: its formula, and the results that decide why it has no value. */
export interface Output {
  formula: Formula;
  uses: number[];
  /** Those that may be `empty` without having failed: a time that never comes, a counter's equilibrium. */
  optional: { result: number; empty: number }[];
}

/** What turns points into measures. It can be sent to a worker. */
export interface Computation {
  steady?: { plan: SteadyPlan; gives: number[] };
  passes: Pass[];
  outputs: Output[];
}

/** The kernels' results by number. A failed one is NaN. */
interface Computed {
  values: Float64Array[];
  causes: Uint8Array[];
}

function causeOf({ uses, optional }: Output, { values, causes }: Computed, row: number): number {
  for (const result of uses) if (isFailure(causes[result][row])) return causes[result][row];
  return optional.some(({ result, empty }) => Object.is(values[result][row], empty)) ? STATUS.ok : STATUS.undefined;
}

export class Evaluator {
  private readonly steady: SteadyKernel | undefined;
  private readonly kernels: TrajectoryKernel[];
  private readonly functions: ReturnType<typeof columnFunction>[];
  private readonly reused = { columns: reusing(freshColumns), codes: reusing(freshCodes) };

  constructor(private readonly computation: Computation) {
    const { steady, passes, outputs } = computation;
    this.steady = steady && new SteadyKernel(steady.plan);
    this.kernels = passes.map(({ job }) => new TrajectoryKernel(job));
    this.functions = outputs.map(({ formula }) => columnFunction(formula));
  }

  /** Unless it `isKept`, the result lasts only until the next call. */
  evaluate(points: Points, isKept = true): Evaluated {
    const { count } = points;
    const computed: Computed = { values: [], causes: [] };
    const make = isKept ? { columns: freshColumns, codes: freshCodes } : this.reused;
    const width = this.functions.length;
    const [status, ...causes] = make.codes(1 + width, count).map((codes) => codes.fill(STATUS.ok));
    const evaluated: Evaluated = { columns: make.columns(width, count), causes, status, steps: 0 };
    const steady = this.steady?.solve(points.columns, count);
    for (const [k, result] of this.computation.steady?.gives.entries() ?? []) {
      computed.values[result] = steady?.values[k] as Float64Array;
      computed.causes[result] = steady?.causes[k] as Uint8Array;
    }
    for (const k of this.kernels.keys()) this.runPass(k, points, computed, evaluated);

    this.computation.outputs.forEach((output, k) => {
      const column = evaluated.columns[k];
      this.functions[k](points.columns, computed.values, column);
      for (let row = 0; row < count; row++) {
        if (Number.isFinite(column[row])) continue;
        column[row] = Number.NaN;
        const cause = causeOf(output, computed, row);
        causes[k][row] = cause;
        if (cause !== STATUS.ok && !isFailure(status[row])) status[row] = cause;
      }
    });
    return evaluated;
  }

  private runPass(k: number, { columns, count }: Points, computed: Computed, evaluated: Evaluated): void {
    const { job, reads, gives } = this.computation.passes[k];
    const solved = this.kernels[k].solve([...columns, ...reads.map((result) => computed.values[result])], count);
    const hasPaths = job.times.length > 0;
    for (let row = 0; row < count; row++) {
      const code = solved.status[row];
      if (code === STATUS.ok) continue;
      if (code === STATUS.negative || hasPaths) evaluated.status[row] = code;
      if (isFailure(code)) for (const output of solved.outputs) output[row] = Number.NaN;
    }
    for (const { result, output } of gives) {
      computed.values[result] = solved.outputs[output];
      computed.causes[result] = solved.status;
    }
    if (hasPaths) evaluated.paths = solved.paths;
    evaluated.steps += solved.steps;
  }
}
