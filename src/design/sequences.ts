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
const BATCH = 512;

interface Pass {
  /** The rectangle's width less 1. */
  mask: number;
  height: number;
  first: number;
  second: number;
}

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

/** Two rounds for a batch of cells at once, so that their multiplications overlap. */
function feistelPass(
  xs: Int32Array,
  ys: Int32Array,
  from: number,
  to: number,
  { mask, height, first, second }: Pass,
): void {
  const spareBits = Math.clz32(height);
  for (let at = from; at < to; at++) {
    const x = xs[at] ^ (mix(ys[at] ^ first) & mask);
    const y = ys[at] + (Math.imul(mix(x ^ second) >>> (32 - spareBits), height) >>> spareBits) - height;
    xs[at] = x;
    ys[at] = y + ((y >> 31) & height);
  }
}

/**
 * One draw in each of `n` strata. The strata are a keyed permutation of the rows: a Feistel network on a rectangle
 * that just covers `n`, applied again where it lands outside (Black and Rogaway 2002).
 */
function fillLatin(keys: Int32Array, n: number, start: number, out: Float64Array): void {
  const width = 1 << Math.ceil(Math.log2(n) / 2);
  const height = Math.ceil(n / width) | 0;
  const widthBits = 31 - Math.clz32(width);
  // Small rectangles need more rounds to look random.
  const passes = Array.from({ length: n > 2 ** 14 ? 2 : 6 }, (_, pass) => ({
    mask: width - 1,
    height,
    first: keys[2 * pass],
    second: keys[2 * pass + 1],
  }));
  const xs = new Int32Array(BATCH);
  const ys = new Int32Array(BATCH);
  const shuffle = (from: number, to: number) => {
    for (const pass of passes) feistelPass(xs, ys, from, to, pass);
  };
  const jitterKey = keys[2 * passes.length];
  for (let done = 0; done < out.length; done += BATCH) {
    const count = Math.min(BATCH, out.length - done);
    const column = ((start + done) % width) | 0;
    const line = Math.floor((start + done) / width) | 0;
    for (let at = 0; at < count; at++) {
      xs[at] = (column + at) & (width - 1);
      ys[at] = line + ((column + at) >> widthBits);
    }
    shuffle(0, count);
    const low = (start + done) | 0;
    for (let at = 0; at < count; at++) {
      while (ys[at] * width + xs[at] >= n) shuffle(at, at + 1);
      const jitter = toShare(mix((low + at) ^ jitterKey), 0);
      out[done + at] = Math.min(BELOW_ONE, (ys[at] * width + xs[at] + jitter) / n);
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
  if (sequence.kind === "sobol") fillSobol(keys, dimension, start, out);
  else if (sequence.kind === "lhs") fillLatin(keys, sequence.n, start, out);
  else fillRandom(keys, start, out);
}
