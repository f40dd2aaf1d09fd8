import { countText } from "../common/count-text.js";
import { InputError } from "../common/errors.js";
import type { Expression, Reference } from "../language/syntax.js";

export interface IndexRange {
  from: number;
  to: number;
}

/** The value of each index that is bound at some place. */
export type Binding = ReadonlyMap<string, number>;

export const UNBOUND: Binding = new Map();

export function entryName(name: string, subscripts: readonly number[]): string {
  return subscripts.length === 0 ? name : `${name}[${subscripts.join(",")}]`;
}

export function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "name":
    case "initial":
      return expression.indices;
    case "call":
      return expression.args;
    case "list":
      return expression.items;
    case "unary":
      return [expression.operand];
    case "binary":
      return [expression.left, expression.right];
    default:
      return [];
  }
}

export function unboundIndex({ name, place }: Pick<Reference, "name" | "place">): InputError {
  return new InputError(
    `The index "${name}" has no value here.`,
    `Put it in the subscripts on the left of the line, or add over it with sum(${name}, …).`,
    place,
  );
}

/** The indices that a model declares. */
export class Indices {
  readonly ranges = new Map<string, IndexRange>();
  private readonly knownFree = new WeakMap<Expression, readonly string[]>();

  /** The index, where the expression is nothing but one. */
  bare(expression: Expression): string | undefined {
    const isPlain = expression.kind === "name" && expression.indices.length === 0;
    return isPlain && this.ranges.has(expression.name) ? expression.name : undefined;
  }

  /** The indices in an expression that no sum within it runs over. */
  freeIn(expression: Expression): readonly string[] {
    let free = this.knownFree.get(expression);
    if (!free) {
      const own = this.bare(expression);
      const isSum = expression.kind === "call" && expression.name === "sum";
      const summed = isSum ? expression.args.slice(0, -1).map((arg) => this.bare(arg)) : [];
      free = own ? [own] : this.freeInAll(childrenOf(expression)).filter((name) => !summed.includes(name));
      this.knownFree.set(expression, free);
    }
    return free;
  }

  freeInAll(expressions: readonly Expression[]): string[] {
    return [...new Set(expressions.flatMap((expression) => this.freeIn(expression)))];
  }

  sizeOf(name: string): number {
    const { from, to } = this.ranges.get(name) as IndexRange;
    return to - from + 1;
  }

  /** Every combination of values of these indices, the last running fastest. */
  *bindings(names: readonly string[], outer: Binding = UNBOUND): Generator<Binding> {
    if (names.length === 0) {
      yield outer;
      return;
    }
    const { from, to } = this.ranges.get(names[0]) as IndexRange;
    for (let value = from; value <= to; value++)
      yield* this.bindings(names.slice(1), new Map(outer).set(names[0], value));
  }

  /** Refuses a line that stands for too many, before any is written out. */
  limit(names: readonly string[], most: number, what: string, { place }: Pick<Reference, "place">): void {
    const count = names.reduce((product, name) => product * this.sizeOf(name), 1);
    if (count > most) {
      const [found, allowed] = [count, most].map(countText);
      throw new InputError(`This stands for ${found} ${what}; the limit is ${allowed}.`, "Use fewer strata.", place);
    }
  }
}
