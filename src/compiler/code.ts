import type { Address } from "./layout.js";
import type { Instruction, Operand, Step } from "./schedule.js";

/** Those that are one WASM instruction. The rest are in assembly/operations.ts. */
const NATIVE = new Set<Instruction>(["add", "sub", "mul", "div", "neg", "abs", "floor", "sqrt", "min", "max"]);

function pointer({ base, offset }: Address): string {
  return base === "memory" ? String(offset) : `${base} + ${offset}`;
}

function base({ base }: Address): string {
  return base === "memory" ? "0" : base;
}

function store(target: Address, value: string): string {
  return `v128.store(${base(target)}, ${value}, ${target.offset});`;
}

/**
 * A program as lines of AssemblyScript. They hold only numbers and fixed words, never text from the model.
 * `deliver` writes what happens to an output.
 */
export function writeCode(
  steps: readonly Step[],
  deliver: (target: Address, value: string) => string = store,
): string[] {
  const lines: string[] = [];
  const loaded = new Map<string, string>();
  const value = (operand: Operand): string => {
    if (typeof operand === "number") return `r${operand}`;
    const load = `v128.load(${base(operand)}, ${operand.offset})`;
    if (operand.base !== "state") return load;
    // A state is used several times; anything else is as cheap to load again as to keep.
    let name = loaded.get(load);
    if (!name) {
      name = `x${lines.length}`;
      loaded.set(load, name);
      lines.push(`const ${name} = ${load};`);
    }
    return name;
  };
  const compute = (instruction: Instruction, operands: readonly Operand[], number: number): string => {
    if (instruction === "lookup") return `op.lookup(${pointer(operands[0] as Address)}, ${value(operands[1])})`;
    const args = operands.map(value);
    if (instruction !== "dot")
      return `${NATIVE.has(instruction) ? `v128.${instruction}<Real>` : `op.${instruction}`}(${args.join(", ")})`;
    const half = args.length / 2;
    const product = (k: number): string => `v128.mul<Real>(${args[k]}, ${args[half + k]})`;
    lines.push(`let sum${number} = ${product(0)};`);
    for (let k = 1; k < half; k++) lines.push(`sum${number} = v128.add<Real>(sum${number}, ${product(k)});`);
    return `sum${number}`;
  };
  steps.forEach((step, number) => {
    if (step.kind === "compute") {
      const expression = compute(step.instruction, step.operands, number);
      lines.push(`const r${number} = ${expression};`);
    } else if (step.kind === "store") {
      const stored = value(step.operand);
      lines.push((step.target.base === "out" ? deliver : store)(step.target, stored));
    } else {
      // No register outlasts the call.
      loaded.clear();
      const { matrix, rowStride, columnStride, rows, values, columns, target } = step;
      lines.push(
        `op.multiply(${[pointer(matrix), rowStride, columnStride, rows, pointer(values), columns, pointer(target)].join(", ")});`,
      );
    }
  });
  return lines;
}
