import { type Computation, Evaluator } from "../../engine/evaluator.js";
import type { Points } from "../../engine/types.js";

export type BenchSetup = { computation: Computation; points: Points }[];

/** Solves the points of one setting, and gives their number. */
export function prepare(settings: BenchSetup): (setting: number) => number {
  const evaluators = settings.map(({ computation }) => new Evaluator(computation));
  return (setting) => evaluators[setting].evaluate(settings[setting].points).status.length;
}
