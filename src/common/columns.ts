/** Gives `width` columns of `count` rows, for the caller to fill in whole. */
export type ColumnMaker = (width: number, count: number) => Float64Array[];

export const freshColumns: ColumnMaker = (width, count) => Array.from({ length: width }, () => new Float64Array(count));

/** Columns that last until the next call. Fresh memory costs about as much as computing R0 does. */
export function reusedColumns(): ColumnMaker {
  let held: Float64Array[] = [];
  return (width, count) => {
    if (held.length !== width || held[0]?.length < count) held = freshColumns(width, count);
    return held.map((column) => column.subarray(0, count));
  };
}
