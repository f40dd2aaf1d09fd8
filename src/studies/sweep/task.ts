import { freshColumns, reusing } from "../../common/columns.js";
import type { Design } from "../../design/design.js";
import { designPoints } from "../../design/points.js";
import { readSpool, type Spool } from "../../design/table-spool.js";
import { Evaluator } from "../../engine/evaluator.js";
import type { Plan } from "../../engine/plan.js";
import type { BlockRequest, BlockResult } from "../../store/job.js";
import { Reduction } from "./reduce.js";
import { digestRows, type SummaryPlan, type SweepDigest } from "./summary.js";

export interface SweepSetup {
  plan: Plan;
  design: Design;
  /** The rows of `--table`, which take the place of the design's draws. */
  spool?: Spool;
  summary: SummaryPlan;
  /** The measures that get a column: all but those that only repeat an input. */
  written: readonly number[];
  /** With `--reduce`, the most rows to evaluate at once. Blocks are then runs of grid points. */
  sliceSize?: number;
}

type SweepBlock = BlockResult<SweepDigest[]>;

export function prepare({ plan, design, spool, summary, written, sliceSize }: SweepSetup) {
  const evaluator = new Evaluator(plan);
  const reused = reusing(freshColumns);
  const gridAlone = { ...design, count: design.count / design.draws, draws: 1, sampling: undefined };
  gridAlone.names = design.axes.map(({ name }) => name);

  function evaluate(start: number, count: number, withCarried: boolean, isKept = false) {
    const table = spool && readSpool(spool, start, count, withCarried);
    const inputs = [
      ...designPoints(design, start, count, isKept ? freshColumns : reused).columns,
      ...(table?.inputs ?? []),
    ];
    const evaluated = evaluator.evaluate({ count, columns: inputs }, isKept);
    return { inputs, carried: table?.carried ?? [], evaluated, digest: digestRows(summary, evaluated, start) };
  }

  function everyRow({ start, count, withRows, keepsRows }: BlockRequest): SweepBlock {
    const { inputs, carried, evaluated, digest } = evaluate(start, count, withRows, keepsRows);
    const columns = [...inputs, ...carried, ...written.map((i) => evaluated.columns[i]), evaluated.status];
    return { digest: [digest], rows: withRows ? { count, columns } : undefined };
  }

  function reduced({ start, count, withRows }: BlockRequest, size: number): SweepBlock {
    const reduction = withRows ? new Reduction(plan.measures, design.draws, count) : undefined;
    const digests: SweepDigest[] = [];
    const end = (start + count) * design.draws;
    for (let row = start * design.draws; row < end; row += size) {
      const { evaluated, digest } = evaluate(row, Math.min(size, end - row), false);
      digests.push(digest);
      reduction?.add(evaluated);
    }
    const columns = reduction && [...designPoints(gridAlone, start, count).columns, ...reduction.columns];
    return { digest: digests, rows: columns && { count, columns } };
  }

  return (block: BlockRequest) => (sliceSize === undefined ? everyRow(block) : reduced(block, sliceSize));
}
