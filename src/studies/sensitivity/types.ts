import type { ColumnMaker } from "../../common/columns.js";
import type { DesignOptions } from "../../design/design.js";
import type { Sampling } from "../../design/draws.js";
import type { Points, SolverOptions } from "../../engine/types.js";
import type { StatusName } from "../../kernel/status.js";
import type { Extent } from "../../stats/extent.js";
import type { MorrisIndices } from "../../stats/morris.js";
import type { PrccIndices } from "../../stats/prcc.js";
import type { SobolIndices } from "../../stats/sobol.js";

export interface LocalIndices {
  derivative: number;
  /** The relative change of the measure for a relative change of the parameter. Null where the measure is 0. */
  elasticity: number | null;
  /** An estimate of the derivative's absolute error. */
  error: number;
}

interface IndicesByMethod {
  sobol: SobolIndices;
  prcc: PrccIndices;
  morris: MorrisIndices;
  local: LocalIndices;
}

export type SensitivityMethod = keyof IndicesByMethod;

/** One parameter's indices for one measure. They are null where `notes` gives the reason. */
export type Indices<Name extends SensitivityMethod = SensitivityMethod> = Name extends unknown
  ? { [Key in keyof IndicesByMethod[Name]]: IndicesByMethod[Name][Key] | null }
  : never;

/** The options that decide the result. */
export interface SensitivityQuestion<Name extends SensitivityMethod = SensitivityMethod>
  extends Omit<DesignOptions, "grid">,
    SolverOptions {
  /** Default: `sobol`. */
  method?: Name;
  /** Default: `R0`. */
  measures?: readonly string[];
  /** For `morris`: the values that each parameter takes, an even number. Default: 4. */
  levels?: number;
  /** For `local`: the parameters to differentiate by. Default: every plain one. */
  parameters?: readonly string[];
}

/** How one measure fared over the evaluations. */
export interface MeasureDetails {
  failed: number;
  /** Evaluations without a value and without a failure, as of a `when` that never holds. */
  empty: number;
  causes: Partial<Record<StatusName, number>>;
  /** True where nothing but rounding moves it. */
  constant: boolean;
  /** Each parameter's range over the evaluations that gave no value. */
  region?: Record<string, [number, number]>;
}

export interface SensitivityResult<Name extends SensitivityMethod = SensitivityMethod> {
  method: Name;
  evaluations: number;
  /** Evaluations in which any measure failed. */
  failed: number;
  seconds: number;
  /** By measure, then by parameter. */
  measures: Record<string, Record<string, Indices<Name>>>;
  details: Record<string, MeasureDetails>;
  /** The design, `n` and the priors. Absent for `local`. */
  sampling?: Sampling;
  /** For `morris`. */
  levels?: number;
  /** For `local`: the parameters' values. */
  point?: Record<string, number>;
  /** What the results leave out, and why. */
  notes: string[];
  /** About the priors and the solver, from before the work began. */
  warnings: readonly string[];
}

/** What an estimator knows of one measure at the end. */
export interface Finding {
  label: string;
  /** Evaluations without a value. */
  missing: number;
  note(text: string): void;
}

/**
 * One method on one set of parameters. Work comes in units (base samples, draws, paths or parameters), and a block of
 * them gives, for each measure, a `Part` that merges with the next block's.
 */
export interface Estimator<Part = unknown, Found = object> {
  units: number;
  pointsPerUnit: number;
  /** The indices that stand where there are none. */
  none: Record<keyof Found, null>;
  /** `whole` is the extent of the values, given only where none is missing. */
  block(
    start: number,
    count: number,
    makeColumns: ColumnMaker,
  ): { points: Points; digest(values: Float64Array, whole?: Extent): Part };
  merge(first: Part, second: Part): Part;
  /** By parameter; undefined where there are no indices, with a note. */
  finish(part: Part, finding: Finding): (Found | undefined)[] | undefined;
}
