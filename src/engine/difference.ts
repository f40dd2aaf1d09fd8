import { isFailure } from "../kernel/status.js";
import type { Evaluated } from "./types.js";

/** A column to compare, and the columns of the results that it is made of. */
export interface Compared {
  label: string;
  column: number;
  parts: number[];
}

/** How far one computation of a sample lies from a better one. */
export interface Difference {
  /** The largest relative error, and the measure or compartment that has it. */
  error: number;
  label: string;
  /** For a compartment's path: the relative error of its last value. */
  atEnd?: number;
  /** Rows that failed, although the better computation solved them. */
  lost: number;
}

/** A difference this small beside the numbers that a value is made of is rounding. */
const ROUNDING = { f64: 1e-12, f32: 1e-6 };
/** A value this small has left the range of the precision. */
const UNDERFLOW = { f64: 1e-270, f32: 0 };

export interface Comparison {
  compared: readonly Compared[];
  compartments: readonly string[];
  precision: "f64" | "f32";
}

function measureError(
  rough: Evaluated,
  fine: Evaluated,
  row: number,
  { column, parts }: Compared,
  precision: "f64" | "f32",
): number {
  const [value, truth] = [rough.columns[column][row], fine.columns[column][row]];
  if (isFailure(rough.causes[column][row]) || isFailure(fine.causes[column][row])) return 0;
  // A time that comes in one and never in the other.
  if (Number.isNaN(value) || Number.isNaN(truth)) return Number.isNaN(value) === Number.isNaN(truth) ? 0 : 1;
  const size = parts.reduce((largest, part) => Math.max(largest, Math.abs(fine.columns[part][row]) || 0), 0);
  const gap = Math.abs(value - truth);
  return gap <= ROUNDING[precision] * size + UNDERFLOW[precision] ? 0 : gap / Math.abs(truth || value);
}

/** Of a compartment's path, relative to its largest value. */
function pathError(rough: Float64Array, fine: Float64Array, first: number, stride: number): number {
  let [gap, size] = [0, 0];
  for (let at = first; at < fine.length; at += stride) {
    gap = Math.max(gap, Math.abs(rough[at] - fine[at]) || 0);
    size = Math.max(size, Math.abs(fine[at]) || 0);
  }
  return size > 0 ? gap / size : 0;
}

function isLost(rough: Evaluated, fine: Evaluated, row: number, compared: readonly Compared[]): boolean {
  const onlyRoughFails = (ours: Uint8Array, theirs: Uint8Array): boolean =>
    isFailure(ours[row]) && !isFailure(theirs[row]);
  return (
    onlyRoughFails(rough.status, fine.status) ||
    compared.some(({ column }) => onlyRoughFails(rough.causes[column], fine.causes[column]))
  );
}

export function differenceOf(
  rough: Evaluated,
  fine: Evaluated,
  { compared, compartments, precision }: Comparison,
): Difference {
  const worst: Difference = { error: 0, label: "", lost: 0 };
  const note = (error: number, label: string, atEnd?: number): void => {
    if (error > worst.error) Object.assign(worst, { error, label, atEnd });
  };
  const rows = fine.status.length;
  for (let row = 0; row < rows; row++) {
    if (isLost(rough, fine, row, compared)) worst.lost++;
    for (const each of compared) note(measureError(rough, fine, row, each, precision), each.label);
    if (!rough.paths || !fine.paths || isFailure(rough.status[row])) continue;
    const length = fine.paths.length / rows;
    const [ours, theirs] = [rough.paths, fine.paths].map((paths) => paths.subarray(row * length, (row + 1) * length));
    for (const [k, name] of compartments.entries()) {
      const last = length - compartments.length + k;
      note(pathError(ours, theirs, k, compartments.length), name, Math.abs(ours[last] / theirs[last] - 1));
    }
  }
  return worst;
}
