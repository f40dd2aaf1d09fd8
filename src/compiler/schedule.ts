import { append } from "../common/append.js";
import { dotPairs, isFixed, type Node } from "../symbolic/node.js";
import { ordered } from "../symbolic/walk.js";
import { type Address, type Layout, type Output, SLOT, type Stage } from "./layout.js";

/** A value in memory, or the result of the step with that number. */
export type Operand = Address | number;

/** The instructions of assembly/tape.ts, in the order of their codes. */
export const INSTRUCTIONS = [
  "end",
  "copy",
  "add",
  "sub",
  "mul",
  "div",
  "neg",
  "abs",
  "floor",
  "sqrt",
  "min",
  "max",
  "lt",
  "le",
  "eq",
  "choose",
  "overridden",
  "exp",
  "log",
  "log10",
  "sin",
  "cos",
  "tanh",
  "pow",
  "exactPow",
  "lookup",
  "dot",
  "multiply",
] as const;
export type Instruction = (typeof INSTRUCTIONS)[number];

export interface MatrixProduct {
  matrix: Address;
  rowStride: number;
  columnStride: number;
  rows: number;
  values: Address;
  columns: number;
}

export type Step =
  | { kind: "compute"; instruction: Instruction; operands: Operand[] }
  | { kind: "store"; operand: Operand; target: Address }
  | ({ kind: "multiply"; target: Address } & MatrixProduct);

/** Shorter sums are quicker written out. */
const SHORTEST_LOOP = 8;

/** The common step of a rising sequence, if it has one. */
function strideOf(offsets: readonly number[]): number | undefined {
  const stride = offsets.length > 1 ? offsets[1] - offsets[0] : 0;
  return stride >= 0 && offsets.every((offset, k) => offset === offsets[0] + k * stride) ? stride : undefined;
}

interface Row {
  node: Node;
  start: number;
}

interface Matrix {
  rows: Row[];
  columnStride: number;
}

/** Sums over the same values whose weights are rows of one matrix in the frame. */
function matrixRows(nodes: readonly Node[], layout: Layout, stage: Stage): Map<Node, Matrix> {
  const groups = new Map<string, Matrix>();
  const byNode = new Map<Node, Matrix>();
  for (const node of nodes) {
    if (node.op !== "dot" || layout.isStored(node, stage)) continue;
    const [weights, values] = dotPairs(node);
    if (weights.length < SHORTEST_LOOP || !weights.every((weight) => layout.isStored(weight, stage))) continue;
    const addresses = weights.map((weight) => layout.addressOf(weight));
    const columnStride = strideOf(addresses.map(({ offset }) => offset));
    if (columnStride === undefined || addresses.some(({ base }) => base !== "frame")) continue;
    const key = `${columnStride}:${values.map(({ id }) => id).join()}`;
    const group = groups.get(key) ?? { rows: [], columnStride };
    group.rows.push({ node, start: addresses[0].offset });
    groups.set(key, group);
    byNode.set(node, group);
  }
  return byNode;
}

function instructionOf(node: Node): Instruction {
  if (node.op === "select") return "choose";
  if (node.op === "parameter") return "overridden";
  return node.op === "pow" && isFixed(node) ? "exactPow" : (node.op as Instruction);
}

/** Orders the work of one program. Each result is stored as soon as it is known, which frees its registers. */
export function schedule(outputs: readonly Output[], layout: Layout, stage: Stage): Step[] {
  const roots = outputs.map(({ node }) => node);
  const nodes = ordered(roots, (node) => layout.isStored(node, stage));
  const groups = matrixRows(nodes, layout, stage);
  const steps: Step[] = [];
  const operands = new Map<Node, Operand>();
  const operandOf = (node: Node): Operand => operands.get(node) ?? layout.addressOf(node);
  const scratch = (slots: number): number => layout.reserve(slots * SLOT);
  const inMemory = (offset: number): Address => ({ base: "memory", offset });

  const targets = new Map<Node, Address[]>();
  for (const { node, slot } of outputs) append(targets, node, { base: "out", offset: slot * SLOT });
  const vectors = new Map<Matrix, number>();
  for (const matrix of new Set(groups.values())) {
    const values = dotPairs(matrix.rows[0].node)[1];
    const vector = scratch(values.length);
    vectors.set(matrix, vector);
    for (const [k, value] of values.entries()) append(targets, value, inMemory(vector + k * SLOT));
  }

  const multiply = (matrix: Matrix): void => {
    const { rows, columnStride } = matrix;
    rows.sort((a, b) => a.start - b.start);
    const rowStride = strideOf(rows.map(({ start }) => start));
    for (const run of rowStride === undefined ? rows.map((row) => [row]) : [rows]) {
      const results = scratch(run.length);
      steps.push({
        kind: "multiply",
        matrix: { base: "frame", offset: run[0].start },
        rowStride: rowStride ?? 0,
        columnStride,
        rows: run.length,
        values: inMemory(vectors.get(matrix) as number),
        columns: rows[0].node.args.length / 2,
        target: inMemory(results),
      });
      for (const [k, { node }] of run.entries()) operands.set(node, inMemory(results + k * SLOT));
    }
  };

  for (const node of nodes) {
    const group = groups.get(node);
    if (group && !operands.has(node)) multiply(group);
    if (!group && !layout.isStored(node, stage)) {
      const args = node.args.map(operandOf);
      if (node.op === "parameter") args.push(layout.inputAddress(node.value));
      if (node.op === "lookup") args.unshift(layout.tableAddress(node.value));
      operands.set(node, steps.length);
      steps.push({ kind: "compute", instruction: instructionOf(node), operands: args });
    }
    for (const target of targets.get(node) ?? []) steps.push({ kind: "store", operand: operandOf(node), target });
  }
  return steps;
}

export function operationCount(steps: readonly Step[]): number {
  return steps.reduce(
    (total, step) => total + (step.kind === "compute" && step.instruction === "dot" ? step.operands.length : 1),
    0,
  );
}

/** Roughly the arithmetic that a program does, in additions. */
export function workOf(steps: readonly Step[]): number {
  const products = steps.reduce(
    (total, step) => total + (step.kind === "multiply" ? 2 * step.rows * step.columns : 0),
    0,
  );
  return operationCount(steps) + products;
}
