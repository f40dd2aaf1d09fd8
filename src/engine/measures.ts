import { InputError } from "../common/errors.js";
import { parseExpression } from "../language/parse.js";
import { UNBOUND } from "../model/indices.js";
import type { Model } from "../model/model.js";
import { systemOf } from "../model/system.js";
import { translate } from "../model/translate.js";
import { isFixed, type Node } from "../symbolic/node.js";
import { MEASURE_CALLS, MeasureScope } from "./measure-scope.js";
import type { Results } from "./results.js";
import { REGIMES } from "./steady-types.js";
import type { MeasureInfo } from "./types.js";

export interface Measure extends MeasureInfo {
  /** An expression of parameters and results. */
  node: Node;
}

const LABEL = /^\s*([^=<>!()]*[^=<>!()\s])\s*=(?!=)/;

function isCondition(node: Node): boolean {
  if (node.op === "select") {
    return node.args.slice(1).every((arg) => (arg.op === "constant" ? [0, 1].includes(arg.value) : isCondition(arg)));
  }
  return node.op === "lt" || node.op === "le" || node.op === "eq";
}

function readMeasure(text: string, model: Model, scope: MeasureScope, results: Results): Measure {
  const [prefix = "", label = text.trim()] = LABEL.exec(text) ?? [];
  const written = text.slice(prefix.length).trim();
  const expression = parseExpression(written, "--measure", systemOf(model).vocabulary, MEASURE_CALLS);
  const node = translate(expression, UNBOUND, scope);
  if (!isFixed(node)) {
    throw new InputError(
      `"${written}" changes over time, and a measure is one number.`,
      `Say which: final(${written}), max(${written}), at(${written}, 30), integral(${written}) or equilibrium(${written}).`,
      expression.place,
    );
  }
  const kind = node.op === "result" ? results.quantities[node.value].kind : undefined;
  if (kind !== "regime" && results.usedBy([node]).some((used) => results.quantities[used].kind === "regime")) {
    const mend = "Give it a column of its own. For a number, use R0 > 1, stability < 0 or equilibrium(x) > 0.";
    throw new InputError("regime is a word, so it cannot be part of an expression.", mend, expression.place);
  }
  return {
    label,
    node,
    isR0: kind === "R0",
    isCondition: isCondition(node),
    ...(kind === "regime" && { categories: REGIMES }),
  };
}

/** Reads the measures of a job, and lists in `results` what they need. */
export function readMeasures(
  model: Model,
  texts: readonly string[],
  results: Results,
  endTime: () => number,
): { measures: Measure[]; warnings: string[] } {
  const scope = new MeasureScope(model, results, endTime);
  const measures = texts.map((text) => readMeasure(text, model, scope, results));
  const twice = measures.find(({ label }, k) => measures.findIndex((other) => other.label === label) < k);
  if (twice) {
    throw new InputError(`Two measures are called "${twice.label}".`, "Leave one out, or label it: 'name=…'.");
  }
  return { measures, warnings: [...scope.warnings] };
}
