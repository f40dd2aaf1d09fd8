import { DATA_START } from "../compiler/layout.js";
import { buildImage } from "./image.js";
import { Instance } from "./instance.js";

export interface Complex {
  re: number;
  im: number;
}

export type Rows = readonly ArrayLike<number>[];

/** What assembly/algebra/entry.ts exports. */
export interface AlgebraExports {
  eigenvalues(a: number, n: number, re: number, im: number): number;
  factorise(a: number, n: number, pivots: number): number;
  solveFactorised(a: number, n: number, pivots: number, b: number): void;
}

/** The dense linear algebra of a kernel, on JavaScript arrays. */
export class Algebra {
  private largest = 0;
  private matrixAt = 0;
  private firstAt = 0;
  private secondAt = 0;

  constructor(private readonly instance: Instance<AlgebraExports>) {}

  private load(rows: Rows): void {
    const n = rows.length;
    if (n > this.largest) {
      this.largest = n;
      this.matrixAt = this.instance.allocate(8 * n * (n + 2));
      this.firstAt = this.matrixAt + 8 * n * n;
      this.secondAt = this.firstAt + 8 * n;
    }
    const matrix = this.instance.doubles(this.matrixAt, n * n);
    for (let i = 0; i < n; i++) matrix.set(rows[i], i * n);
  }

  /** By falling real part, then falling imaginary part. Nothing where an entry is not finite or QR does not converge. */
  eigenvalues(rows: Rows): Complex[] | undefined {
    const n = rows.length;
    this.load(rows);
    if (!this.instance.exports.eigenvalues(this.matrixAt, n, this.firstAt, this.secondAt)) return undefined;
    const [re, im] = [this.firstAt, this.secondAt].map((address) => this.instance.doubles(address, n));
    return rows.map((_, k) => ({ re: re[k], im: im[k] })).sort((a, b) => b.re - a.re || b.im - a.im);
  }

  /** The solutions for several right sides. Nothing where the matrix is singular. */
  solveEach(rows: Rows, sides: Rows): number[][] | undefined {
    const n = rows.length;
    const { exports } = this.instance;
    this.load(rows);
    if (exports.factorise(this.matrixAt, n, this.firstAt) === 0) return undefined;
    const x = this.instance.doubles(this.secondAt, n);
    const solutions = sides.map((side) => {
      x.set(side);
      exports.solveFactorised(this.matrixAt, n, this.firstAt, this.secondAt);
      return rows.map((_, k) => x[k]);
    });
    return solutions.every((solution) => solution.every(Number.isFinite)) ? solutions : undefined;
  }

  solve(rows: Rows, b: ArrayLike<number>): number[] | undefined {
    return this.solveEach(rows, [b])?.[0];
  }
}

/** Algebra in a kernel of its own, which needs no model. */
export async function openAlgebra(): Promise<Algebra> {
  const model = `export const HEAP_START = ${DATA_START};\n`;
  const source = { entry: "algebra/entry.ts", model, data: [], inputSlots: new Map<number, number>() };
  return new Algebra(new Instance(await buildImage(source, { inputs: new Float64Array(), varied: [] })));
}
