import type { Evaluated, MeasureInfo } from "../../engine/types.js";
import { STATUS_NAMES } from "../../kernel/status.js";
import { ColumnSummary, digestColumn } from "../../stats/summary.js";
import { addCounts, tallyCategories, tallyCodes } from "../../stats/tally.js";
import { failuresIn, QUANTILES } from "./summary.js";

const STATISTICS = ["mean", "sd", ...Object.keys(QUANTILES)];

/** The columns that stand for the measures under `--reduce`. A category has no mean, so each gets its share. */
export function reducedNames(measures: readonly MeasureInfo[]): string[] {
  const namesOf = ({ label, categories }: MeasureInfo) => (categories ?? STATISTICS).map((name) => `${label}.${name}`);
  return [...measures.flatMap(namesOf), "failed"];
}

interface Reducer {
  add(values: Float64Array): void;
  finish(): number[];
}

function numberReducer(draws: number): Reducer {
  const column = new ColumnSummary(draws);
  return {
    add: (values) => column.add(digestColumn(values, draws)),
    finish() {
      const { mean, sd, quantiles } = column.statistics(Object.values(QUANTILES));
      return [mean, sd, ...quantiles];
    },
  };
}

function categoryReducer(kinds: number): Reducer {
  const counts: number[] = [];
  return {
    add: (values) => addCounts(counts, tallyCategories(values, kinds).slice(0, kinds)),
    finish() {
      const known = counts.reduce((sum, count) => sum + count);
      return counts.map((count) => count / known);
    },
  };
}

/** Reduces the draws of some consecutive grid points, given in order and in pieces of any size, to one row each. */
export class Reduction {
  /** As `reducedNames` lists them. */
  readonly columns: Float64Array[];
  private reducers: Reducer[] = [];
  private failed = 0;
  private seen = 0;

  constructor(
    private readonly measures: readonly MeasureInfo[],
    private readonly draws: number,
    gridPoints: number,
  ) {
    this.columns = reducedNames(measures).map(() => new Float64Array(gridPoints));
  }

  add({ columns, status }: Evaluated): void {
    const { measures, draws } = this;
    for (let from = 0, to = 0; from < status.length; from = to) {
      if (this.seen % draws === 0) {
        this.reducers = measures.map(({ categories }) =>
          categories ? categoryReducer(categories.length) : numberReducer(draws),
        );
        this.failed = 0;
      }
      to = Math.min(status.length, from + draws - (this.seen % draws));
      for (const [i, reducer] of this.reducers.entries()) reducer.add(columns[i].subarray(from, to));
      this.failed += failuresIn(tallyCodes(status.subarray(from, to), STATUS_NAMES.length));
      this.seen += to - from;
      if (this.seen % draws > 0) continue;
      const cells = [...this.reducers.flatMap((reducer) => reducer.finish()), this.failed];
      for (const [i, column] of this.columns.entries()) column[this.seen / draws - 1] = cells[i];
    }
  }
}
