import { strongComponents } from "../../common/components.js";
import { echelonOf } from "../../common/echelon.js";
import type { Algebra } from "../../symbolic/exact/algebra.js";
import { type Fraction, isZero, negated, numberOf, ratio, times } from "../../symbolic/exact/fraction.js";
import { TooLarge } from "../../symbolic/exact/polynomial.js";
import { bracketed, fractionText, gatheredText, sumText } from "../../symbolic/exact/text.js";
import type { Routes } from "./generations.js";

type Matrix = readonly (readonly Routes[])[];

/** Adding up more routes than this over one denominator gives nothing readable. */
const MOST_DENOMINATORS = 8;

const genericOf = (routes: Routes): number => routes.reduce((sum, route) => sum + numberOf(route, "generic"), 0);
const transposed = (K: Matrix): Matrix => K.map((_, column) => K.map((row) => row[column]));

/** Merges groups that receive the same from every class of groups, as identical cities do. The radius stays. */
function lumped(K: Matrix): Matrix {
  const fromClass = (row: number, members: number[]): Routes => members.flatMap((column) => K[row][column]);
  let classes = [[...K.keys()]];
  for (let count = 0; count < classes.length; ) {
    count = classes.length;
    const totals = K.map((_, row) => classes.map((members) => genericOf(fromClass(row, members))));
    const areAlike = (a: number, b: number): boolean =>
      totals[a].every((total, k) => Math.abs(total - totals[b][k]) <= 1e-10 * Math.abs(total));
    classes = classes.flatMap((members) => {
      const firsts = members.map((member) => members.find((other) => areAlike(other, member)));
      return [...new Set(firsts)].map((first) => members.filter((_, k) => firsts[k] === first));
    });
  }
  return classes.map(([row]) => classes.map((members) => fromClass(row, members)));
}

/** Writes the spectral radius of a matrix of formulas, where it has a closed form. */
export class RadiusWriter {
  constructor(private readonly algebra: Algebra) {}

  /** The routes as one fraction, unless that is too much work. */
  private combined(routes: Routes): Routes {
    const denominators = routes.flatMap(({ powers }) => [...powers].filter(([, power]) => power < 0));
    if (new Set(denominators.map(([factor]) => factor)).size > MOST_DENOMINATORS) return routes;
    try {
      return [this.algebra.add(...routes)].filter((sum) => !isZero(sum));
    } catch (error) {
      if (error instanceof TooLarge) return routes;
      throw error;
    }
  }

  private product(a: Routes, b: Routes): Fraction[] {
    const factors = this.combined(b);
    return this.combined(a).flatMap((x) => factors.map((y) => times(x, y)));
  }

  /** The shortest of: one fraction, a term for each route, and those terms with what they share in front. */
  private total(routes: Routes): string {
    const texts = [this.combined(routes), routes].map(gatheredText).concat(sumText(routes));
    return texts.reduce((a, b) => (b.length < a.length ? b : a));
  }

  /** The larger root of the characteristic polynomial, for a matrix of rank two. */
  private quadratic(K: Matrix, trace: Routes): string {
    const pairs = K.flatMap((_, i) => [...K.keys()].slice(i + 1).map((j) => [i, j]));
    const loops = pairs.flatMap(([i, j]) => this.product(K[i][j], K[j][i]));
    if (trace.length === 0) return `sqrt(${this.total(loops)})`;
    const diagonal = pairs.flatMap(([i, j]) => this.product(K[i][i], K[j][j]).map(negated));
    const isPlain = K.length === 2 && diagonal.length > 0;
    const squared = isPlain ? [...K[0][0], ...K[1][1].map(negated)] : trace;
    const rest = this.total((isPlain ? loops : [...loops, ...diagonal]).map((loop) => times(ratio(4n), loop)));
    const square = `${bracketed(this.total(squared))}^2`;
    return `(${this.total(trace)} + sqrt(${square} + ${rest.startsWith("-") ? `(${rest})` : rest}))/2`;
  }

  private irreducible(whole: Matrix): string | undefined {
    const K = transposed(lumped(transposed(lumped(whole))));
    const trace = K.flatMap((row, k) => row[k]);
    const generic = K.map((row) => row.map(genericOf));
    const { rank } = echelonOf(generic, K.length);
    if (rank <= 1) return this.total(trace);
    if (rank === 2) return this.quadratic(K, trace);
    const links = K.map((row) => row.filter((routes) => routes.length > 0));
    if (links.some((row) => row.length > 1)) return undefined;
    const cycle = times(...links.map(([routes]) => this.algebra.add(...routes)));
    return isZero(cycle) ? "0" : `${bracketed(fractionText(cycle))}^(1/${K.length})`;
  }

  /** Groups that do not infect each other both ways, such as two strains, each have a radius of their own. */
  write(K: Matrix): string | undefined {
    const blocks = strongComponents(K.map((row) => [...row.keys()].filter((k) => row[k].length > 0)));
    const radii = new Set(blocks.map((block) => this.irreducible(block.map((i) => block.map((j) => K[i][j])))));
    radii.delete("0");
    if (radii.has(undefined)) return undefined;
    return radii.size > 1 ? `max(${[...radii].join(", ")})` : ([...radii][0] ?? "0");
  }
}
