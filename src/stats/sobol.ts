import type { Extent } from "./extent.js";
import { Z_95 } from "./normal.js";

export interface SobolIndices {
  S1: number;
  S1_ci: [number, number];
  ST: number;
  ST_ci: [number, number];
}

/**
 * One measure's sums over base samples. With a and b the values at the samples A and B, less `centre` and over
 * `scale`, and d the change from a when one factor is taken from B, each base sample has the six terms
 * 1, a + b, (a² + b²)/2, d, b·d, d². Their products give the indices and the intervals, and a new centre or scale is a
 * linear map of them, so that blocks centred on their own means merge exactly.
 */
export interface SobolSums {
  centre: number;
  scale: number;
  /** For each factor, the 6 × 6 sums of products. */
  products: number[][][];
}

const [ONE, SUM, SQUARE, CROSS, JUMP] = [0, 1, 2, 4, 5];

/** `values` are finite, and for each base sample run: A, then A with each factor in turn taken from B, then B. */
export function sobolSums(values: Float64Array, factors: number, { min, max }: Extent): SobolSums {
  const stride = factors + 2;
  const count = values.length / stride;
  const scale = Math.max(max / 2 - min / 2, 1e-300);
  const shrink = 1 / scale;
  let offset = 0;
  for (let row = 0; row < values.length; row += stride) offset += (values[row] - values[0]) * shrink;
  const centre = values[0] + (offset / count) * scale;
  const products = Array.from({ length: factors }, (_, factor) => {
    // biome-ignore format: a sum is named after the terms that it multiplies; s is a + b and w is (a² + b²)/2
    let s1 = 0, w1 = 0, ss = 0, sw = 0, ww = 0, d1 = 0, sd = 0, wd = 0, bd = 0, sbd = 0, wbd = 0,
      dd = 0, sdd = 0, wdd = 0, bdd = 0, bbdd = 0, ddd = 0, bddd = 0, dddd = 0;
    for (let row = 0; row < values.length; row += stride) {
      const a = (values[row] - centre) * shrink;
      const b = (values[row + stride - 1] - centre) * shrink;
      const d = (values[row + 1 + factor] - values[row]) * shrink;
      const s = a + b;
      const w = (a * a + b * b) / 2;
      const cross = b * d;
      const jump = d * d;
      s1 += s;
      ss += s * s;
      w1 += w;
      sw += s * w;
      ww += w * w;
      d1 += d;
      sd += s * d;
      wd += w * d;
      bd += cross;
      sbd += s * cross;
      wbd += w * cross;
      bdd += d * cross;
      bbdd += cross * cross;
      dd += jump;
      sdd += s * jump;
      wdd += w * jump;
      ddd += d * jump;
      bddd += cross * jump;
      dddd += jump * jump;
    }
    return [
      [count, s1, w1, d1, bd, dd],
      [s1, ss, sw, sd, sbd, sdd],
      [w1, sw, ww, wd, wbd, wdd],
      [d1, sd, wd, dd, bdd, ddd],
      [bd, sbd, wbd, bdd, bbdd, bddd],
      [dd, sdd, wdd, ddd, bddd, dddd],
    ];
  });
  return { centre, scale, products };
}

/** The products after a, b and d are multiplied by `ratio`, and `move` is then taken from a and b. */
function reframe(products: number[][], move: number, ratio: number): number[][] {
  const map = ([one, s, w, d, cross, jump]: number[]) => [
    one,
    ratio * s - 2 * move * one,
    ratio * (ratio * w - move * s) + move * move * one,
    ratio * d,
    ratio * (ratio * cross - move * d),
    ratio * ratio * jump,
  ];
  const half = products.map(map);
  return half.map((_, column) => map(half.map((row) => row[column])));
}

export function mergeSobolSums(first: SobolSums, second: SobolSums): SobolSums {
  const gap = first.centre - second.centre;
  const scale = Math.max(first.scale, second.scale, Math.abs(gap));
  const products = first.products.map((own, factor) => {
    const added = reframe(second.products[factor], gap / scale, second.scale / scale);
    return reframe(own, 0, first.scale / scale).map((row, i) => row.map((sum, j) => sum + added[i][j]));
  });
  return { centre: first.centre, scale, products };
}

/**
 * First-order indices by Saltelli et al. (2010) and total ones by Jansen (1999), with 95 % intervals by the delta
 * method for a ratio of means. Undefined where A and B show no variance.
 */
export function sobolIndices({ products }: SobolSums): SobolIndices[] | undefined {
  const count = products[0][ONE][ONE];
  const centred = products.map((sums) => reframe(sums, sums[ONE][SUM] / (2 * count), 1));
  const squares = centred[0][ONE][SQUARE];
  if (!(squares > 1e-24 * count)) return undefined;
  return centred.map((sums) => {
    const estimate = (term: number, weight: number): [number, [number, number]] => {
      const ratio = sums[ONE][term] / squares;
      const residual = sums[term][term] - 2 * ratio * sums[term][SQUARE] + ratio * ratio * sums[SQUARE][SQUARE];
      const margin = (Z_95 * Math.sqrt((Math.max(0, residual) * count) / (count - 1))) / squares;
      return [weight * ratio, [weight * (ratio - margin), weight * (ratio + margin)]];
    };
    const [[S1, S1_ci], [ST, ST_ci]] = [estimate(CROSS, 1), estimate(JUMP, 0.5)];
    return { S1, S1_ci, ST, ST_ci };
  });
}
