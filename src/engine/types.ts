export type Solver = "auto" | "rk4" | "adaptive" | "stiff";
export type Precision = "f64" | "f32";

/** How trajectories are computed; each is the flag of the same name. */
export interface SolverOptions {
  until?: number;
  dt?: number;
  solver?: Solver;
  rtol?: number;
  precision?: Precision;
}

/** The solver options with every default and choice filled in. */
export interface SolverSettings {
  until: number;
  solver: Solver;
  /** The step, for `rk4`. */
  dt: number | undefined;
  rtol: number;
  precision: Precision;
}

/** Points in parameter space: one column for each varied name. */
export interface Points {
  count: number;
  columns: readonly Float64Array[];
}

export interface EvaluationRequest extends SolverOptions {
  /** Fixed overrides. A name may stand for a whole array. */
  set?: Readonly<Record<string, number>>;
  /** The names that change from row to row. */
  varied: readonly string[];
  /** As the user wrote them, with or without `label=`. */
  measures: readonly string[];
  /** Rising times from 0 to the end, at which every compartment is recorded. */
  times?: readonly number[];
  /** A fixed, well-spread sample of the job's rows (up to about 64), for choosing and auditing the step. */
  sample: Points;
  /** A folder that keeps the job's kernels beside the user's cache, for machines that share it. */
  kernelFolder?: string;
}

export interface MeasureInfo {
  label: string;
  /** For `regime`: the column holds positions in this list. */
  categories?: readonly string[];
  /** True where the measure is the built-in R0 itself. */
  isR0: boolean;
  /** True where the value is 1 or 0, as for `R0 > 1`. */
  isCondition: boolean;
}

/** Results for a set of points. Every array has a buffer of its own, so it can be transferred. */
export interface Evaluated {
  /** One for each measure. NaN where the measure failed, or is empty as `when` may be. */
  columns: Float64Array[];
  /** One for each measure: the status code of its failure, else 0. */
  causes: Uint8Array[];
  /** Each row's status code: the first failure, else `negative`, else `ok`. */
  status: Uint8Array;
  /** With `times`: the value at `(row * times + time) * compartments + compartment`; NaN after a failure. */
  paths?: Float64Array;
  /** Steps tried by the solvers, over all rows. */
  steps: number;
}
