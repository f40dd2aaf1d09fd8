import type { Points } from "../engine/types.js";
import { quantile } from "./distributions.js";
import type { Factor, Sampling } from "./draws.js";
import { fillUnit } from "./sequences.js";

/** Paths that move each factor once, by half its levels (Morris 1991). A path has one row more than factors. */
export interface MorrisPaths extends Points {
  /** By factor and path: the row that the factor's move leads to. */
  rows: Int32Array[];
  /** By factor and path: the signed length of that move, as a share of the prior. */
  moves: Float64Array[];
}

/**
 * The share of a prior that lies between its first level and its last. A flat prior has levels at both ends. Other
 * priors have little weight or no value there, so theirs keep inside.
 */
export function levelSpan({ distribution }: Factor, levels: number): number {
  return distribution === "uniform" || distribution === "loguniform" ? 1 : 1 - 1 / levels;
}

function levelsOf(factor: Factor, levels: number): { values: number[]; move: number } {
  const isFlat = levelSpan(factor, levels) === 1;
  const share = (level: number) => (isFlat ? level / (levels - 1) : (level + 0.5) / levels);
  const values = Array.from({ length: levels }, (_, level) => quantile(factor, share(level)));
  return { values, move: share(levels / 2) - share(0) };
}

/** The paths from number `start` on. The sampling places their first points; `levels` is even. */
export function morrisPaths(sampling: Sampling, levels: number, start: number, count: number): MorrisPaths {
  const { factors } = sampling;
  const stride = factors.length + 1;
  const turns = factors.map(({ name }) => {
    const turn = new Float64Array(count);
    fillUnit({ ...sampling, kind: "random" }, `${name} turn`, 0, start, turn);
    return turn;
  });
  const rows = factors.map(() => new Int32Array(count));
  for (let path = 0; path < count; path++) {
    const order = [...factors.keys()].sort((a, b) => turns[a][path] - turns[b][path]);
    for (const [place, factor] of order.entries()) rows[factor][path] = path * stride + place + 1;
  }
  const moves = factors.map(() => new Float64Array(count));
  const firsts = new Float64Array(count);
  const columns = factors.map((factor, at) => {
    const { values, move } = levelsOf(factor, levels);
    const column = new Float64Array(count * stride);
    fillUnit(sampling, factor.name, at, start, firsts);
    for (let path = 0; path < count; path++) {
      const level = Math.floor(firsts[path] * levels);
      column.fill(values[level], path * stride, rows[at][path]);
      column.fill(values[(level + levels / 2) % levels], rows[at][path], (path + 1) * stride);
      moves[at][path] = level < levels / 2 ? move : -move;
    }
    return column;
  });
  return { count: count * stride, columns, rows, moves };
}
