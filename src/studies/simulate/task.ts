import type { Design } from "../../design/design.js";
import { designPoints } from "../../design/points.js";
import { Evaluator } from "../../engine/evaluator.js";
import type { Plan } from "../../engine/plan.js";
import { isFailure } from "../../kernel/status.js";
import { blockAt, blockCount, type Layout } from "../../pool/blocks.js";

export interface SimulationSetup {
  design: Design;
  plan: Plan;
  /** Cuts up all rows; in an ensemble, the draws of each scenario in turn. */
  layout: Layout;
}

export interface PathBlock {
  start: number;
  status: Uint8Array;
  /** Row by row. In an ensemble it is turned round, series by series, and leaves out the rows that failed. */
  paths: Float64Array;
}

function bySeries(paths: Float64Array, status: Uint8Array): Float64Array {
  const series = paths.length / status.length;
  const kept = [...status.keys()].filter((row) => !isFailure(status[row]));
  const turned = new Float64Array(kept.length * series);
  for (let at = 0, to = 0; at < series; at++) {
    for (let row = 0; row < kept.length; row++) turned[to++] = paths[kept[row] * series + at];
  }
  return turned;
}

export function prepare({ design, plan, layout }: SimulationSetup) {
  const evaluator = new Evaluator(plan);
  const blocks = blockCount(layout);
  return (index: number): PathBlock => {
    const block = blockAt(layout, index % blocks);
    const start = Math.floor(index / blocks) * layout.count + block.start;
    const { status, paths = new Float64Array(0) } = evaluator.evaluate(designPoints(design, start, block.count));
    return { start, status, paths: design.sampling ? bySeries(paths, status) : paths };
  };
}
