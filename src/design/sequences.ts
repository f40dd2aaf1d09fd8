import { mix, streamKeys } from "./hash.js";
import { fillSobol } from "./sobol-sequence.js";

export const SEQUENCE_KINDS = ["lhs", "sobol", "random"] as const;
export type SequenceKind = (typeof SEQUENCE_KINDS)[number];

/** A way to place `n` points in the unit cube. */
export interface Sequence {
  kind: SequenceKind;
  seed: number;
  n: number;
}

const WORD = 2 ** 32;
const BELOW_ONE = 1 - 2 ** -53;

/** Independent numbers of 52 bits, strictly between 0 and 1, each a hash of its row. */
function fillRandom(keys: Int32Array, start: number, out: Float64Array): void {
  for (let row = 0; row < out.length; ) {
    const high = mix(Math.floor((start + row) / WORD) ^ keys[0]);
    const [first, second, third] = [mix(high + keys[1]), mix(high + keys[2]), mix(high + keys[3])];
    const end = Math.min(out.length, row + WORD - ((start + row) % WORD));
    for (let low = (start + row) | 0; row < end; row++, low = (low + 1) | 0) {
      const inner = mix(low ^ first);
      out[row] = ((mix((inner + second) | 0) >>> 0) + ((mix(inner ^ third) >>> 12) + 0.5) * 2 ** -20) * 2 ** -32;
    }
  }
}

/**
 * Moves each number of `out` into its row's stratum. The strata are a keyed permutation of the rows: a Feistel network
 * on a rectangle that just covers `n`, applied again where it lands outside (Black and Rogaway 2002).
 */
function stratify(keys: Int32Array, n: number, start: number, out: Float64Array): void {
  const width = 1 << Math.ceil(Math.log2(n) / 2);
  const height = Math.ceil(n / width) | 0;
  const mask = width - 1;
  const toHeight = height * 2 ** -31;
  // Small rectangles need more rounds to look random.
  const rounds = n > 2 ** 14 ? 4 : keys.length;
  let column = (start % width) | 0;
  let line = Math.floor(start / width) | 0;
  for (let row = 0; row < out.length; row++) {
    let x = column;
    let y = line;
    let stratum = n;
    while (stratum >= n) {
      for (let round = 0; round < rounds; round += 2) {
        x ^= mix(y ^ keys[round]) & mask;
        y += (((mix(x ^ keys[round + 1]) >>> 1) * toHeight) | 0) - height;
        y += (y >> 31) & height;
      }
      stratum = y * width + x;
    }
    const share = (stratum + out[row]) / n;
    out[row] = share < 1 ? share : BELOW_ONE;
    column = (column + 1) & mask;
    if (column === 0) line++;
  }
}

/**
 * Fills `out` with one coordinate of the points from `start` on. `stream` names the coordinate, and is all that
 * `random` and `lhs` go by; `sobol` also needs its `dimension`, counted from 0.
 */
export function fillUnit(
  sequence: Sequence,
  stream: string,
  dimension: number,
  start: number,
  out: Float64Array,
): void {
  const keys = streamKeys(sequence.seed, stream, 16);
  if (sequence.kind === "sobol") {
    fillSobol(keys, dimension, start, out);
    return;
  }
  fillRandom(keys, start, out);
  if (sequence.kind === "lhs") stratify(keys.subarray(4), sequence.n, start, out);
}
