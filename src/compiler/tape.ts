import { type Address, type Layout, SLOT } from "./layout.js";
import { INSTRUCTIONS, type Instruction, type Operand, type Step } from "./schedule.js";

const BASES: Record<Address["base"], number> = { memory: 0, frame: 1, state: 2, out: 3 };

/** Writes a program as data for assembly/tape.ts, and gives its address. */
export function writeTape(steps: readonly Step[], layout: Layout): number {
  const words: number[] = [];
  const results = new Map<number, Address>();
  const word = (operand: Operand): number => {
    const { base, offset } = typeof operand === "number" ? (results.get(operand) as Address) : operand;
    return offset + BASES[base];
  };
  const write = (instruction: Instruction, target: Operand, operands: readonly number[]): void => {
    words.push(INSTRUCTIONS.indexOf(instruction) + 256 * operands.length, word(target));
    for (const operand of operands) words.push(operand);
  };
  for (let number = 0; number < steps.length; number++) {
    const step = steps[number];
    if (step.kind === "store") {
      write("copy", step.target, [word(step.operand)]);
    } else if (step.kind === "multiply") {
      const { matrix, rowStride, columnStride, rows, values, columns } = step;
      write("multiply", step.target, [word(matrix), rowStride, columnStride, rows, word(values), columns]);
    } else {
      // A result that is stored at once is computed right there.
      const next = steps[number + 1];
      const isStoredNext = next?.kind === "store" && next.operand === number;
      results.set(number, isStoredNext ? next.target : { base: "memory", offset: layout.reserve(SLOT) });
      write(step.instruction, number, step.operands.map(word));
      if (isStoredNext) number++;
    }
  }
  words.push(INSTRUCTIONS.indexOf("end"));
  return layout.place(Int32Array.from(words));
}
