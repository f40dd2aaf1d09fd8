import type { Graph } from "../symbolic/graph.js";
import type { Node } from "../symbolic/node.js";
import { leavesOf } from "../symbolic/walk.js";
import type { SteadyQuantity } from "./steady-types.js";

/** A number that a trajectory kernel gives for each row. */
export type TrajectoryQuantity =
  | { kind: "final"; compartment: number }
  | { kind: "capture"; value: Node; time: Node }
  | { kind: "integral" | "peak" | "peak-time" | "crossing"; value: Node };

export type Quantity = SteadyQuantity | TrajectoryQuantity;

const TRAJECTORY_KINDS = ["final", "capture", "integral", "peak", "peak-time", "crossing"];

export function isOfTrajectory(quantity: Quantity): quantity is TrajectoryQuantity {
  return TRAJECTORY_KINDS.includes(quantity.kind);
}

function nodesOf(quantity: Quantity): Node[] {
  return [...("value" in quantity ? [quantity.value] : []), ...("time" in quantity ? [quantity.time] : [])];
}

/** What the measures of a job need from the kernels. Each is a `result` leaf, numbered after those that it uses. */
export class Results {
  readonly quantities: Quantity[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(private readonly graph: Graph) {}

  leaf(quantity: Quantity): Node {
    const key = JSON.stringify({ ...quantity, value: undefined, time: nodesOf(quantity).map(({ id }) => id) });
    if (!this.numbers.has(key)) this.numbers.set(key, this.quantities.push(quantity) - 1);
    return this.graph.leaf("result", this.numbers.get(key) as number);
  }

  /** The results that these expressions read, and those that they read in turn. */
  usedBy(nodes: readonly Node[]): number[] {
    const used = new Set(leavesOf(nodes, "result"));
    for (const number of used) for (const inner of this.readBy(number)) used.add(inner);
    return [...used].sort((a, b) => a - b);
  }

  readBy(number: number): number[] {
    return leavesOf(nodesOf(this.quantities[number]), "result");
  }

  /** `when(I > max(I)/2)` needs one pass over the trajectory for the peak, and another for the time. */
  passOf(number: number): number {
    return Math.max(-1, ...this.readBy(number).map((inner) => this.passOf(inner))) + 1;
  }
}
