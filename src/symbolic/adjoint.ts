import { partial } from "./derivative.js";
import { evaluating, type Point } from "./evaluate.js";
import type { Graph } from "./graph.js";
import type { Node } from "./node.js";
import { CANCELLED } from "./rounding.js";
import { ordered } from "./walk.js";

/** A weighted sum of expressions. */
export type Weighted = readonly (readonly [Node, number])[];

export interface Slopes {
  /** The derivative of the sum with respect to a state, a parameter or any other node. */
  of(node: Node): number;
  /** Expressions that are at a value where the sum has a corner or a jump. */
  kinks: Node[];
}

const DISCRETE: readonly string[] = ["lt", "le", "eq", "floor", "lookup", "select"];

/** Exact derivatives with respect to everything at once, in reverse mode, at one point. */
export class Adjoint {
  private readonly numberOf: (node: Node) => number;

  constructor(
    private readonly graph: Graph,
    private readonly point: Point,
  ) {
    this.numberOf = evaluating(graph, point);
  }

  private kinkOf({ op, args }: Node): Node | undefined {
    const isComparing = ["min", "max", "lt", "le", "eq"].includes(op);
    if (!isComparing && op !== "abs" && op !== "floor") return undefined;
    const [a, b] = args.map(this.numberOf);
    const edge = isComparing ? b : op === "abs" ? 0 : Math.round(a);
    if (Math.abs(a - edge) > CANCELLED * Math.abs(a)) return undefined;
    if (!isComparing) return args[0];
    return args.every((arg) => DISCRETE.includes(arg.op)) ? undefined : this.graph.sub(args[0], args[1]);
  }

  /** The arguments that take part at this point. */
  private activeArguments(node: Node): number[] {
    if (node.op === "parameter") return Number.isNaN(this.point.inputs[node.value]) ? [0] : [];
    if (node.op === "select") return [0, this.numberOf(node.args[0]) ? 1 : 2];
    return [...node.args.keys()];
  }

  slopes(sum: Weighted): Slopes {
    const totals = new Map<Node, { slope: number; size: number }>();
    const add = (node: Node, slope: number): void => {
      const total = totals.get(node) ?? { slope: 0, size: 0 };
      totals.set(node, { slope: total.slope + slope, size: total.size + Math.abs(slope) });
    };
    const of = (node: Node): number => {
      const { slope, size } = totals.get(node) ?? { slope: 0, size: 0 };
      return Math.abs(slope) < CANCELLED * size ? 0 : slope;
    };
    const weighted = sum.filter(([, weight]) => weight !== 0);
    for (const [node, weight] of weighted) add(node, weight);
    // A condition has no slope, yet the sum jumps with it.
    const deciding = new Set<Node>();
    const kinks: Node[] = [];
    for (const node of ordered(weighted.map(([root]) => root)).reverse()) {
      const slope = of(node);
      if (slope === 0 && !deciding.has(node)) continue;
      const kink = this.kinkOf(node);
      if (kink) kinks.push(kink);
      for (const k of this.activeArguments(node)) {
        const arg = node.args[k];
        if (slope === 0 || (DISCRETE.includes(node.op) && (node.op !== "select" || k === 0))) deciding.add(arg);
        else if (arg.op !== "constant") add(arg, slope * this.numberOf(partial(this.graph, node, k)));
      }
    }
    return { of, kinks };
  }
}
