import { type Echelon, echelonOf } from "../common/echelon.js";
import type { Weighted } from "../symbolic/adjoint.js";
import type { Node } from "../symbolic/node.js";
import { cleanDot, evaluatingCleanly } from "../symbolic/rounding.js";
import type { SparseRows } from "./steady.js";
import type { Threshold } from "./threshold.js";

export function denseOf(rows: SparseRows, numberOf: (node: Node) => number): number[][] {
  return rows.map((row) => {
    const numbers = rows.map(() => 0);
    for (const [column, node] of row) numbers[column] = numberOf(node);
    return numbers;
  });
}

export function transposed(rows: readonly (readonly number[])[]): number[][] {
  return rows.map((_, column) => rows.map((row) => row[column]));
}

export interface Shift {
  /** Its derivative in any parameter is what the quantity gains through the free disease-free values. */
  effect: Weighted;
  /** The drift of the total that the quantity follows. A parameter that moves it ends the steady state. */
  drift: Weighted;
  /** False where the point lies on a continuum, and no conserved total says where. */
  isExact: boolean;
}

/**
 * How the disease-free point x moves with the parameters, by implicit differentiation of its equations f(x) = 0:
 * J dx = -df. Where J is singular, each row w with w J = 0 adds that the total w (x - start) stays 0. Since w may
 * itself move, that reads w dx = w dstart + w dJ z, where J z = x - start.
 */
export class DiseaseFreeShift {
  private readonly columns: number[][];
  private readonly totals: number[][];
  private readonly continuum: number[][];
  private readonly coupling: number[][];
  private readonly starts: readonly Node[];
  private readonly way: number[];
  private readonly startRates: number[];

  constructor(private readonly threshold: Threshold) {
    const { system, steady, point, demography, demographyJacobian } = threshold;
    const { infectedCount, freeCount, diseaseFreeStart } = steady;
    const numberOf = evaluatingCleanly(system.graph, point);
    const J = denseOf(demographyJacobian, numberOf);
    this.columns = transposed(J);
    this.starts = diseaseFreeStart.slice(infectedCount, infectedCount + freeCount);
    const travelled = this.starts.map((start, k) => point.state[infectedCount + k] - numberOf(start));
    const forward: Echelon = echelonOf(J, freeCount, travelled);
    this.way = forward.solution();
    this.continuum = forward.nullSpace();
    this.totals = echelonOf(this.columns, freeCount).nullSpace();
    this.coupling = this.continuum.map((direction) => this.totals.map((total) => cleanDot(direction, total)));
    this.startRates = demography.map(
      evaluatingCleanly(system.graph, { ...point, state: diseaseFreeStart.map(numberOf) }),
    );
  }

  /** For a quantity with these slopes in the free disease-free values. */
  through(slopes: readonly number[]): Shift {
    const { demography, demographyJacobian } = this.threshold;
    if (slopes.every((slope) => slope === 0)) return { effect: [], drift: [], isExact: true };
    const along = this.continuum.map((direction) => cleanDot(direction, slopes));
    const coupling = echelonOf(this.coupling, this.totals.length, along);
    const shares = coupling.solution();
    const followed = slopes.map((_, k) =>
      cleanDot(
        shares,
        this.totals.map((total) => total[k]),
      ),
    );
    const rest = slopes.map((slope, k) => slope - followed[k]);
    const response = echelonOf([...this.columns, ...this.continuum], slopes.length, rest).solution();
    const turning = demographyJacobian.flatMap((row, i) =>
      [...row].map(([j, entry]) => [entry, followed[i] * this.way[j]] as const),
    );
    return {
      effect: [
        ...demography.map((rate, k) => [rate, -response[k]] as const),
        ...this.starts.map((start, k) => [start, followed[k]] as const),
        ...turning,
      ],
      drift: demography.map((rate, k) => [rate, followed[k]]),
      isExact: coupling.rank === along.length && cleanDot(followed, this.startRates, 1e-8) === 0,
    };
  }
}
