import type { Graph } from "../symbolic/graph.js";
import type { Node } from "../symbolic/node.js";
import { folding, leavesOf, substituting, zeroing } from "../symbolic/walk.js";
import { addedTerms } from "./products.js";

/**
 * Conditions such as `I > 0`, which fail at the disease-free point and hold right beside it. A derivative taken at that
 * point would miss whatever they guard.
 */
export class Guards {
  /** The guards under a node, each with a condition that holds at 0 as the guard does above it. */
  private readonly under: (root: Node) => ReadonlyMap<Node, Node> | null;

  constructor(
    private readonly graph: Graph,
    private readonly infected: ReadonlySet<number>,
  ) {
    this.under = folding<ReadonlyMap<Node, Node> | null>((node, args) => {
      const limit = this.fromAbove(node);
      if (limit) return new Map([[node, limit]]);
      const found = args.filter((guards) => guards !== null);
      return found.length > 1 ? new Map(found.flatMap((guards) => [...guards])) : (found[0] ?? null);
    });
  }

  private fromAbove({ op, args: [a, b] }: Node): Node | undefined {
    const { graph, infected } = this;
    const isZeroBeside = (zero: Node, count: Node): boolean =>
      zero === graph.zero &&
      addedTerms(graph, count).every(({ sign, node }) => sign > 0 && node.op === "state" && infected.has(node.value));
    if (op === "lt" && isZeroBeside(a, b)) return graph.binary("le", a, b);
    if (op === "le" && isZeroBeside(b, a)) return graph.binary("lt", a, b);
    return op === "eq" && (isZeroBeside(a, b) || isZeroBeside(b, a)) ? graph.zero : undefined;
  }

  /** The same rate with the slope that it has above 0; nothing where it jumps there, or is 0/0. */
  lift(rate: Node): Node | undefined {
    const guards = this.under(rate);
    if (!guards) return rate;
    const lifted = substituting(this.graph, guards)(rate);
    const counted = new Set(leavesOf(guards.keys(), "state"));
    const atZero = zeroing(this.graph, (k) => counted.has(k));
    return atZero(lifted) === atZero(rate) ? lifted : undefined;
  }
}
