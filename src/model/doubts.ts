import { listNames } from "../common/suggest.js";
import { evaluating } from "../symbolic/evaluate.js";
import type { Node } from "../symbolic/node.js";
import { leavesOf, ordered } from "../symbolic/walk.js";
import { genericState } from "./generic.js";
import { modelPrinter } from "./naming.js";
import type { System } from "./system.js";

/** The test for an emptied compartment evaluates the whole rate anew, so a large model gets it for a few. */
const MOST_PROBED = 100;

/** Compartments that still fall when they are empty. A flow that ignores its source has a note of its own. */
function overdrawn(system: System, inputs: Float64Array): string[] {
  const { graph, rates, terms, scope } = system;
  const state = genericState(system, inputs);
  const stride = Math.ceil(rates.length / MOST_PROBED);
  const print = modelPrinter(system);
  const found = rates.flatMap((rate, k) => {
    if (k % stride !== 0) return [];
    const numberOf = evaluating(graph, { inputs, state: state.with(k, 0) });
    const loss = terms[k].find(({ sign, node }) => sign * numberOf(node) < 0);
    if (!loss || (loss.flow ? !leavesOf([loss.node], "state").includes(k) : numberOf(rate) >= 0)) return [];
    return [`${print(loss.node)} from ${scope.declarations.compartments[k]}`];
  });
  if (found.length === 0) return [];
  return [
    `The loss of ${listNames(found, 4)} goes on when that compartment is empty, and can drive it below zero. ` +
      "Check its sign, and that it is proportional to its source.",
  ];
}

/** Imports and relapses, as in `I gains rho*R`. */
export function gainsWithoutDisease(system: System, inputs: Float64Array): string[] {
  const { graph, infected, terms, scope } = system;
  const state = genericState(system, inputs);
  for (const k of infected) state[k] = 0;
  const numberOf = evaluating(graph, { inputs, state });
  const print = modelPrinter(system);
  return infected.flatMap((k) =>
    terms[k]
      .filter(({ sign, node }) => sign * numberOf(node) > 0)
      .map(({ node }) => `${scope.declarations.compartments[k]} gains ${print(node)}`),
  );
}

function infectionDoubts(system: System, inputs: Float64Array): string[] {
  const gains = gainsWithoutDisease(system, inputs);
  const notes: string[] = [];
  if (!system.infectedTerms.flat().some(({ isNew }) => isNew)) {
    notes.push("No term counts as a new infection, so there is no R0. Mark them, as in new(beta*(N - I)*I).");
  }
  if (gains.length > 0) {
    notes.push(
      `With nobody infected, ${listNames(gains, 3)}. R0 does not apply to an import or to such a relapse. ` +
        "Set the import to 0, or add the compartment that relapses to the infected line.",
    );
  }
  return notes;
}

function valueDoubts({ graph, scope, initial, rates, events }: System, inputs: Float64Array): string[] {
  const numberOf = evaluating(graph, { inputs });
  const isBroken = (node: Node): boolean => node.op === "parameter" && !Number.isFinite(numberOf(node));
  const broken = [...scope.nodes].filter(([, node]) => isBroken(node)).map(([name]) => name);
  const atStart = evaluating(graph, { inputs, state: initial.map(numberOf) });
  const undefinedRates = scope.declarations.compartments.filter((_, k) => !Number.isFinite(atStart(rates[k])));
  const mend = "Look for a division by zero, or the root or logarithm of a negative number.";
  const notes: string[] = [];
  if (broken.length > 0) notes.push(`The value of ${listNames(broken)} is not a finite number. ${mend}`);
  else if (undefinedRates.length > 0) {
    notes.push(`At the initial values, the rate of ${listNames(undefinedRates)} is not a finite number. ${mend}`);
  }
  if (events.some(({ every }) => every && !(numberOf(every) > 0))) notes.push("An event's period is not above 0.");
  return notes;
}

function idleCompartments({ scope, rates, events, graph }: System): string[] {
  const read = new Set(ordered(rates));
  const idle = scope.declarations.compartments.filter(
    (_, k) =>
      rates[k] === graph.zero && !read.has(graph.leaf("state", k)) && !events.some((event) => event.assignments.has(k)),
  );
  return idle.length > 0 ? [`Nothing changes or reads ${listNames(idle)}.`] : [];
}

/** What looks wrong at these values, beyond the model's own notes. */
export function doubtsAbout(system: System, inputs: Float64Array): string[] {
  const ofDisease = system.infected.length > 0 ? [infectionDoubts(system, inputs), overdrawn(system, inputs)] : [];
  return [valueDoubts(system, inputs), ...ofDisease, idleCompartments(system)].flat();
}
