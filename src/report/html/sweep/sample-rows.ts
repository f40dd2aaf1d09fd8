import { mix } from "../../../design/hash.js";
import type { MeasureInfo } from "../../../engine/types.js";
import { isFailure } from "../../../kernel/status.js";
import type { Table } from "../../../store/rows.js";
import { columnOf, type SweepShape, statusOf } from "./shape.js";

/** Rows by column: the inputs, then the measures. */
export interface Sample {
  count: number;
  columns: number[][];
  status: number[];
}

/** What a report keeps of an ensemble or a table. */
export interface EnsembleData {
  inputs: string[];
  measures: readonly MeasureInfo[];
  sample: Sample;
  /** A sample of the failed rows alone, so that rare failures are seen. */
  failed: Sample;
}

const MOST_ROWS = 50_000;
const MOST_VALUES = 1_000_000;
const MOST_FAILED = 300;

const randomShare = (index: number) => (mix(index + 1) >>> 0) / 2 ** 32;

/** Samples the rows of an ensemble as they come. */
export class SampleRows {
  private readonly data: Omit<EnsembleData, "measures"> = {
    inputs: [],
    sample: { count: 0, columns: [], status: [] },
    failed: { count: 0, columns: [], status: [] },
  };
  private start = 0;
  private failures = 0;

  constructor(private readonly shape: SweepShape) {}

  add(table: Table): void {
    const { axes, draws, measures } = this.shape;
    const { sample, failed } = this.data;
    const firstResult = table.fields.findIndex(({ name, carried }) => carried || name === measures[0]?.label);
    this.data.inputs = table.fields.slice(axes.length, firstResult).map(({ name }) => name);
    const columns = [...this.data.inputs, ...measures.map(({ label }) => label)].map((name) => columnOf(table, name));
    const status = statusOf(table);
    const keep = (into: Sample, slot: number, row: number) => {
      for (const [at, column] of columns.entries()) {
        into.columns[at] ??= [];
        into.columns[at][slot] = column[row];
      }
      into.status[slot] = status[row];
      into.count = into.status.length;
    };
    // One row at random from each stretch: a fixed stride would fall in step with a Sobol sequence.
    const size = Math.min(draws, MOST_ROWS, Math.ceil(MOST_VALUES / columns.length));
    while (sample.count < size) {
      const [from, to] = [sample.count, sample.count + 1].map((stretch) => Math.floor(stretch * (draws / size)));
      const row = from + Math.floor(randomShare(sample.count) * (to - from)) - this.start;
      if (row >= table.count) break;
      keep(sample, sample.count, row);
    }
    for (let row = 0; row < table.count; row++) {
      if (!isFailure(status[row])) continue;
      // Reservoir sampling.
      const seen = this.failures++;
      const slot = seen < MOST_FAILED ? seen : Math.floor(randomShare(seen) * (seen + 1));
      if (slot < MOST_FAILED) keep(failed, slot, row);
    }
    this.start += table.count;
  }

  finish(): EnsembleData {
    return { ...this.data, measures: this.shape.measures };
  }
}

/** Up to `most` of a sample's rows, at random. */
export function someRows({ count }: Sample, most: number): number[] {
  const rows = Array.from({ length: count }, (_, row) => row);
  return count <= most ? rows : rows.filter((row) => randomShare(~row - 1) * count < most);
}
