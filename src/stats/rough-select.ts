import { HIGH } from "./select.js";

const BUCKET_BITS = 15;

/** For each bucket, how many values fall into it, and where the last of them is. */
const table = new Int32Array(2 * 2 ** BUCKET_BITS);

/** From the upper half of a double's bits, a key that rises with the double. */
const keyOf = (word: number) => word ^ ((word >> 31) & 0x7fffffff);

function fillTable(words: Int32Array, least: number, shift: number): void {
  for (let at = HIGH; at < words.length; at += 2) {
    const entry = 2 * ((keyOf(words[at]) - least) >>> shift);
    table[entry]++;
    table[entry + 1] = at >> 1;
  }
}

function readTable(values: Float64Array, ranks: ArrayLike<number>, slack: number, found: Float64Array): boolean {
  for (let i = 0, entry = -2, passed = 0; i < ranks.length; i++) {
    while (passed <= ranks[i]) {
      entry += 2;
      passed += table[entry];
    }
    if (table[entry] > slack) return false;
    found[i] = values[table[entry + 1]];
  }
  return true;
}

/**
 * Values within `slack` places of those that a sort would put at rising `ranks`, from one pass and with none moved.
 * Nothing where they lie too close together for that. `values` lie from `min` to `max`.
 */
export function roughOrderStatistics(
  values: Float64Array,
  ranks: ArrayLike<number>,
  slack: number,
  { min, max }: { min: number; max: number },
): Float64Array | undefined {
  // The two zeros are equal as numbers, but not as keys.
  const ends = new Int32Array(Float64Array.of(min === 0 ? -0 : min, max === 0 ? 0 : max).buffer);
  const least = keyOf(ends[HIGH]);
  const shift = Math.max(0, 32 - Math.clz32(keyOf(ends[2 + HIGH]) - least) - BUCKET_BITS);
  table.fill(0);
  fillTable(new Int32Array(values.buffer, values.byteOffset, 2 * values.length), least, shift);
  const found = new Float64Array(ranks.length);
  return readTable(values, ranks, slack, found) ? found : undefined;
}
