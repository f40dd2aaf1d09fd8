import { evaluating, type Point } from "./evaluate.js";
import type { Graph } from "./graph.js";
import type { Node } from "./node.js";
import { folding } from "./walk.js";

/** A sum this much smaller than its terms is taken for 0. */
export const CANCELLED = 1e-12;

/** The size that expressions would have if none of their terms cancelled. Their rounding error is a share of it. */
export function grossSizes(graph: Graph, point: Point): (root: Node) => number {
  const numberOf = evaluating(graph, point);
  return folding<number>((node, args) => {
    switch (node.op) {
      case "add":
      case "sub":
        return args[0] + args[1];
      case "mul":
        return args[0] * args[1];
      case "div":
        return args[0] / Math.abs(numberOf(node.args[1]));
      case "dot":
        return args.slice(args.length / 2).reduce((sum, size, k) => sum + size * args[k], 0);
      case "neg":
      case "mark":
        return args[0];
      default:
        return node.op === "parameter" && Number.isNaN(point.inputs[node.value]) ? args[0] : Math.abs(numberOf(node));
    }
  });
}

/** Evaluates expressions, giving 0 for what is only the rounding error of a difference. */
export function evaluatingCleanly(graph: Graph, point: Point): (root: Node) => number {
  const [numberOf, sizeOf] = [evaluating(graph, point), grossSizes(graph, point)];
  return (root) => (Math.abs(numberOf(root)) < CANCELLED * sizeOf(root) ? 0 : numberOf(root));
}

/** The sum of the products of two lists, or 0 where they cancel within `tolerance`. */
export function cleanDot(a: readonly number[], b: readonly number[], tolerance = 1e-10): number {
  const sum = a.reduce((total, value, k) => total + value * b[k], 0);
  const size = a.reduce((total, value, k) => total + Math.abs(value * b[k]), 0);
  return Math.abs(sum) < tolerance * size ? 0 : sum;
}
