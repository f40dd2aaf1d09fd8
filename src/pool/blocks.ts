/** A run of consecutive rows. */
export interface Block {
  start: number;
  count: number;
}

/** How a job is cut into blocks. It never depends on the number of workers, and so neither do the results. */
export interface Layout {
  /** Rows in all. */
  count: number;
  blockSize: number;
}

const MOST_ROWS = 65_536;
/** Numbers that one block may hold: 16 MB. */
const MOST_VALUES = 2 ** 21;
/** Any usual number of SIMD lanes in flight divides this, so that none idles. */
const LANES = 192;
const SHORTEST_NANOSECONDS = 4e6;
const USUAL_NANOSECONDS = 1e8;

/** The rows that may be in memory at once, where each holds `width` numbers. */
export function mostRows(width: number): number {
  return Math.ceil(Math.min(MOST_ROWS, MOST_VALUES / width));
}

/**
 * Blocks long enough to hide the cost of a message, and many enough to keep all cores busy to the end. `rowCost` is
 * in nanoseconds, and `width` is the numbers held for each row.
 */
export function planBlocks(count: number, rowCost: number, width = 1): Layout {
  const wanted = Math.max(
    SHORTEST_NANOSECONDS / rowCost,
    Math.min(Math.max(count / 256, LANES), USUAL_NANOSECONDS / rowCost),
    // Each block is a row group in a Parquet file, whose footer lists them all.
    count / 4096,
    4,
  );
  // Even a small job has blocks enough to share out.
  const share = Math.max(count / 32, Math.min(LANES, count / 8));
  const rows = Math.max(1, Math.min(wanted, share, mostRows(width)));
  return { count, blockSize: rows >= LANES ? Math.floor(rows / LANES) * LANES : 2 ** Math.floor(Math.log2(rows)) };
}

export function blockCount({ count, blockSize }: Layout): number {
  return Math.ceil(count / blockSize);
}

export function blockAt({ count, blockSize }: Layout, index: number): Block {
  const start = index * blockSize;
  return { start, count: Math.min(blockSize, count - start) };
}
