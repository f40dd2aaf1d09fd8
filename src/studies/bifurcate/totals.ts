import { Echelon } from "../../common/echelon.js";
import type { Region } from "./space.js";
import { largest, moved, type Vector } from "./vectors.js";

/** A weighted sum of variables that keeps its initial value. Its equation replaces that of `variable`, of weight 1. */
export interface Total {
  variable: number;
  weights: Vector;
}

/** The totals among some variables that the rates conserve while the variables in `zero` are zero. */
export class Totals {
  /** True where a weight is made of a varied parameter, as a yield is. */
  readonly areMoving: boolean;
  private readonly fixed: Total[];

  /** `members` is in order of preference for the equation that a total replaces. */
  constructor(
    private readonly region: Region,
    private readonly members: Vector,
    private readonly zero: Vector,
  ) {
    const [first, second] = region.generic.map((parameters) => this.find(parameters));
    this.fixed = first;
    this.areMoving =
      first.length === second.length &&
      first.some(({ weights }, k) => largest(moved(weights, -1, second[k].weights)) > 1e-9 * largest(weights));
  }

  private find(parameters: Vector): Total[] {
    const { members } = this;
    const conditions = new Echelon(members.length);
    for (const { rates, jacobian } of this.region.sample(this.zero, parameters)) {
      const columns = members.map((j) => members.map((i) => jacobian[i][j]));
      for (const column of [...columns, members.map((i) => rates.values[i])]) {
        if (conditions.rank < members.length && column.every(Number.isFinite)) conditions.add(column);
      }
    }
    const leading = (row: ArrayLike<number>): number => Array.from(row).findIndex((weight) => weight !== 0);
    const totals = new Echelon(members.length);
    for (const weights of conditions.nullSpace()) totals.add(weights.map(withoutRounding), 0, leading);
    return totals.equations().map((row) => {
      const weights = this.region.space.typical.map(() => 0);
      for (const [position, k] of members.entries()) weights[k] = withoutRounding(row[position]);
      return { variable: members[leading(row)], weights };
    });
  }

  at(parameters: Vector): Total[] {
    const totals = this.areMoving ? this.find(parameters) : this.fixed;
    return totals.length === this.fixed.length ? totals : this.fixed;
  }
}

function withoutRounding(weight: number): number {
  const whole = Math.round(weight);
  return Math.abs(weight - whole) < (whole === 0 ? 1e-14 : 1e-9) ? whole : weight;
}
