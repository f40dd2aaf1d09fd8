import type { Node } from "../symbolic/node.js";

/** The columns that hold an entry, rising, for each row of a square matrix. */
export type Pattern = readonly (readonly number[])[];

type Rows = readonly ReadonlyMap<number, Node>[];

export function patternOf(rows: Rows): Pattern {
  return rows.map((row) => [...row.keys()].sort((a, b) => a - b));
}

/** The same with the diagonal, and with every entry that elimination without pivoting fills in. */
export function factorPatternOf(rows: Rows): Pattern {
  const pattern: number[][] = [];
  const uppers: number[][] = [];
  rows.forEach((row, i) => {
    const isHeld = new Uint8Array(rows.length);
    for (const column of [i, ...row.keys()]) isHeld[column] = 1;
    for (let k = 0; k < i; k++) if (isHeld[k]) for (const column of uppers[k]) isHeld[column] = 1;
    pattern.push([...isHeld.keys()].filter((column) => isHeld[column]));
    uppers.push(pattern[i].filter((column) => column > i));
  });
  return pattern;
}

export function entryCount(pattern: Pattern): number {
  return pattern.reduce((total, columns) => total + columns.length, 0);
}

/** The entries in the order of a pattern, with `zero` where it has more of them. */
export function packed(rows: Rows, pattern: Pattern, zero: Node): Node[] {
  return pattern.flatMap((columns, i) => columns.map((column) => rows[i].get(column) ?? zero));
}

/** As assembly/steady/pattern.ts reads it: where each row starts, where its diagonal is, then the columns. */
export function encodePattern(pattern: Pattern): Int32Array {
  const starts = [0];
  for (const columns of pattern) starts.push(starts[starts.length - 1] + columns.length);
  const diagonals = pattern.map((columns, i) => starts[i] + columns.indexOf(i));
  return Int32Array.from(starts.concat(diagonals, pattern.flat()));
}

/** True where a path of entries, of any of the matrices, leads from each of these rows to each other one. */
export function areConnected(members: readonly number[], ...patterns: Pattern[]): boolean {
  const forward = patterns[0].map((_, i) => patterns.flatMap((pattern) => pattern[i]));
  const backward = forward.map((): number[] => []);
  for (const [i, columns] of forward.entries()) for (const column of columns) backward[column].push(i);
  return [forward, backward].every((links) => {
    const reached = new Set(members.slice(0, 1));
    for (const row of reached) for (const next of links[row]) reached.add(next);
    return members.every((member) => reached.has(member));
  });
}
