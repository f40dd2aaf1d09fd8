/** Order statistics by radix selection: a few passes over the values, whatever their order, and no full sort. */

/** Which half of a double holds its sign and exponent. */
export const HIGH = new Uint32Array(Float64Array.of(1).buffer)[0] === 0 ? 1 : 0;
const FEW = 24;
const MOST_BUCKET_BITS = 14;

function insertionSort(values: Float64Array, from: number, to: number): void {
  for (let i = from + 1; i < to; i++) {
    const value = values[i];
    let j = i;
    for (; j > from && values[j - 1] > value; j--) values[j] = values[j - 1];
    values[j] = value;
  }
}

/** Reused between calls, since fresh memory costs as much as the selection itself. */
let spare = [new Float64Array(0), new Float64Array(0)];
let keys = new Int32Array(0);
const bucketEnds: Int32Array[] = [];

/** Fills `keys` with one half of each value's bits, such that keys rise with values. Gives their range. */
function readKeys(values: Float64Array, from: number, to: number, half: number): [number, number] {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * to);
  const into = keys;
  const flip = half === HIGH ? 0x7fffffff : -1;
  const bias = half === HIGH ? 0 : 1 << 31;
  let least = 0x7fffffff;
  let most = 1 << 31;
  for (let i = from; i < to; i++) {
    const key = words[2 * i + half] ^ ((words[2 * i + HIGH] >> 31) & flip) ^ bias;
    into[i] = key;
    if (key < least) least = key;
    if (key > most) most = key;
  }
  return [least, most];
}

/** Copies values into buckets of rising keys, and leaves in `ends` where each bucket ends. */
function distribute(
  values: Float64Array,
  into: Float64Array,
  from: number,
  to: number,
  least: number,
  shift: number,
  ends: Int32Array,
): void {
  const key = keys;
  ends.fill(0);
  for (let i = from; i < to; i++) ends[(key[i] - least) >>> shift]++;
  for (let bucket = 0, start = from; bucket < ends.length; bucket++) {
    const size = ends[bucket];
    ends[bucket] = start;
    start += size;
  }
  for (let i = from; i < to; i++) into[ends[(key[i] - least) >>> shift]++] = values[i];
}

/** Replaces each of `ranks`, which all lie in `from`..`to`, by the value of that rank. */
function select(
  values: Float64Array,
  from: number,
  to: number,
  ranks: Float64Array,
  slack: number,
  depth: number,
): void {
  let [least, most] = readKeys(values, from, to, HIGH);
  if (least === most) [least, most] = readKeys(values, from, to, 1 - HIGH);
  if (least === most) {
    ranks.fill(values[from]);
    return;
  }
  const bits = Math.min(MOST_BUCKET_BITS, 31 - Math.clz32(to - from));
  const shift = Math.max(0, 32 - Math.clz32(most - least) - bits);
  bucketEnds[depth] ??= new Int32Array(2 ** MOST_BUCKET_BITS);
  const ends = bucketEnds[depth].subarray(0, ((most - least) >>> shift) + 1);
  const into = spare[depth % 2];
  distribute(values, into, from, to, least, shift, ends);
  for (let first = 0, bucket = 0; first < ranks.length; ) {
    while (ends[bucket] <= ranks[first]) bucket++;
    const start = bucket === 0 ? from : ends[bucket - 1];
    const end = ends[bucket];
    let last = first + 1;
    while (last < ranks.length && ranks[last] < end) last++;
    if (end - start > Math.max(FEW, slack)) select(into, start, end, ranks.subarray(first, last), slack, depth + 1);
    else {
      if (end - start > slack) insertionSort(into, start, end);
      for (let i = first; i < last; i++) ranks[i] = into[ranks[i]];
    }
    first = last;
  }
}

/**
 * What a sort would put at each of `ranks`, which must not fall, or within `slack` places of it. `values` hold no NaN,
 * and stay as they are.
 */
export function orderStatistics(values: Float64Array, ranks: ArrayLike<number>, slack = 0): Float64Array {
  const count = values.length;
  if (keys.length < count) {
    keys = new Int32Array(count);
    spare = [new Float64Array(count), new Float64Array(count)];
  }
  const found = new Float64Array(ranks);
  if (count > 0) select(values, 0, count, found, slack, 0);
  return found;
}
