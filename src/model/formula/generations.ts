import { reachable } from "../../common/components.js";
import type { Algebra } from "../../symbolic/exact/algebra.js";
import { type Fraction, isZero, negated, over, times, UNIT, ZERO } from "../../symbolic/exact/fraction.js";

/** The entries that are not zero, by position. */
type Vector = ReadonlyMap<number, Fraction>;
export type FormulaRows = readonly Vector[];

/** An entry of the next-generation matrix, as terms that add up to it. */
export type Routes = readonly Fraction[];

/** Solves A x = b for several b, in the unknowns that the `wanted` ones depend on. A's pivots need no search. */
function solveEach(algebra: Algebra, A: FormulaRows, sides: FormulaRows, wanted: readonly number[]) {
  const needed = [...reachable(wanted, (k) => A[k].keys())];
  // With the equations that have the fewest unknowns first, a chain is solved from its start.
  const rows = new Map(needed.sort((a, b) => a - b).map((k) => [k, new Map(A[k])]));
  const unknownsIn = (k: number): number => [...(rows.get(k)?.keys() ?? [])].filter((key) => key >= 0).length;
  // The right sides ride along under negative keys.
  for (const [side, entries] of sides.entries()) for (const [k, entry] of entries) rows.get(k)?.set(~side, entry);
  while (needed.length > 0) {
    const pivot = needed.sort((a, b) => unknownsIn(a) - unknownsIn(b)).shift() as number;
    const pivotRow = rows.get(pivot) as Vector;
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
  return (side: number, k: number): Fraction => over(rows.get(k)?.get(~side) ?? ZERO, rows.get(k)?.get(k) ?? ZERO);
}

/** F·V⁻¹ is zero in all other rows. */
const enteredBy = (F: FormulaRows): number[] => [...F.keys()].filter((k) => F[k].size > 0);

/** F·V⁻¹, with a term for each compartment that transmits: its rate times the time spent in it. */
export function byRoutes(algebra: Algebra, F: FormulaRows, V: FormulaRows): Routes[][] {
  const entered = enteredBy(F);
  const arrivals = entered.map((k) => new Map([[k, UNIT]]));
  const timeIn = solveEach(
    algebra,
    V,
    arrivals,
    F.flatMap((row) => [...row.keys()]),
  );
  return entered.map((row) =>
    entered.map((_, arrival) =>
      [...F[row]]
        .sort(([a], [b]) => a - b)
        .map(([k, rate]) => times(rate, timeIn(arrival, k)))
        .filter((route) => !isZero(route)),
    ),
  );
}

/** The same, worked back from the last stage. A long chain whose stages are alike cancels at each step. */
export function backwards(algebra: Algebra, F: FormulaRows, V: FormulaRows): Routes[][] {
  const entered = enteredBy(F);
  const columns = V.map(() => new Map<number, Fraction>());
  for (const [k, row] of V.entries()) for (const [column, entry] of row) columns[column].set(k, entry);
  const caused = solveEach(
    algebra,
    columns,
    entered.map((k) => F[k]),
    entered,
  );
  return entered.map((_, row) => entered.map((k) => [caused(row, k)].filter((entry) => !isZero(entry))));
}
