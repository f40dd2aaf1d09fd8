import { InputError } from "../common/errors.js";
import { didYouMean } from "../common/suggest.js";
import type { Expression, Reference, Statement } from "../language/syntax.js";
import { Graph } from "../symbolic/graph.js";
import { isConstant, type Node } from "../symbolic/node.js";
import { type Binding, Indices, UNBOUND, unboundIndex } from "./indices.js";
import { type Line, linesOf } from "./statements.js";
import { type Meanings, translate } from "./translate.js";

/** Reads index ranges and subscripts. There, a name stands for the plain number that the file gives it. */
export class Subscripts implements Meanings {
  readonly graph = new Graph();
  readonly indices = new Indices();
  /** The names read so far. */
  readonly values = new Map<string, Node>();
  private readonly open = new Set<string>();
  private readonly definitions: Map<string, Line<"definition">>;

  constructor(statements: readonly Statement[]) {
    this.definitions = new Map(linesOf(statements, "definition").map((line) => [line.target.name, line]));
    for (const line of linesOf(statements, "index")) this.declare(line);
  }

  name(reference: Reference): Node {
    const { name } = reference;
    const line = this.definitions.get(name);
    if (!line || line.target.indices.length + reference.indices.length > 0 || this.open.has(name)) {
      return this.initial(reference);
    }
    this.open.add(name);
    const node = this.values.get(name) ?? translate(line.value, UNBOUND, this);
    this.open.delete(name);
    this.values.set(name, node);
    return node;
  }

  initial({ name, place }: Reference): never {
    if (this.indices.ranges.has(name)) throw unboundIndex({ name, place });
    if (name === "t") {
      const mend = "Pick the entry with a sum, as in sum(k, b[k]*(T[k] <= t < T[k] + 7)), or read it with steps().";
      throw new InputError("A subscript cannot change with time.", mend, place);
    }
    const mend = didYouMean(name, this.indices.ranges.keys()) ?? `Declare it with: index ${name} in 1..4`;
    throw new InputError(`"${name}" is neither an index nor a fixed whole number.`, mend, place);
  }

  special(): undefined {
    return undefined;
  }

  callable(): string[] {
    return [];
  }

  readonly isFixed = (subscript: Expression): boolean => this.indices.freeIn(subscript).length === 0;

  private wholeNumber(expression: Expression, binding: Binding): number {
    const direct = this.indices.bare(expression);
    const bound = direct === undefined ? undefined : binding.get(direct);
    if (bound !== undefined) return bound;
    const node = translate(expression, binding, this);
    if (isConstant(node) && Number.isSafeInteger(node.value)) return node.value;
    const problem = `A whole number is needed here, not ${node.value}.`;
    throw new InputError(problem, "Round it with floor(…).", expression.place);
  }

  of({ indices }: Reference, binding: Binding): number[] {
    return indices.map((subscript) => this.wholeNumber(subscript, binding));
  }

  private declare(line: Line<"index">): void {
    const [from, to] = [line.from, line.to].map((end) => this.wholeNumber(end, UNBOUND));
    if (from > to) throw new InputError(`The range ${from}..${to} is empty.`, `Write ${to}..${from}.`, line.from.place);
    for (const { name, place } of line.names) {
      if (this.indices.ranges.has(name)) {
        throw new InputError(`The index "${name}" is declared twice.`, "Remove or rename one.", place);
      }
      this.indices.ranges.set(name, { from, to });
    }
  }

  refuseIndexName({ name, place }: Reference): void {
    if (!this.indices.ranges.has(name)) return;
    throw new InputError(`"${name}" is already an index.`, "Rename one of them.", place);
  }

  /** A fixed subscript far from every index's range is a slip, not a stratum. */
  refuseStray(target: Reference, slack: number): void {
    const ranges = [...this.indices.ranges.values()];
    if (ranges.length === 0) return;
    for (const subscript of target.indices.filter(this.isFixed)) {
      const value = this.wholeNumber(subscript, UNBOUND);
      if (ranges.some(({ from, to }) => value >= Math.min(1, from - slack) && value <= to + slack)) continue;
      const declared = [...new Set(ranges.map(({ from, to }) => `${from}..${to}`))].join(", ");
      throw new InputError(
        `The subscript ${value} of "${target.name}" is out of range: the indices run over ${declared}.`,
        "Correct it, or widen the index.",
        subscript.place,
      );
    }
  }
}
