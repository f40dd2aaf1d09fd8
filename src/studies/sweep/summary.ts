import type { Evaluated, MeasureInfo, SolverSettings } from "../../engine/types.js";
import { isFailure, STATUS_NAMES, type StatusName } from "../../kernel/status.js";
import { type ColumnDigest, ColumnSummary, digestColumn } from "../../stats/summary.js";
import { addCounts, tallyCategories, tallyCodes, tallySides } from "../../stats/tally.js";
import type { Collector } from "../../store/job.js";
import { countCells, type MapPlan, type SweepMap } from "./map.js";

/** The statistics of a measure, over the rows where it has a value. What they do not define is null. */
export interface MeasureSummary {
  /** Rows in which this measure failed. */
  failed: number;
  /** Rows with no value and no failure, as where the event of a `when` never comes. Absent where there are none. */
  empty?: number;
  mean?: number | null;
  sd?: number | null;
  min?: number | null;
  max?: number | null;
  q025?: number | null;
  q50?: number | null;
  q975?: number | null;
  /** For `regime`, in place of the numbers above: the rows of each kind that occurs. */
  counts?: Record<string, number>;
}

export interface SweepSummary {
  /** Evaluations of the model. With `reduce` there are fewer rows. */
  points: number;
  /** Points at which some measure failed. */
  failed: number;
  seconds: number;
  /** Where R0 is measured. A point at exactly 1 is in neither count. */
  R0?: { below: number; above: number };
  measures: Record<string, MeasureSummary>;
  /** The points of each status that occurs. */
  status: Partial<Record<StatusName, number>>;
  /** As given or chosen, where a measure needs a trajectory. */
  solver?: SolverSettings;
  warnings: readonly string[];
}

export interface SweepResult {
  summary: SweepSummary;
  measures: readonly MeasureInfo[];
  map?: SweepMap;
}

/** What every thread knows of the summary to come. */
export interface SummaryPlan {
  points: number;
  measures: readonly MeasureInfo[];
  map?: MapPlan;
}

interface MeasureDigest {
  failed: number;
  /** The rows of each category, or those on each side of R0 = 1. */
  counts: number[];
  column?: ColumnDigest;
}

/** All that the summary needs of some consecutive rows. Run directories store it. */
export interface SweepDigest {
  status: number[];
  measures: MeasureDigest[];
  cells?: Uint32Array;
}

export const QUANTILES = { q025: 0.025, q50: 0.5, q975: 0.975 };

export function failuresIn(countsByStatus: readonly number[]): number {
  return countsByStatus.reduce((sum, count, code) => sum + (isFailure(code) ? count : 0), 0);
}

export function digestRows({ points, measures, map }: SummaryPlan, rows: Evaluated, start: number): SweepDigest {
  const status = tallyCodes(rows.status, STATUS_NAMES.length);
  const digestMeasure = ({ categories, isR0 }: MeasureInfo, i: number): MeasureDigest => {
    const values = rows.columns[i];
    const failed = failuresIn(status) === 0 ? 0 : failuresIn(tallyCodes(rows.causes[i], STATUS_NAMES.length));
    if (categories) return { failed, counts: tallyCategories(values, categories.length) };
    return { failed, counts: isR0 ? tallySides(values, 1) : [], column: digestColumn(values, points) };
  };
  return {
    status,
    measures: measures.map(digestMeasure),
    cells: map && countCells(map, rows.columns[map.measure], start),
  };
}

/** The names that occur, with their counts. */
function occurring(names: readonly string[], counts: readonly number[]): Record<string, number> {
  return Object.fromEntries(names.map((name, i) => [name, counts[i]] as const).filter(([, count]) => count > 0));
}

function numberSummary(column: ColumnSummary, failed: number, points: number): MeasureSummary {
  const { count, mean, sd, min, max, quantiles } = column.statistics(Object.values(QUANTILES));
  const named = { mean, sd, min, max, ...Object.fromEntries(Object.keys(QUANTILES).map((q, i) => [q, quantiles[i]])) };
  const empty = points - failed - count;
  return {
    failed,
    ...(empty > 0 && { empty }),
    ...Object.fromEntries(Object.entries(named).map(([name, value]) => [name, Number.isFinite(value) ? value : null])),
  };
}

export function sweepCollector(
  { points, measures, map }: SummaryPlan,
  solver: SolverSettings | undefined,
): Collector<SweepDigest[], SweepResult> {
  const status: number[] = [];
  const totals = measures.map(() => ({ failed: 0, counts: [] as number[], column: new ColumnSummary(points) }));
  const cellCounts = new Float64Array(map ? map.width * map.height * map.classes : 0);
  return {
    add(digests) {
      for (const { status: byStatus, measures: byMeasure, cells = [] } of digests) {
        addCounts(status, byStatus);
        byMeasure.forEach(({ failed, counts, column }, i) => {
          totals[i].failed += failed;
          addCounts(totals[i].counts, counts);
          if (column) totals[i].column.add(column);
        });
        for (let i = 0; i < cells.length; i += 2) cellCounts[cells[i]] += cells[i + 1];
      }
    },
    finish(seconds, warnings) {
      const sides = totals[measures.findIndex(({ isR0 }) => isR0)]?.counts;
      const summaries = measures.map(({ label, categories }, i) => {
        const { failed, counts, column } = totals[i];
        return [
          label,
          categories ? { failed, counts: occurring(categories, counts) } : numberSummary(column, failed, points),
        ];
      });
      const summary = {
        points,
        failed: failuresIn(status),
        seconds,
        ...(sides && { R0: { below: sides[0], above: sides[1] } }),
        measures: Object.fromEntries(summaries),
        status: occurring(STATUS_NAMES, status),
        ...(solver && { solver }),
        warnings,
      };
      return { summary, measures, map: map && { ...map, counts: cellCounts } };
    },
  };
}
