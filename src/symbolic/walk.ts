import type { Graph } from "./graph.js";
import type { Node, Operation } from "./node.js";

/**
 * Every node under the roots, each after its arguments, without going below those that `isBoundary` accepts.
 * The order follows the expressions' shape alone, so equal models give equal code.
 */
export function ordered(roots: Iterable<Node>, isBoundary: (node: Node) => boolean = () => false): Node[] {
  const seen = new Set<Node>();
  const order: Node[] = [];
  const path: Node[] = [];
  const nextArgument: number[] = [];
  const enter = (node: Node): void => {
    if (seen.has(node)) return;
    seen.add(node);
    if (node.args.length === 0 || isBoundary(node)) {
      order.push(node);
    } else {
      path.push(node);
      nextArgument.push(0);
    }
  };
  for (const root of roots) {
    enter(root);
    while (path.length > 0) {
      const top = path.length - 1;
      const node = path[top];
      if (nextArgument[top] < node.args.length) {
        enter(node.args[nextArgument[top]++]);
      } else {
        order.push(node);
        path.pop();
        nextArgument.pop();
      }
    }
  }
  return order;
}

/** Computes something for each node from the same of its arguments, and remembers it between calls. */
export function folding<T>(combine: (node: Node, args: T[]) => T): (root: Node) => T {
  const done = new Map<Node, T>();
  return (root) => {
    for (const node of ordered([root], (candidate) => done.has(candidate))) {
      if (done.has(node)) continue;
      const args = node.args.map((arg) => done.get(arg) as T);
      done.set(node, combine(node, args));
    }
    return done.get(root) as T;
  };
}

/** Rebuilds expressions from the leaves up; `replace` sees each node with its new arguments in place. */
export function rewriting(graph: Graph, replace: (node: Node) => Node | undefined): (root: Node) => Node {
  return folding<Node>((node, args) => {
    const rebuilt = graph.rebuild(node, args);
    // What simplified to one of its arguments has been through `replace` already.
    if (rebuilt.op !== node.op || args.includes(rebuilt)) return rebuilt;
    return replace(rebuilt) ?? rebuilt;
  });
}

/** Puts other expressions in the place of leaves. */
export function substituting(graph: Graph, replacements: ReadonlyMap<Node, Node>): (root: Node) => Node {
  return folding<Node>((node, args) => replacements.get(node) ?? graph.rebuild(node, args));
}

/** A test of whether an expression holds a node of some sort. */
export function containing(isWanted: (node: Node) => boolean): (root: Node) => boolean {
  return folding<boolean>((node, args) => args.includes(true) || isWanted(node));
}

/** The numbers of the states, parameters or other leaves that the roots depend on. */
export function leavesOf(roots: Iterable<Node>, op: Operation): number[] {
  return ordered(roots)
    .filter((node) => node.op === op)
    .map((node) => node.value);
}
