/** A difference this much smaller than its parts is rounding. */
const CANCELLED = 1e-11;

/** The last entry is the right side. `filled` lists those that are not 0. */
interface Row {
  entries: Float64Array;
  filled: number[];
}

function sparse(entries: Float64Array): Row {
  const filled: number[] = [];
  for (let k = 0; k < entries.length; k++) if (entries[k] !== 0) filled.push(k);
  return { entries, filled };
}

/**
 * Linear equations in reduced row echelon form, for systems that may be singular. An entry counts as zero where it
 * cancelled, never because it is small, so rates of any size keep their rank.
 */
export class Echelon {
  /** By the unknown that each gives. */
  private readonly rows = new Map<number, Row>();

  constructor(private readonly unknowns: number) {}

  get rank(): number {
    return this.rows.size;
  }

  private reduced(coefficients: ArrayLike<number>, rightSide: number): Float64Array {
    const row = new Float64Array(this.unknowns + 1);
    row.set(coefficients);
    row[this.unknowns] = rightSide;
    const sizes = new Float64Array(row.length);
    for (const [pivot, { entries, filled }] of this.rows) {
      const factor = row[pivot];
      if (factor === 0) continue;
      for (const k of filled) {
        row[k] -= factor * entries[k];
        sizes[k] += Math.abs(factor * entries[k]);
      }
    }
    for (let k = 0; k < row.length; k++) if (!(Math.abs(row[k]) > CANCELLED * sizes[k])) row[k] = 0;
    return row;
  }

  /** Adds an equation, unless it follows from the others. It gives `preferred` or else its largest unknown. */
  add(coefficients: ArrayLike<number>, rightSide = 0, preferred?: (row: Float64Array) => number): void {
    const row = this.reduced(coefficients, rightSide);
    let pivot = 0;
    for (let k = 1; k < this.unknowns; k++) if (Math.abs(row[k]) > Math.abs(row[pivot])) pivot = k;
    if (this.unknowns === 0 || row[pivot] === 0) return;
    pivot = preferred?.(row) ?? pivot;
    const added = sparse(row.map((value) => value / row[pivot]));
    for (const [own, { entries }] of this.rows) {
      const factor = entries[pivot];
      if (factor === 0) continue;
      for (const k of added.filled) {
        const rest = entries[k] - factor * added.entries[k];
        entries[k] = Math.abs(rest) > CANCELLED * Math.abs(entries[k]) ? rest : 0;
      }
      this.rows.set(own, sparse(entries));
    }
    this.rows.set(pivot, added);
  }

  /** The left sides, in the order of the unknowns that they give. */
  equations(): number[][] {
    return [...this.rows].sort(([a], [b]) => a - b).map(([, row]) => [...row.entries.subarray(0, this.unknowns)]);
  }

  /** The solution whose free unknowns are 0. */
  solution(): number[] {
    return Array.from({ length: this.unknowns }, (_, k) => this.rows.get(k)?.entries[this.unknowns] ?? 0);
  }

  /** A basis of the solutions where every right side is 0. */
  nullSpace(): number[][] {
    const all = Array.from({ length: this.unknowns }, (_, k) => k);
    return all
      .filter((free) => !this.rows.has(free))
      .map((free) => all.map((k) => (k === free ? 1 : 0 - (this.rows.get(k)?.entries[free] ?? 0))));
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
