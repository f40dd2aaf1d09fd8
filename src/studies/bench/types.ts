import type { DesignOptions } from "../../design/design.js";
import type { Precision, Solver, SolverOptions } from "../../engine/types.js";
import type { WatchOptions } from "../run/study.js";

/** `solver`, `precision`, `rtol` and `dt` each narrow the settings that are tried. `workers` is the most to try. */
export interface BenchOptions extends DesignOptions, SolverOptions, WatchOptions {
  /** What the error is judged by. Default: the final value of every compartment. */
  measures?: readonly string[];
  /** The relative error for which the fastest setting is wanted. Default: 1e-6. */
  accuracy?: number;
  /** How long each setting is timed. Default: 0.1. */
  seconds?: number;
}

/** The median of several timings, and half their range as a share of it. */
export interface Rate {
  perSecond: number;
  spread: number;
}

/** One setting on one number of workers. */
export interface BenchRun {
  solver: Solver;
  precision: Precision;
  /** Null for `rk4`, which has `dt` instead. */
  rtol: number | null;
  dt: number | null;
  /** The flags that choose this setting. */
  flags: string;
  workers: number;
  trajectoriesPerSecond: number;
  stepsPerSecond: number;
  spread: number;
  /** The largest relative error over the sampled rows and the measures; null where a row failed. */
  error: number | null;
  /** Sampled rows that failed, although the reference solved them. */
  failed: number;
}

export interface BenchResult {
  model: string;
  machine: { processor: string; cores: number; node: string };
  until: number;
  /** The different rows that were solved, over and over. */
  rows: number;
  measures: string[];
  /** Each setting on one worker: the points of a work-precision diagram. */
  runs: BenchRun[];
  /** Each solver and precision, at its best setting for `accuracy`, by number of workers. */
  scaling: BenchRun[];
  accuracy: number;
  /** The fastest of `runs` that reaches `accuracy`; null where none does. */
  fastest: BenchRun | null;
  /** Evaluations on one worker. R0 is null where the model has none. */
  R0: Rate | null;
  jacobian: Rate;
  warnings: string[];
}
