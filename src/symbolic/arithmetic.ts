import type { Binary, StepFunction, Unary } from "./node.js";

/** A comparison with NaN is NaN, so that a failure cannot pass as "false". */
function compared(holds: boolean, a: number, b: number): number {
  if (holds) return 1;
  return Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : 0;
}

export const ARITHMETIC: Record<Unary | Binary, (a: number, b: number) => number> = {
  neg: (a) => -a,
  abs: Math.abs,
  floor: Math.floor,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: (a) => Math.log(a),
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tanh: Math.tanh,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  pow: (a, b) => a ** b,
  min: Math.min,
  max: Math.max,
  lt: (a, b) => compared(a < b, a, b),
  le: (a, b) => compared(a <= b, a, b),
  eq: (a, b) => compared(a === b, a, b),
};

export function choose(condition: number, whenTrue: number, whenFalse: number): number {
  if (Number.isNaN(condition)) return condition;
  return condition === 0 ? whenFalse : whenTrue;
}

export function lookUp({ breaks, values }: StepFunction, x: number): number {
  let [low, high] = [0, breaks.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (breaks[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return values[low];
}
