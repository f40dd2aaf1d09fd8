// A bifurcation as one more equation, so that it can be followed in two parameters. With R the inverse of A - λI near
// an eigenvalue λ of A, a change dA moves that eigenvalue by trace(R dA) / trace(R).
import type { Algebra, Complex } from "../../kernel/algebra.js";
import type { Axis } from "./axis.js";
import type { Linearised, Problem } from "./corrector.js";
import type { Face } from "./face.js";
import { leastDamped } from "./spectrum.js";
import { dot, inverseColumns, type Matrix, moved, submatrix, unitVector, type Vector } from "./vectors.js";

/** The equation `residual = 0`, whose change is the sum of `weights` times the change of the matrix, entry by entry. */
interface Condition {
  residual: number;
  weights: Matrix;
}

/** The step of the central differences, in units of length. They steer Newton's method and do not move its answer. */
const DIFFERENCE = 1e-4;

/** The determinant, divided by its present value. Unlike an eigenvalue it is smooth where two are zero. */
function singular(algebra: Algebra, matrix: Matrix): Condition | undefined {
  const weights = inverseColumns(algebra, matrix);
  return weights && { residual: 1, weights };
}

/** The real part of the least damped pair. Complex numbers are written as real matrices of twice the size. */
function undamped(algebra: Algebra, matrix: Matrix): Condition | undefined {
  const pair = leastDamped(algebra.eigenvalues(matrix) ?? []);
  if (!pair) return undefined;
  const n = matrix.length;
  const shifted = matrix.map((row, k) => moved(row, -pair.re - 1e-9 * pair.im, unitVector(n, k)));
  const turning = (k: number, sign: number): number[] => unitVector(n, k).map((x) => sign * pair.im * x);
  const columns = inverseColumns(algebra, [
    ...shifted.map((row, k) => [...row, ...turning(k, 1)]),
    ...shifted.map((row, k) => [...turning(k, -1), ...row]),
  ])?.slice(0, n);
  if (!columns) return undefined;
  const re = columns.reduce((sum, column, k) => sum + column[k], 0);
  const im = columns.reduce((sum, column, k) => sum + column[n + k], 0);
  const weights = columns.map((column) =>
    matrix.map((_, k) => (column[k] * re + column[n + k] * im) / (re * re + im * im)),
  );
  return { residual: pair.re, weights };
}

/** The equilibria of a face that are folds or Hopf points, or at which these absent variables are about to invade. */
export class Critical implements Problem {
  readonly algebra: Algebra;
  readonly axes: readonly Axis[];
  readonly isPositive: readonly boolean[];
  readonly isExact = false;

  constructor(
    readonly face: Face,
    readonly type: "fold" | "hopf" | "transcritical",
    readonly invader: Vector = [],
  ) {
    this.algebra = face.algebra;
    this.axes = face.axes;
    this.isPositive = face.isPositive;
  }

  private matrixAt(at: Vector): Matrix {
    const { face } = this;
    return this.type === "transcritical"
      ? submatrix(face.fieldAt(at).jacobian, this.invader)
      : face.reducedJacobian(at);
  }

  /** The critical pair of a Hopf point. */
  pairAt(at: Vector): Complex | undefined {
    return leastDamped(this.algebra.eigenvalues(this.matrixAt(at)) ?? []);
  }

  scaleAt(at: Vector): number[] {
    return this.face.scaleAt(at);
  }

  linearise(at: Vector): Linearised | undefined {
    const condition = (this.type === "hopf" ? undamped : singular)(this.algebra, this.matrixAt(at));
    if (!condition) return undefined;
    const gradient = this.scaleAt(at).map((size, k) => {
      const shift = DIFFERENCE * size;
      const [above, below] = [shift, -shift].map((by) => this.matrixAt(moved(at, by, unitVector(at.length, k))));
      return condition.weights.reduce((sum, row, i) => sum + dot(row, moved(above[i], -1, below[i])), 0) / (2 * shift);
    });
    const { residual, jacobian } = this.face.linearise(at);
    return { residual: [...residual, condition.residual], jacobian: [...jacobian, gradient] };
  }
}
