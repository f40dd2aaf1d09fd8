/**
 * Values that come from outside the graph, told apart by `value`:
 * - `state`, `rate`: a compartment, and its derivative as the solver last computed it
 * - `probe`: a time just inside the current (0) or the previous (1) stretch between two stops
 * - `result`: a number that a kernel returned, such as R0
 */
export type Leaf = "constant" | "time" | "state" | "rate" | "probe" | "result";

export type Unary = "neg" | "abs" | "floor" | "sqrt" | "exp" | "log" | "log10" | "sin" | "cos" | "tanh";
export type Binary = "add" | "sub" | "mul" | "div" | "pow" | "min" | "max" | "lt" | "le" | "eq";

/**
 * - `parameter`: input number `value`; a derived one has its definition as argument, used unless overridden
 * - `dot`: the first half of the arguments times the second half, summed
 * - `lookup`: the graph's step function number `value`
 * - `mark`: its argument, written inside `new(…)`
 */
export type Operation = Leaf | Unary | Binary | "parameter" | "select" | "dot" | "lookup" | "mark";

/** What makes a node's value change, as bits. */
export const VARIES = { row: 1, segment: 2, time: 4, state: 8 } as const;

export interface Node {
  /** Greater than the id of every argument. */
  readonly id: number;
  readonly op: Operation;
  readonly args: readonly Node[];
  readonly value: number;
  readonly varies: number;
}

/** `values[k]` holds from `breaks[k - 1]` up to, but not at, `breaks[k]`. */
export interface StepFunction {
  readonly breaks: readonly number[];
  readonly values: readonly number[];
}

export function isConstant(node: Node, value?: number): boolean {
  return node.op === "constant" && (value === undefined || node.value === value);
}

export function variesWith(node: Node, bits: number): boolean {
  return (node.varies & bits) !== 0;
}

export function dependsOnState(node: Node): boolean {
  return variesWith(node, VARIES.state);
}

/** True where neither time nor a compartment enters. */
export function isFixed(node: Node): boolean {
  return !variesWith(node, VARIES.time | VARIES.state);
}

export function dotPairs({ args }: Node): [weights: readonly Node[], values: readonly Node[]] {
  return [args.slice(0, args.length / 2), args.slice(args.length / 2)];
}
