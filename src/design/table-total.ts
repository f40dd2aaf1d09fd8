import { cellNumber, looksNumeric, type Row, type TableFormat } from "../language/table.js";
import type { TableColumn } from "./table-columns.js";

const TOTAL_LABEL = /^((grand |sub-?)?(totals?|sums?)|totale?|totaal|summe|somme|suma|gesamt|Σ)\s*:?$/i;
/** A spreadsheet saves the digits that it shows, so its total can differ a little from the sum of the saved cells. */
const ROUNDING = 0.01;

/**
 * What to make of a table's last row, given the sums of the parameter columns above it. A row labelled as a total is
 * one where its numbers are those sums; otherwise it may be a scenario of that name, and stays.
 */
export function judgeLastRow(
  row: Row,
  inputs: readonly TableColumn[],
  sumOf: (input: number) => number,
  format: TableFormat,
): { isTotal: boolean; note?: string } {
  const label = row.cells.find((cell) => TOTAL_LABEL.test(cell));
  if (label === undefined) return { isTotal: false };
  const isTotal = inputs.every(({ position }, i) => {
    if (!looksNumeric(row.cells[position])) return true;
    const sum = sumOf(i);
    return Math.abs(cellNumber(format, row, position) - sum) <= ROUNDING * Math.abs(sum);
  });
  const where = `Row ${row.line} of ${format.file}, "${label}",`;
  const note = isTotal
    ? `${where} adds up the rows above it, and is left out.`
    : `${where} is not the sum of the rows above it, so it is read as a point. Remove it if it is none.`;
  return { isTotal, note };
}
