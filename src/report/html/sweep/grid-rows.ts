import type { MeasureInfo } from "../../../engine/types.js";
import { isFailure } from "../../../kernel/status.js";
import type { Table } from "../../../store/rows.js";
import { Reduction, reducedNames } from "../../../studies/sweep/reduce.js";
import { type Lattice, locate, planLattice, pointOf } from "./lattice.js";
import { columnOf, type SweepShape, statusOf } from "./shape.js";

/** What a report keeps of a grid. */
export interface GridData {
  lattice: Lattice;
  /** The sweep's, and where R0 is measured over draws whose rows are all there, `R0 > 1`. */
  measures: readonly MeasureInfo[];
  /** By cell, under the names that rows have; with draws, under those of `--reduce`. */
  columns: Map<string, Float64Array>;
  /** Of each cell's own point, without draws. */
  status?: Uint8Array;
  /** By measure and cell: the failures among all points that the cell stands for. */
  failures: Float64Array[];
  /** By place within a slice: the failures in all slices, shown or not. */
  allFailures: Float64Array;
}

/** Thins the rows of a grid as they come. Failures are counted over every row, so that thinning hides none. */
export class GridRows {
  private readonly lattice: Lattice;
  private readonly measures: MeasureInfo[];
  /** The cells, and their grid points, in the order of the rows. */
  private readonly order: { cell: number; point: number }[];
  private readonly reduction: Reduction | undefined;
  private readonly names: string[];
  private readonly values: Float64Array[];
  private readonly status: Uint8Array;
  private readonly failures: Float64Array[];
  private readonly allFailures: Float64Array;
  private readonly rowsPerPoint: number;
  private start = 0;
  private next = 0;

  constructor(private readonly shape: SweepShape) {
    const { axes, draws, isReduced, measures } = shape;
    this.rowsPerPoint = isReduced ? 1 : draws;
    const r0 = this.rowsPerPoint > 1 && measures.find(({ isR0 }) => isR0);
    const label = r0 ? `${r0.label} > 1` : "";
    const isNew = r0 && !measures.some((measure) => measure.label.replace(/\s*>\s*/, " > ") === label);
    this.measures = [...measures, ...(isNew ? [{ label, isR0: false, isCondition: true }] : [])];
    const hasDraws = isReduced || draws > 1;
    this.names = hasDraws ? reducedNames(this.measures) : measures.map(({ label }) => label);
    this.lattice = planLattice(axes, this.names.length + 0.25);
    const { cells, tracks } = this.lattice;
    const byCell = () => new Float64Array(cells);
    this.order = Array.from({ length: cells }, (_, cell) => ({ cell, point: pointOf(this.lattice, cell) }));
    this.order.sort((a, b) => a.point - b.point);
    this.reduction = this.rowsPerPoint > 1 ? new Reduction(this.measures, draws, cells) : undefined;
    this.values = this.reduction?.columns ?? this.names.map(byCell);
    this.status = new Uint8Array(cells);
    this.failures = measures.map(byCell);
    this.allFailures = new Float64Array(tracks.slice(0, 2).reduce((size, { values }) => size * values.length, 1));
  }

  add(table: Table): void {
    const { isReduced, measures } = this.shape;
    const columns = (isReduced ? this.names : measures.map(({ label }) => label)).map((name) => columnOf(table, name));
    const status = statusOf(table);
    if (isReduced) {
      const failed = columnOf(table, "failed");
      for (let row = 0; row < table.count; row++) if (failed[row] > 0) this.countFailure(row, failed[row]);
    } else {
      for (let row = 0; row < table.count; row++) if (isFailure(status[row])) this.countFailure(row, 1, columns);
    }
    for (; this.next < this.order.length; this.next++) {
      const { cell, point } = this.order[this.next];
      const from = point * this.rowsPerPoint - this.start;
      const to = from + this.rowsPerPoint;
      if (from >= table.count) break;
      if (this.reduction) this.reduce(columns, status, Math.max(0, from), Math.min(to, table.count));
      else for (const [at, column] of columns.entries()) this.values[at][this.next] = column[from];
      this.status[cell] = status[from];
      if (to > table.count) break;
    }
    this.start += table.count;
  }

  /** Reduced rows do not say which measure failed, so without `columns` it counts for all. */
  private countFailure(row: number, count: number, columns?: Float64Array[]): void {
    const { place, slice } = locate(this.lattice, Math.floor((this.start + row) / this.rowsPerPoint));
    this.allFailures[place] += count;
    for (let at = 0; slice >= 0 && at < this.failures.length; at++) {
      if (!columns || Number.isNaN(columns[at][row]))
        this.failures[at][slice * this.allFailures.length + place] += count;
    }
  }

  private reduce(all: Float64Array[], status: Uint8Array, from: number, to: number): void {
    const columns = all.map((column) => column.subarray(from, to));
    if (this.measures.length > columns.length) {
      const r0 = columns[this.measures.findIndex(({ isR0 }) => isR0)];
      columns.push(r0.map((value) => (Number.isNaN(value) ? NaN : Number(value > 1))));
    }
    this.reduction?.add({ columns, status: status.subarray(from, to), causes: [], steps: 0 });
  }

  finish(): GridData {
    const { lattice, measures, order, failures, allFailures, shape } = this;
    const inCellOrder = (values: Float64Array) => {
      const column = new Float64Array(lattice.cells);
      for (const [at, { cell }] of order.entries()) column[cell] = values[at];
      return column;
    };
    const ofR0 = measures.length > failures.length ? [failures[measures.findIndex(({ isR0 }) => isR0)]] : [];
    return {
      lattice,
      measures,
      columns: new Map(this.names.map((name, at) => [name, inCellOrder(this.values[at])])),
      status: shape.isReduced || shape.draws > 1 ? undefined : this.status,
      failures: [...failures, ...ofR0],
      allFailures,
    };
  }
}
