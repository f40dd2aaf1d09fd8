import { mix, streamKeys, toShare } from "./hash.js";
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
/** Rows at a time. V8 compiles a function better where it is called often than where one call runs long. */
const BATCH = 512;

/** Independent numbers, each a hash of its row. */
function fillRandom(keys: Int32Array, start: number, out: Float64Array): void {
  const count = Math.min(out.length, WORD - (start % WORD)) | 0;
  const high = mix(Math.floor(start / WORD) ^ keys[0]);
  const first = mix(high ^ keys[1]);
  const second = mix(high ^ keys[2]);
  const low = start | 0;
  for (let row = 0; row < count; row++) {
    const inner = mix((low + row) ^ first);
    out[row] = toShare(mix(inner ^ second), inner);
  }
  if (count < out.length) fillRandom(keys, start + count, out.subarray(count));
}

/** The cells of a batch's rows, in a rectangle. */
const xs = new Int32Array(BATCH);
const ys = new Int32Array(BATCH);

/** Puts each row at a place of its own within the stratum of its cell. */
function placeInStrata(width: number, n: number, start: number, key: number, out: Float64Array): void {
  const low = start | 0;
  for (let at = 0; at < out.length; at++) {
    const share = (ys[at] * width + xs[at] + toShare(mix((low + at) ^ key), 0)) / n;
    out[at] = Math.min(share, BELOW_ONE);
  }
}

/**
 * One draw in each of `n` strata. The strata are a keyed permutation of the rows: a Feistel network on a rectangle
 * that just covers `n`, applied again where it lands outside (Black and Rogaway 2002).
 */
function fillLatin(keys: Int32Array, n: number, start: number, out: Float64Array): void {
  const widthBits = Math.ceil(Math.log2(n) / 2) | 0;
  const width = 1 << widthBits;
  const height = Math.ceil(n / width) | 0;
  // Small rectangles need more rounds to look random.
  const rounds = n > 2 ** 14 ? 4 : 12;
  const column = (start % width) | 0;
  const line = Math.floor(start / width) | 0;
  for (let at = 0; at < out.length; at++) {
    xs[at] = (column + at) & (width - 1);
    ys[at] = line + ((column + at) >> widthBits);
  }
  shuffle(keys, rounds, width, height, 0, out.length);
  for (let at = 0; at < out.length; at++) {
    while (ys[at] === height - 1 && ys[at] * width + xs[at] >= n) shuffle(keys, rounds, width, height, at, at + 1);
  }
  placeInStrata(width, n, start, keys[rounds], out);
}

/** The Feistel network, two rounds at a time for a whole batch, so that the multiplications of its cells overlap. */
function shuffle(keys: Int32Array, rounds: number, width: number, height: number, from: number, to: number): void {
  const spareBits = Math.clz32(height);
  for (let round = 0; round < rounds; round += 2) {
    const first = keys[round];
    const second = keys[round + 1];
    for (let at = from; at < to; at++) {
      const x = xs[at] ^ (mix(ys[at] ^ first) & (width - 1));
      const y = ys[at] + (Math.imul(mix(x ^ second) >>> (32 - spareBits), height) >>> spareBits) - height;
      xs[at] = x;
      ys[at] = y + ((y >> 31) & height);
    }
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
  for (let done = 0; done < out.length; done += BATCH) {
    const batch = out.subarray(done, done + BATCH);
    if (sequence.kind === "sobol") fillSobol(keys, dimension, start + done, batch);
    else if (sequence.kind === "lhs") fillLatin(keys, sequence.n, start + done, batch);
    else fillRandom(keys, start + done, batch);
  }
}
