import type { Graph } from "./graph.js";
import { isFixed, type Node, type Operation } from "./node.js";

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

/**
 * Computes something for each node from the same of its arguments, and remembers it between calls.
 * Where `shortcut` gives the result, nothing below that node is visited.
 */
export function folding<T>(
  combine: (node: Node, args: T[]) => T,
  shortcut?: (node: Node) => T | undefined,
): (root: Node) => T {
  const done = new Map<Node, T>();
  return (root) => {
    const results: T[] = [];
    const path: Node[] = [];
    /** Where the results of each open node's arguments start. */
    const starts: number[] = [];
    const enter = (node: Node): void => {
      const known = shortcut?.(node) ?? done.get(node);
      if (known !== undefined || done.has(node)) {
        results.push(known as T);
      } else {
        path.push(node);
        starts.push(results.length);
      }
    };
    enter(root);
    while (path.length > 0) {
      const node = path[path.length - 1];
      const count = results.length - starts[starts.length - 1];
      if (count < node.args.length) {
        enter(node.args[count]);
      } else {
        const result = combine(node, results.splice(starts.pop() as number));
        path.pop();
        done.set(node, result);
        results.push(result);
      }
    }
    return results[0];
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

/** Puts 0 in the place of some states. */
export function zeroing(graph: Graph, isZero: (state: number) => boolean): (root: Node) => Node {
  return folding<Node>(
    (node, args) => (node.op === "state" && isZero(node.value) ? graph.zero : graph.rebuild(node, args)),
    (node) => (isFixed(node) ? node : undefined),
  );
}

/** A test of whether an expression holds a node of some sort. */
export function containing(isWanted: (node: Node) => boolean): (root: Node) => boolean {
  return folding<boolean>((node, args) => args.includes(true) || isWanted(node));
}

/** Tells the nodes of some sort that are no root and have just one use, and so may be merged into what uses them. */
export function usedOnce(roots: readonly Node[], isCounted: (node: Node) => boolean): (node: Node) => boolean {
  const uses = new Map<Node, number>(roots.map((root) => [root, 2]));
  for (const node of ordered(roots)) {
    for (const arg of node.args) if (isCounted(arg)) uses.set(arg, (uses.get(arg) ?? 0) + 1);
  }
  return (node) => uses.get(node) === 1;
}

/** The numbers of the states, parameters or other leaves that the roots depend on. */
export function leavesOf(roots: Iterable<Node>, op: Operation): number[] {
  return ordered(roots)
    .filter((node) => node.op === op)
    .map((node) => node.value);
}
