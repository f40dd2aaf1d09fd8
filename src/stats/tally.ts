/** Counts over a column. Each is one quick pass, as they run on every row of a sweep. */

/** How many of `values[from..to]` lie below the threshold, above it, and on it; then how many are NaN. */
export function tallySides(values: Float64Array, threshold: number, from = 0, to = values.length): number[] {
  let below = 0;
  let above = 0;
  for (let i = from; i < to; i++) {
    const value = values[i];
    below += +(value < threshold);
    above += +(value > threshold);
  }
  let equal = 0;
  if (below + above < to - from) for (let i = from; i < to; i++) equal += +(values[i] === threshold);
  return [below, above, equal, to - from - below - above - equal];
}

/** How often each position in a list of `kinds` occurs; then how many values are NaN. */
export function tallyCategories(values: Float64Array, kinds: number, from = 0, to = values.length): number[] {
  const counts = new Array<number>(kinds + 1).fill(0);
  for (let i = from; i < to; i++) counts[Number.isNaN(values[i]) ? kinds : values[i]]++;
  return counts;
}

/** How often each code below `kinds` occurs. Quickest where all are 0. */
export function tallyCodes(codes: Uint8Array, kinds: number): number[] {
  const counts = new Array<number>(kinds).fill(0);
  const isConstant = Buffer.compare(codes.subarray(1), codes.subarray(0, -1)) === 0;
  if (isConstant) counts[codes[0] ?? 0] = codes.length;
  else for (let i = 0; i < codes.length; i++) counts[codes[i]]++;
  return counts;
}

export function addCounts(totals: number[], counts: readonly number[]): void {
  counts.forEach((count, i) => {
    totals[i] = (totals[i] ?? 0) + count;
  });
}
