import { InputError } from "../common/errors.js";
import type { Assignment, Expression, Reference } from "../language/syntax.js";
import { type Binding, entryName } from "./indices.js";

/** One entry of a name, with the line that gives it and the values of that line's indices. */
export interface Entry<Line extends Assignment = Assignment> {
  name: string;
  array: string;
  subscripts: readonly number[];
  line: Line;
  binding: Binding;
  /** True where a more general line gives this entry too. */
  overrides?: boolean;
}

/** The entries that one kind of line gives. A line with more fixed subscripts overrides a more general one. */
export class Entries<Line extends Assignment = Assignment> {
  readonly byName = new Map<string, Entry<Line>>();
  readonly byArray = new Map<string, Entry<Line>[]>();

  constructor(
    private readonly what: string,
    private readonly isFixed: (subscript: Expression) => boolean,
  ) {}

  /** The subscripts that are not free to run: numbers, and the second `a` of `C[a,a]`. */
  private fixedCount({ indices }: Reference): number {
    const running = indices.filter((subscript) => !this.isFixed(subscript));
    return indices.length - new Set(running.map((part) => (part.kind === "name" ? part.name : part))).size;
  }

  add(line: Line, subscripts: readonly number[], binding: Binding): void {
    const { name: array, place } = line.target;
    const name = entryName(array, subscripts);
    const rival = this.byName.get(name);
    if (!rival) {
      const entry = { name, array, subscripts, line, binding };
      const siblings = this.byArray.get(array) ?? [];
      if (siblings.length > 0) checkRank(line.target, siblings[0].subscripts.length);
      siblings.push(entry);
      this.byArray.set(array, siblings);
      this.byName.set(name, entry);
      return;
    }
    const precedence = this.fixedCount(line.target) - this.fixedCount(rival.line.target);
    if (precedence > 0) Object.assign(rival, { line, binding });
    rival.overrides = true;
    if (precedence !== 0) return;
    throw new InputError(
      `"${name}" already has ${this.what}, on line ${rival.line.target.place.line}.`,
      subscripts.length > 1 && this.fixedCount(line.target) % subscripts.length > 0
        ? `Remove one of the two, or settle it with a line for ${name} above them.`
        : "Remove one of the two, or rename it.",
      place,
    );
  }
}

export function checkRank({ name, indices, place }: Reference, rank: number): void {
  if (indices.length === rank) return;
  if (rank === 0) throw new InputError(`"${name}" has no strata.`, `Write ${name} without subscripts.`, place);
  const example = entryName(name, new Array(rank).fill(1));
  throw new InputError(
    `"${name}" takes ${rank} ${rank === 1 ? "subscript" : "subscripts"}, not ${indices.length}.`,
    `Name one entry, such as ${example}, or add over an index, such as sum(a, ${example.replace("[1", "[a")}).`,
    place,
  );
}

export function compareSubscripts(a: readonly number[], b: readonly number[]): number {
  const differing = a.findIndex((value, k) => value !== b[k]);
  return differing < 0 ? 0 : a[differing] - b[differing];
}

export function outOfRange(
  reference: Reference,
  subscripts: readonly number[],
  known: readonly (readonly number[])[],
): InputError {
  const sorted = [...known].sort(compareSubscripts);
  const [first, last] = [sorted[0], sorted[sorted.length - 1]].map((end) => entryName(reference.name, end));
  return new InputError(
    `${entryName(reference.name, subscripts)} is out of range: "${reference.name}" runs from ${first} to ${last}.`,
    "Use a subscript in that range. At the edge, give the entry a line of its own, guard the term with if(a > 1, …, 0), " +
      "or use two indices: a line over the whole range makes the entries, and one over a shorter range links them.",
    reference.place,
  );
}
