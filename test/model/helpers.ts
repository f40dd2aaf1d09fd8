import { type ParseOptions, parseModel } from "../../src/model/load.js";
import type { Model } from "../../src/model/model.js";
import { inputsWith, type Overrides } from "../../src/model/settings.js";
import { systemOf } from "../../src/model/system.js";
import { evaluating } from "../../src/symbolic/evaluate.js";
import { refusal } from "../language/helpers.js";

/** The rate of each compartment at a state, in which those not named are 0. */
export function ratesAt(
  model: Model,
  state: Record<string, number>,
  time = 0,
  set?: Overrides,
): Record<string, number> {
  const { graph, rates } = systemOf(model);
  const point = { inputs: inputsWith(model, set), state: model.compartments.map((name) => state[name] ?? 0), time };
  const numberOf = evaluating(graph, point);
  return Object.fromEntries(model.compartments.map((name, k) => [name, numberOf(rates[k]) + 0]));
}

/** Why a text is refused, as `line:column: problem mend`. */
export function whyRefused(text: string, options?: ParseOptions): string {
  const { problem, mend, place } = refusal(() => parseModel(text, options));
  return `${place?.line}:${place?.column}: ${problem} ${mend}`;
}
