import { ARITHMETIC } from "../symbolic/arithmetic.js";
import { operate } from "../symbolic/evaluate.js";
import type { Binary, Operation, StepFunction, Unary } from "../symbolic/node.js";

/** One line of a formula. Its arguments are earlier lines, and the last line is the value. */
export type Line =
  | { op: "constant"; value: number }
  | { op: "input" | "result"; column: number }
  | { op: Exclude<Operation, "constant" | "result">; args: number[]; steps?: StepFunction };

/** A measure as arithmetic on columns: the job's inputs, and the results of its kernels. */
export type Formula = Line[];

/** Rows at a time, so that the lines stay in the cache. */
const CHUNK = 512;

/** A constant is one number, which a mask of 0 reads for every row. */
function maskOf(values: Float64Array): number {
  return values.length === 1 ? 0 : -1;
}

function apply(line: Extract<Line, { args: number[] }>, args: Float64Array[], out: Float64Array, rows: number): void {
  const [a, b = a] = args;
  const [maskA, maskB] = [maskOf(a), maskOf(b)];
  const { op } = line;
  if (op === "add") for (let i = 0; i < rows; i++) out[i] = a[i & maskA] + b[i & maskB];
  else if (op === "sub") for (let i = 0; i < rows; i++) out[i] = a[i & maskA] - b[i & maskB];
  else if (op === "mul") for (let i = 0; i < rows; i++) out[i] = a[i & maskA] * b[i & maskB];
  else if (op === "div") for (let i = 0; i < rows; i++) out[i] = a[i & maskA] / b[i & maskB];
  else if (op === "neg") for (let i = 0; i < rows; i++) out[i] = 0 - a[i & maskA];
  else if (op in ARITHMETIC) {
    const arithmetic = ARITHMETIC[op as Unary | Binary];
    for (let i = 0; i < rows; i++) out[i] = arithmetic(a[i & maskA], b[i & maskB]);
  } else {
    const values = args.map(() => 0);
    for (let i = 0; i < rows; i++) {
      for (let k = 0; k < args.length; k++) values[k] = args[k][i & maskOf(args[k])];
      out[i] = operate(op, values, line.steps);
    }
  }
}

/** Prepares a formula. The function that it gives fills a column. */
export function columnFunction(
  formula: Formula,
): (inputs: readonly Float64Array[], results: readonly Float64Array[], values: Float64Array) => void {
  const lines: Float64Array[] = formula.map((line) =>
    line.op === "constant" ? Float64Array.of(line.value) : new Float64Array("args" in line ? CHUNK : 0),
  );
  const last = formula[formula.length - 1];
  return (inputs, results, values) => {
    const columns = { input: inputs, result: results };
    const count = values.length;
    if (last.op === "constant") values.fill(last.value);
    if ("column" in last) values.set(columns[last.op][last.column].subarray(0, count));
    if (!("args" in last)) return;
    for (let start = 0; start < count; start += CHUNK) {
      const rows = Math.min(CHUNK, count - start);
      formula.forEach((line, k) => {
        if ("column" in line) lines[k] = columns[line.op][line.column].subarray(start, start + rows);
        if (!("args" in line)) return;
        const args = line.args.map((arg) => lines[arg]);
        apply(line, args, line === last ? values.subarray(start) : lines[k], rows);
      });
    }
  };
}
