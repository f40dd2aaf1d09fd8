import { InputError, type Place } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import type { Precedence } from "./precedence.js";
import type { BinaryOperator, Expression } from "./syntax.js";

export interface Operator {
  kind: "operator";
  operator: BinaryOperator;
  place: Place;
}

/** What stands within one pair of brackets, with every product written out. */
export type Item = Expression | Operator;

type Binary = Extract<Expression, { kind: "binary" }>;

const TERMS_IN_A_RUN = 200;

function join(left: Expression, { operator, place }: Operator | Binary, right: Expression): Binary {
  return { kind: "binary", operator, left, right, place };
}

/** Adds a very long sum in runs, so that the tree stays shallow enough to be walked by recursion. */
function inRuns(root: Expression): Expression {
  const steps: Binary[] = [];
  let first = root;
  for (; first.kind === "binary" && (first.operator === "+" || first.operator === "-"); first = first.left)
    steps.push(first);
  if (steps.length <= TERMS_IN_A_RUN) return root;
  const runs = [{ sum: first, place: first.place }];
  for (const [i, step] of steps.reverse().entries()) {
    const { operator, right, place } = step;
    const run = runs[runs.length - 1];
    if ((i + 1) % TERMS_IN_A_RUN !== 0) run.sum = join(run.sum, step, right);
    else runs.push({ sum: operator === "-" ? { kind: "unary", operator, operand: right, place } : right, place });
  }
  return runs
    .slice(1)
    .reduce<Expression>(
      (total, { sum, place }) => join(total, { kind: "operator", operator: "+", place }, sum),
      runs[0].sum,
    );
}

/** The tree of a well-formed run of operands and operators. */
export function buildTree(items: Item[], precedence: Precedence): Expression {
  const shape = items.map((item) => (item.kind === "operator" ? item.operator : "x")).join(" ");
  // Each subtree knows where its items start, because its operator is the item before.
  const stack: { node: Expression; start: number }[] = [];
  const operatorBefore = ({ start }: { start: number }) => items[start - 1] as Operator;
  let next = 0;
  for (const arity of precedence.plan(shape)) {
    if (arity === 0) {
      while (items[next].kind === "operator") next++;
      stack.push({ node: items[next] as Expression, start: next++ });
      continue;
    }
    const operands = stack.splice(-arity);
    const [first] = operands;
    if (arity === 1) {
      const { place } = operatorBefore(first);
      stack.push({ node: { kind: "unary", operator: "-", operand: first.node, place }, start: first.start - 1 });
      continue;
    }
    // A chain such as 0 < t < 5 holds where each of its links does.
    const links = operands.slice(1).map((right, i) => join(operands[i].node, operatorBefore(right), right.node));
    const node = links.reduce((all, link) => join(all, { ...link, operator: "and" }, link));
    stack.push({ node, start: first.start });
  }
  return inRuns(stack[0].node);
}

function childrenOf(node: Expression): Expression[] {
  switch (node.kind) {
    case "binary":
      return [node.left, node.right];
    case "unary":
      return [node.operand];
    case "call":
      return node.args;
    case "list":
      return node.items;
    case "name":
    case "initial":
      return node.indices;
    default:
      return [];
  }
}

/** Refuses a tree that recursion could not walk. Chained comparisons share operands, so nested ones can explode. */
export function checkSize(root: Expression, tokenCount: number): void {
  const pending = [{ node: root, depth: 1 }];
  let budget = 16 * tokenCount;
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const { node, depth } = entry;
    if (depth > LIMITS.expressionDepth || budget-- < 0) {
      throw new InputError(
        "This expression is too long.",
        "Give its parts names, in definitions of their own.",
        node.place,
      );
    }
    for (const child of childrenOf(node)) pending.push({ node: child, depth: depth + 1 });
  }
}
