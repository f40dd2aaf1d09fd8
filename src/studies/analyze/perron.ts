import { strongComponents } from "../../common/components.js";
import { transposed } from "../../model/shift.js";

export type Solve = (rows: number[][], b: number[]) => number[] | undefined;

/** Vectors with F x = R0 V x and w F = R0 w V, scaled so that w V x = 1. */
export interface PerronPair {
  left: number[];
  right: number[];
}

/** Groups whose own R0 is this close to the whole's share it. */
const TIE = 1e-9;
/** Inverse iteration this close to R0 gains ten digits a round. */
const OFFSET = 1e-11;
const MOST_ROUNDS = 12;

const multiply = (rows: number[][], x: number[]): number[] =>
  rows.map((row) => row.reduce((sum, entry, k) => sum + entry * x[k], 0));

/** The rows that lead, through entries that are not zero, to this one. */
function rowsFedBy(start: number, matrix: number[][]): Set<number> {
  const fed = new Set([start]);
  for (const source of fed) for (const [k, row] of matrix.entries()) if (row[source] !== 0) fed.add(k);
  return fed;
}

/** `leader` is a row of the leading group. Entries may span any range, so each is judged against itself. */
function nullVector(nearlySingular: number[][], V: number[][], leader: number, solve: Solve): number[] | undefined {
  // What is left of another group's vector would show as an effect of its parameters.
  const fed = rowsFedBy(leader, nearlySingular);
  let vector = V.map(() => 1);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = solve(nearlySingular, round === 0 ? vector : multiply(V, vector))?.map((entry, k) =>
      fed.has(k) ? entry : 0,
    );
    if (!next?.every(Number.isFinite)) return undefined;
    const largest = next.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
    const before = vector;
    vector = next.map((entry) => entry / largest);
    if (round > 1 && vector.every((entry, k) => Math.abs(entry - before[k]) <= 1e-13 * Math.abs(entry))) break;
  }
  return vector;
}

/** The eigenvectors of R0: one pair, or one for each of several groups that reach it on their own. */
export function perronPairs(F: number[][], V: number[][], R0: number, solve: Solve): PerronPair[] | undefined {
  const shifted = (radius: number, members: number[]): number[][] =>
    members.map((i) => members.map((j) => radius * V[i][j] - F[i][j]));
  const groups = strongComponents(F.map((row, i) => [...row.keys()].filter((j) => row[j] !== 0 || V[i][j] !== 0)));
  // r V - F has a positive inverse exactly where r is above the group's own R0.
  const leading = groups.filter((members) => {
    const response = solve(
      shifted(R0 * (1 - TIE), members),
      members.map(() => 1),
    );
    return !response?.every((entry) => entry > 0);
  });
  const pairs = leading.map((group) => {
    const rivals = new Set(leading.filter((other) => other !== group).flat());
    const members = [...F.keys()].filter((k) => !rivals.has(k));
    const [near, within] = [shifted(R0 * (1 + OFFSET), members), members.map((i) => members.map((j) => V[i][j]))];
    const leader = members.indexOf(group[0]);
    const right = nullVector(near, within, leader, solve);
    const left = nullVector(transposed(near), transposed(within), leader, solve);
    if (!right || !left) return undefined;
    const scale = multiply(within, right).reduce((sum, entry, k) => sum + entry * left[k], 0);
    const spread = (vector: number[]): number[] => F.map((_, k) => vector[members.indexOf(k)] ?? 0);
    return { left: spread(left.map((entry) => entry / scale)), right: spread(right) };
  });
  return pairs.length > 0 && pairs.every((pair) => pair !== undefined) ? pairs : undefined;
}
