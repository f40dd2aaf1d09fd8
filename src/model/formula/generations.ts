import { reachable } from "../../common/components.js";
import type { Algebra } from "../../symbolic/exact/algebra.js";
import { type Fraction, isZero, negated, over, times, UNIT, ZERO } from "../../symbolic/exact/fraction.js";

/** The entries that are not zero, by column. */
export type FormulaRows = readonly ReadonlyMap<number, Fraction>[];

/** An entry of the next-generation matrix, as one term for each compartment that transmits. */
export type Routes = readonly Fraction[];

/** The rows of V⁻¹ in these columns. Compartments outside `kept` must feed none within it. */
function timesSpent(algebra: Algebra, V: FormulaRows, kept: ReadonlySet<number>, columns: readonly number[]) {
  // Columns of the identity ride along under negative keys.
  const rows = new Map([...kept].map((k) => [k, new Map(V[k])]));
  for (const column of columns) rows.get(column)?.set(~column, UNIT);
  for (const [pivot, pivotRow] of rows) {
    for (const [k, row] of rows) {
      const entry = row.get(pivot);
      if (k === pivot || !entry) continue;
      const share = negated(over(entry, pivotRow.get(pivot) ?? ZERO));
      for (const [column, value] of pivotRow) {
        const sum = algebra.add(row.get(column) ?? ZERO, times(share, value));
        if (isZero(sum)) row.delete(column);
        else row.set(column, sum);
      }
    }
  }
  return (k: number, column: number): Fraction => over(rows.get(k)?.get(~column) ?? ZERO, rows.get(k)?.get(k) ?? ZERO);
}

/** F·V⁻¹ among the compartments that new infections enter; its other rows are zero. */
export function nextGenerationMatrix(algebra: Algebra, F: FormulaRows, V: FormulaRows): Routes[][] {
  const entered = [...F.keys()].filter((k) => F[k].size > 0);
  const infectious = F.flatMap((row) => [...row.keys()]);
  const upstream = [...reachable(infectious, (k) => V[k].keys())].sort((a, b) => a - b);
  const timeIn = timesSpent(algebra, V, new Set(upstream), entered);
  return entered.map((row) =>
    entered.map((column) =>
      [...F[row]]
        .sort(([a], [b]) => a - b)
        .map(([k, rate]) => times(rate, timeIn(k, column)))
        .filter((route) => !isZero(route)),
    ),
  );
}
