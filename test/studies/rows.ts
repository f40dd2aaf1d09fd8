import type { SweepBatch } from "../../src/index.js";

export type Row = Record<string, number | string>;

/** All rows of a sweep as objects. */
export async function rowsOf(run: AsyncIterable<SweepBatch>): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const { count, columns, text, status } of run) {
    const named = Object.entries({ ...columns, ...text, ...(status.length > 0 && { status }) });
    for (let row = 0; row < count; row++)
      rows.push(Object.fromEntries(named.map(([name, cells]) => [name, cells[row]])));
  }
  return rows;
}
