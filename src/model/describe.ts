import { latexOf, symbolTex } from "../language/latex.js";
import { isFixed, type Node, VARIES, variesWith } from "../symbolic/node.js";
import { isCutShort } from "../symbolic/print.js";
import { ordered } from "../symbolic/walk.js";
import { modelPrinter } from "./naming.js";
import type { System, Term } from "./system.js";

/** More equations than anybody reads. */
const MOST_EQUATIONS = 60;

interface Written {
  symbol: string;
  text: string;
  latex: string;
}

export interface WrittenModel {
  equations: (Written & { compartment: string })[];
  definitions: (Written & { name: string })[];
}

/** Flows keep the order of the file, which the graph's own sum does not. */
function sumText(terms: readonly Term[], print: (node: Node) => string): string {
  const text = terms.map(({ sign, node }) => `${sign > 0 ? "+" : "-"} ${print(node)}`).join(" ");
  return text.replace(/^\+ /, "").replace(/^- /, "-") || "0";
}

/** The equations, with the definitions in them that vary. Both are empty for a model too large to write out. */
export function writeModel(system: System): WrittenModel {
  const { scope, rates, terms } = system;
  const { compartments } = scope.declarations;
  if (compartments.length > MOST_EQUATIONS) return { equations: [], definitions: [] };
  const print = modelPrinter(system);
  const inUse = new Set(ordered(rates));
  const varying = [...scope.nodes].filter(([, node]) => !isFixed(node) && node.args.length > 0 && inUse.has(node));
  const texts = [
    ...terms.map((own, k) => (own[0]?.flow ? sumText(own, print.asTerm) : print(rates[k]))),
    ...varying.map(([, node]) => print.spelledOut(node)),
  ];
  if (varying.length > 4 * MOST_EQUATIONS || texts.some(isCutShort)) return { equations: [], definitions: [] };
  const written = (name: string, text: string): Written => ({ symbol: symbolTex(name), text, latex: latexOf(text) });
  return {
    equations: compartments.map((compartment, k) => ({ compartment, ...written(compartment, texts[k]) })),
    definitions: varying.map(([name], k) => ({ name, ...written(name, texts[compartments.length + k]) })),
  };
}

export function dependsOnTime({ rates }: System): boolean {
  return rates.some((rate) => variesWith(rate, VARIES.time));
}

/** Says what a steady analysis leaves out of this model. `subject` is as in "R0 and the equilibria". */
export function frozenTimeNote(system: System, subject: string): string | undefined {
  const omissions = [
    ...(dependsOnTime(system) ? [["depends on t", "take its rates at t = 0"]] : []),
    ...(system.events.length > 0 ? [["has events", "leave the events out"]] : []),
  ];
  if (omissions.length === 0) return undefined;
  const [facts, effects] = [0, 1].map((k) => omissions.map((omission) => omission[k]).join(" and "));
  return `The model ${facts}: ${subject} ${effects}, and may not describe the long run. Use simulate to see that.`;
}
