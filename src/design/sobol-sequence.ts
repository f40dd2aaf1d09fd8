import { readFileSync } from "node:fs";
import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { packagePath } from "../common/package.js";
import { toShare } from "./hash.js";

const BITS = 32;

let table: string[] | undefined;
const directions: Int32Array[] = [];

export function checkSobolSize(points: number, dimensions: number): void {
  if (points <= LIMITS.sobolPoints && dimensions <= LIMITS.sobolDimensions) return;
  throw new InputError(
    `The sobol design has at most ${LIMITS.sobolPoints} points in ${LIMITS.sobolDimensions} dimensions, and this job needs ${points} in ${dimensions}.`,
    "Use --design lhs.",
  );
}

/** A dimension's direction numbers (Joe and Kuo 2008), with the first binary digit in the lowest bit. */
function directionsOf(dimension: number): Int32Array {
  if (dimension === 0) return new Int32Array(BITS).map((_, bit) => 1 << bit);
  table ??= readFileSync(packagePath("data/sobol-directions.txt"), "utf8")
    .split("\n")
    .filter((line) => /^\d/.test(line));
  const [, degree, coefficients, ...initial] = table[dimension - 1].trim().split(" ").map(Number);
  const numbers = new Int32Array(BITS);
  for (let bit = 0; bit < degree; bit++) numbers[bit] = initial[bit] << (BITS - 1 - bit);
  for (let bit = degree; bit < BITS; bit++) {
    numbers[bit] = numbers[bit - degree] ^ (numbers[bit - degree] >>> degree);
    for (let back = 1; back < degree; back++) {
      if ((coefficients >>> (degree - 1 - back)) & 1) numbers[bit] ^= numbers[bit - back];
    }
  }
  return numbers.map(reverseBits);
}

function reverseBits(word: number): number {
  let x = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  x = ((x >>> 8) & 0x00ff00ff) | ((x & 0x00ff00ff) << 8);
  return (x >>> 16) | (x << 16);
}

/**
 * One coordinate of the Sobol' sequence in Gray-code order, under a hashed Owen scramble (Burley 2020): sums and
 * products carry only upwards, so each digit is flipped by a function of the digits before it.
 */
export function fillSobol(keys: Int32Array, dimension: number, start: number, out: Float64Array): void {
  directions[dimension] ??= directionsOf(dimension);
  const numbers = directions[dimension];
  const shift = keys[0];
  const secondShift = keys[1];
  const tail = keys[2] | 1;
  const factor = keys[3] | 1;
  const secondFactor = keys[4] | 1;
  let digits = 0;
  for (let bit = 0; bit < BITS; bit++) if (((start ^ (start >>> 1)) >>> bit) & 1) digits ^= numbers[bit];
  for (let row = 0, next = (start + 1) | 0; row < out.length; row++, next = (next + 1) | 0) {
    let x = digits ^ Math.imul(digits, 0x3d20adea);
    x = Math.imul((x + shift) | 0, factor);
    x ^= Math.imul(x, 0x05526c56);
    x = Math.imul((x + secondShift) | 0, secondFactor);
    x ^= Math.imul(x, 0x53a22864);
    out[row] = toShare(reverseBits(x), Math.imul(x, tail));
    digits ^= numbers[(31 - Math.clz32(next & -next)) & 31];
  }
}
