import { append } from "../common/append.js";
import type { Graph } from "../symbolic/graph.js";
import { dependsOnState, type Node } from "../symbolic/node.js";
import { folding, ordered } from "../symbolic/walk.js";
import type { Output } from "./layout.js";
import { regroupingSums } from "./sums.js";

/** Roughly the time that an operation takes, in additions. */
const DELAYS: Partial<Record<Node["op"], number>> = { div: 4, sqrt: 6, dot: 8, exp: 15, log: 15, pow: 30 };

/** Each output is followed by those that share a term with it, as the two ends of a flow do. */
function alongFlows(outputs: readonly Output[]): Output[] {
  const isTerm = (node: Node): boolean => !dependsOnState(node) || !["add", "sub", "neg"].includes(node.op);
  const terms = new Map(
    outputs.map((output) => [
      output,
      ordered([output.node], isTerm).filter((node) => dependsOnState(node) && node.args.length),
    ]),
  );
  const users = new Map<Node, Output[]>();
  for (const [output, own] of terms) {
    for (const term of own) append(users, term, output);
  }
  const done = new Set<Output>();
  for (const waiting = outputs.toReversed(); waiting.length > 0; ) {
    const output = waiting.pop() as Output;
    if (done.has(output)) continue;
    done.add(output);
    for (const term of terms.get(output) as Node[]) {
      for (const user of users.get(term) ?? []) waiting.push(user);
      users.delete(term);
    }
  }
  return [...done];
}

/** A program rearranged for the solver's inner loop: what is ready first comes first, and few values wait in registers. */
export function forInnerLoop(graph: Graph, outputs: readonly Output[]): Output[] {
  const readyAt = folding<number>(
    (node, args) => (args.length === 0 ? 0 : args.reduce((a, b) => Math.max(a, b)) + (DELAYS[node.op] ?? 1)),
    (node) => (dependsOnState(node) ? undefined : 0),
  );
  const roots = outputs.map(({ node }) => node);
  const regroup = regroupingSums(graph, roots, readyAt);
  const regrouped = outputs.map(({ node, slot }) => ({ node: regroup(node), slot }));
  return alongFlows(regrouped.sort((a, b) => readyAt(a.node) - readyAt(b.node)));
}
