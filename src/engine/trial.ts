import type { JobInputs } from "../kernel/image.js";
import type { Stepping } from "../kernel/trajectory.js";
import type { Model } from "../model/model.js";
import { systemOf } from "../model/system.js";
import type { Node } from "../symbolic/node.js";
import { containing } from "../symbolic/walk.js";
import type { Trial } from "./audit.js";
import { type Compared, differenceOf } from "./difference.js";
import { type Computation, Evaluator, type Output } from "./evaluator.js";
import { formulaOf } from "./formula-plan.js";
import type { Measure } from "./measures.js";
import { isOfTrajectory, type Results } from "./results.js";
import { type Pass, planPasses } from "./trajectory-plan.js";
import type { Evaluated, Points, SolverSettings } from "./types.js";

/** A job as it is known before its solver is settled. */
export interface Draft {
  model: Model;
  job: JobInputs;
  results: Results;
  measures: readonly Measure[];
  times: readonly number[];
  steady: Computation["steady"];
}

const EMPTY: Record<string, number> = { crossing: Number.POSITIVE_INFINITY, equilibrium: Number.NaN };

export function outputOf({ model, job, results }: Draft, node: Node): Output {
  const uses = results.usedBy([node]);
  const kindOf = (result: number): string => results.quantities[result].kind;
  return {
    formula: formulaOf(systemOf(model).graph, node, job),
    uses,
    optional: uses
      .filter((result) => kindOf(result) in EMPTY)
      .map((result) => ({ result, empty: EMPTY[kindOf(result)] })),
  };
}

function steppingOf({ solver, dt, rtol }: SolverSettings): Stepping {
  return solver === "rk4" ? { solver, dt: dt as number } : { solver, tolerance: rtol };
}

/** Plans passes for any settings, and writes each kernel only once. */
export function passPlanner({ model, results, job, times }: Draft): (settings: SolverSettings) => Promise<Pass[]> {
  const planned = new Map<string, Pass[]>();
  return async (settings) => {
    const { solver, precision, until } = settings;
    const stepping = steppingOf(settings);
    const options = { stepping, until, times, isSingle: precision === "f32" };
    const passes = planned.get(solver + precision) ?? (await planPasses(systemOf(model), results, job, options));
    planned.set(solver + precision, passes);
    return passes.map((pass) => ({ ...pass, job: { ...pass.job, stepping } }));
  };
}

/** At most `rows` of the points, evenly spread, with the first and the last. */
export function thinned({ count, columns }: Points, rows: number): Points {
  if (count <= rows) return { count, columns };
  const picked = Array.from({ length: rows }, (_, k) => Math.round((k * (count - 1)) / Math.max(1, rows - 1)));
  return { count: rows, columns: columns.map((column) => Float64Array.from(picked, (row) => column[row])) };
}

const jumps = (): ((node: Node) => boolean) =>
  containing(
    (node) => ["lt", "le", "eq", "floor", "lookup"].includes(node.op) && containing(({ op }) => op === "result")(node),
  );

/** A measure that jumps, such as `max(I) > 100`, is judged by the results that it is made of. */
function comparedOf({ results, measures }: Draft): Compared[] {
  const isJumping = jumps();
  return measures.flatMap(({ label, node }, column) => {
    const parts = results
      .usedBy([node])
      .filter((result) => isOfTrajectory(results.quantities[result]))
      .map((result) => measures.length + result);
    if (isJumping(node)) return parts.map((part) => ({ label: `what ${label} compares`, column: part, parts: [part] }));
    return parts.length > 0 ? [{ label, column, parts }] : [];
  });
}

/** The paths of a whole sample are held twice over. */
const MOST_PATH_VALUES = 4e6;

export function trialOf(
  draft: Draft,
  sample: Points,
  passesFor: (settings: SolverSettings) => Promise<Pass[]>,
  precision: SolverSettings["precision"],
): Trial {
  const { model, results, measures, times, steady } = draft;
  const { graph } = systemOf(model);
  const nodes = [...measures.map(({ node }) => node), ...results.quantities.map((_, k) => graph.leaf("result", k))];
  const outputs = nodes.map((node) => outputOf(draft, node));
  const points = thinned(sample, Math.ceil(MOST_PATH_VALUES / (1 + times.length * model.compartments.length)));
  const comparison = { compared: comparedOf(draft), compartments: model.compartments, precision };
  return {
    rows: points.count,
    solve: async (settings): Promise<Evaluated> =>
      new Evaluator({ steady, outputs, passes: await passesFor(settings) }).evaluate(points),
    compare: (rough, fine) => differenceOf(rough, fine, comparison),
  };
}
