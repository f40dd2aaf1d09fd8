import type { MathNode, OperatorNode, RelationalNode } from "mathjs";
import { contentHash, readCache, writeCache } from "../common/cache.js";
import { mathjs } from "./mathjs.js";
import type { Token } from "./tokens.js";

/** Raise this when a shape or a plan changes its meaning. */
const PLAN_VERSION = "1";

/**
 * The nodes of a tree in postfix order, each as its number of operands: 0 is the next operand, 1 a negation, 2 an
 * operator, and more a chain of comparisons.
 */
export type Plan = number[];

function operandsOf(node: MathNode): MathNode[] {
  if (node.type === "RelationalNode") return (node as RelationalNode).params;
  return node.type === "OperatorNode" ? (node as OperatorNode).args : [];
}

/** Walks with a stack of its own, since the tree of a long sum is as deep as the sum is long. */
function planWithMathjs(shape: string): Plan {
  const plan: Plan = [];
  const pending = [mathjs().parse(shape)];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const operands = operandsOf(node);
    plan.push(operands.length);
    for (const operand of operands) pending.push(operand);
  }
  return plan.reverse();
}

function skeleton(tokens: Token[]): string {
  const parts = tokens.map((token) => {
    if (token.kind === "group") return `${token.text}${skeleton(token.items)})`;
    return token.kind === "symbol" ? token.text : "x";
  });
  return parts.join(" ");
}

/**
 * Has mathjs parse shapes such as `x * x - x ^ - x`, in which names and numbers cannot spring its traps. The answers for
 * one text are kept in one cache entry, which a changed value still finds, so that a warm run never loads mathjs.
 */
export class Precedence {
  private plans: Map<string, Plan> | undefined;
  private grown = false;
  private readonly entry: string;

  constructor(statements: Token[][]) {
    this.entry = `syntax-${contentHash(PLAN_VERSION, statements.map(skeleton).join("\n"))}.json`;
  }

  plan(shape: string): Plan {
    // With one operator there is nothing to decide.
    if (shape === "x") return [0];
    if (shape === "- x") return [0, 1];
    if (/^x \S+ x$/.test(shape)) return [0, 0, 2];
    this.plans ??= new Map(JSON.parse(readCache(this.entry)?.toString() ?? "[]"));
    let plan = this.plans.get(shape);
    if (!plan) {
      plan = planWithMathjs(shape);
      this.plans.set(shape, plan);
      this.grown = true;
    }
    return plan;
  }

  save(): void {
    if (this.grown && this.plans) writeCache(this.entry, Buffer.from(JSON.stringify([...this.plans])));
  }
}
