import { countText } from "../common/count-text.js";
import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import type { Call, Expression } from "../language/syntax.js";
import type { Node } from "../symbolic/node.js";
import { type Binding, childrenOf, type Indices } from "./indices.js";
import type { Meanings } from "./translate.js";

type Translate = (expression: Expression, binding: Binding) => Node;

interface Factor {
  expression: Expression;
  divides: boolean;
}

function factorsOf(expression: Expression, divides = false): Factor[] {
  if (expression.kind !== "binary" || (expression.operator !== "*" && expression.operator !== "/")) {
    return [{ expression, divides }];
  }
  return [
    ...factorsOf(expression.left, divides),
    ...factorsOf(expression.right, divides !== (expression.operator === "/")),
  ];
}

/** True for `C[a,a]`: under a sum over the line's own index, one of the two was meant to be another. */
function repeatsIndex(expression: Expression, name: string, indices: Indices): boolean {
  const children = childrenOf(expression);
  if (expression.kind === "name" && children.filter((child) => indices.bare(child) === name).length > 1) return true;
  return children.some((child) => repeatsIndex(child, name, indices));
}

function summedIndices({ args, place }: Call, binding: Binding, { indices }: Meanings): string[] {
  if (args.length < 2) throw new InputError("sum() needs an index and a term.", "Write sum(a, I[a]).", place);
  return args.slice(0, -1).map((arg) => {
    const name = indices.bare(arg);
    if (!name) {
      throw new InputError(
        "sum() runs over an index, and this is none.",
        "Declare one with: index a in 1..4",
        arg.place,
      );
    }
    if (binding.has(name) && repeatsIndex(args[args.length - 1], name, indices)) {
      throw new InputError(
        `The index "${name}" is already in use on this line.`,
        `Sum over another one, declared as in: index ${name}, ${name}2 in …`,
        arg.place,
      );
    }
    return name;
  });
}

/** The terms that an expression's sums stand for. */
function termsIn(expression: Expression, indices: Indices): number {
  const children = childrenOf(expression);
  const within = children.reduce((count, child) => count + termsIn(child, indices), 0);
  if (expression.kind !== "call" || expression.name !== "sum") return within;
  const summed = children.slice(0, -1).flatMap((child) => indices.bare(child) ?? []);
  return summed.reduce((count, name) => count * indices.sizeOf(name), Math.max(1, within));
}

const counted = new WeakSet<Call>();
const termsWritten = new WeakMap<Meanings["graph"], number>();

/** Counts a sum for all strata of its line when it is first met, so that too many are refused before they take minutes. */
function countTerms(call: Call, binding: Binding, { graph, indices }: Meanings): void {
  if (counted.has(call)) return;
  counted.add(call);
  const own = [...binding.keys()].reduce((count, name) => count * indices.sizeOf(name), termsIn(call, indices));
  termsWritten.set(graph, (termsWritten.get(graph) ?? 0) + own);
  if ((termsWritten.get(graph) as number) <= LIMITS.summedTerms) return;
  throw new InputError(
    `With this one, the sums have more than ${countText(LIMITS.summedTerms)} terms.`,
    "Use fewer strata, or give an inner sum a name of its own.",
    call.place,
  );
}

/**
 * Writes a sum as `outside * dot(weights, values)`. The values depend on the summed indices alone, so all strata
 * share them, and a contact matrix becomes a matrix-vector product.
 */
export function translateSum(call: Call, binding: Binding, meanings: Meanings, translate: Translate): Node {
  const { graph, indices } = meanings;
  const summed = summedIndices(call, binding, meanings);
  countTerms(call, binding, meanings);
  const outside: Factor[] = [];
  const weights: Factor[] = [];
  const values: Factor[] = [];
  for (const factor of factorsOf(call.args[call.args.length - 1])) {
    const free = indices.freeIn(factor.expression);
    const inner = free.filter((name) => summed.includes(name));
    (inner.length === 0 ? outside : inner.length === free.length ? values : weights).push(factor);
  }
  const product = (factors: Factor[], bound: Binding, start: Node): Node =>
    factors.reduce(
      (total, { expression, divides }) => graph.binary(divides ? "div" : "mul", total, translate(expression, bound)),
      start,
    );
  const strata = [...indices.bindings(summed, binding)];
  const total = graph.dot(
    strata.map((bound) => product(weights, bound, graph.one)),
    strata.map((bound) => product(values, bound, graph.one)),
  );
  return product(outside, binding, total);
}
