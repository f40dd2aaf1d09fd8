/** Gives `width` columns of `count` rows, for the caller to fill in whole. */
export type ColumnMaker<Column = Float64Array> = (width: number, count: number) => Column[];

export const freshColumns: ColumnMaker = (width, count) => Array.from({ length: width }, () => new Float64Array(count));

export const freshCodes: ColumnMaker<Uint8Array> = (width, count) =>
  Array.from({ length: width }, () => new Uint8Array(count));

/** Columns that last until the next call. Fresh memory costs about as much as computing R0 does. */
export function reusing<Column extends Float64Array | Uint8Array>(fresh: ColumnMaker<Column>): ColumnMaker<Column> {
  let held: Column[] = [];
  return (width, count) => {
    if (held.length !== width || held[0]?.length < count) held = fresh(width, count);
    return held.map((column) => column.subarray(0, count) as Column);
  };
}
