/** A difference this much smaller than its parts is rounding. */
const CANCELLED = 1e-11;

/**
 * Linear equations in reduced row echelon form, for systems that may be singular. An entry counts as zero where it
 * cancelled, never because it is small, so rates of any size keep their rank.
 */
export class Echelon {
  /** By the unknown that each gives. The last entry is the right side. */
  private readonly rows = new Map<number, Float64Array>();

  constructor(private readonly unknowns: number) {}

  get rank(): number {
    return this.rows.size;
  }

  private reduced(coefficients: ArrayLike<number>, rightSide: number): Float64Array {
    const row = new Float64Array(this.unknowns + 1);
    row.set(coefficients);
    row[this.unknowns] = rightSide;
    const sizes = row.map(Math.abs);
    for (const [pivot, known] of this.rows) {
      const factor = row[pivot];
      for (let k = 0; factor !== 0 && k < row.length; k++) {
        row[k] -= factor * known[k];
        sizes[k] += Math.abs(factor * known[k]);
      }
    }
    return row.map((value, k) => (Math.abs(value) > CANCELLED * sizes[k] ? value : 0));
  }

  /** Adds an equation, unless it follows from the others. It gives `preferred` or else its largest unknown. */
  add(coefficients: ArrayLike<number>, rightSide = 0, preferred?: (row: Float64Array) => number): void {
    const row = this.reduced(coefficients, rightSide);
    let pivot = 0;
    for (let k = 1; k < this.unknowns; k++) if (Math.abs(row[k]) > Math.abs(row[pivot])) pivot = k;
    if (this.unknowns === 0 || row[pivot] === 0) return;
    pivot = preferred?.(row) ?? pivot;
    const scaled = row.map((value) => value / row[pivot]);
    const filled = [...scaled.keys()].filter((k) => scaled[k] !== 0);
    for (const known of this.rows.values()) {
      const factor = known[pivot];
      if (factor === 0) continue;
      for (const k of filled) {
        const rest = known[k] - factor * scaled[k];
        known[k] = Math.abs(rest) > CANCELLED * Math.abs(known[k]) ? rest : 0;
      }
    }
    this.rows.set(pivot, scaled);
  }

  /** The left sides, in the order of the unknowns that they give. */
  equations(): number[][] {
    return [...this.rows].sort(([a], [b]) => a - b).map(([, row]) => [...row.subarray(0, this.unknowns)]);
  }

  /** The solution whose free unknowns are 0. */
  solution(): number[] {
    return Array.from({ length: this.unknowns }, (_, k) => this.rows.get(k)?.[this.unknowns] ?? 0);
  }

  /** A basis of the solutions where every right side is 0. */
  nullSpace(): number[][] {
    const all = Array.from({ length: this.unknowns }, (_, k) => k);
    return all
      .filter((free) => !this.rows.has(free))
      .map((free) => all.map((k) => (k === free ? 1 : 0 - (this.rows.get(k)?.[free] ?? 0))));
  }
}

export function echelonOf(
  rows: readonly ArrayLike<number>[],
  unknowns: number,
  right: readonly number[] = [],
): Echelon {
  const echelon = new Echelon(unknowns);
  for (const [k, row] of rows.entries()) echelon.add(row, right[k]);
  return echelon;
}
