import { describeProblem } from "../common/errors.js";
import { listNames } from "../common/suggest.js";
import { evaluating } from "../symbolic/evaluate.js";
import { containing, leavesOf } from "../symbolic/walk.js";
import { Guards } from "./guards.js";
import { modelPrinter } from "./naming.js";
import type { Flow, System } from "./system.js";
import { Transmission } from "./transmission.js";

/** Says which gains were read as transitions although nobody loses them. R0 depends on that reading. */
function unmatchedGainsNote(system: System): string | undefined {
  const { infected, infectedTerms, rates, scope } = system;
  if (infected.length === 0 || rates.some(containing((node) => node.op === "mark"))) return undefined;
  const transmission = new Transmission(system);
  const unmatched = infected.flatMap((compartment, k) =>
    infectedTerms[k]
      .filter((term) => transmission.isUnmatched(term, compartment))
      .map(({ node }) => ({ compartment, node })),
  );
  if (unmatched.length === 0) return undefined;
  const print = modelPrinter(system);
  const gains = unmatched.map(
    ({ compartment, node }) => `${print(node)} in ${scope.declarations.compartments[compartment]}`,
  );
  return (
    `No compartment loses the gain ${listNames(gains, 4)}, so it counts as a transition, not as a new infection. ` +
    "To count it in F, mark all new infections with new(…)."
  );
}

/** In `beta*(S - P)*I`, P may be a threshold, which stands for a rate, or a number of people who are out of reach. */
function shieldingNotes(system: System): string[] {
  const doubtful = system.infectedTerms.flat().filter(({ mayBeShielding }) => mayBeShielding);
  if (doubtful.length === 0) return [];
  const print = modelPrinter(system);
  const losses = listNames(
    doubtful.map(({ node }) => print(node)),
    4,
  );
  return [
    `${losses} is subtracted in a bracket with the susceptible, and counts as a way out of infection. ` +
      "If it lowers the new infections instead, mark their whole term with new(…).",
  ];
}

function jumpNotes({ graph, infected, rates, scope }: System): string[] {
  const guards = new Guards(graph, new Set(infected));
  const jumping = infected.filter((k) => !guards.lift(rates[k])).map((k) => scope.declarations.compartments[k]);
  if (jumping.length === 0) return [];
  return [
    `The rate of ${listNames(jumping)} has a term that a condition switches on with the first infected. R0 and the ` +
      "stability of the disease-free point leave that term out. For them, write it in a form that has a slope at 0.",
  ];
}

/** An equation for one stratum overrides the general one, so a flow may be expected to. */
function doubledFlows({ scope }: System, flows: readonly Flow[]): string[] {
  const { compartments } = scope.declarations;
  const counts = new Map<Flow["place"], number>();
  for (const { place } of flows) counts.set(place, (counts.get(place) ?? 0) + 1);
  const firstBetween = new Map<number, Flow>();
  const notes = new Map<Flow["place"], string>();
  for (const flow of flows) {
    if (flow.from === undefined || flow.to === undefined) continue;
    const ends = flow.from * compartments.length + flow.to;
    const first = firstBetween.get(ends);
    if (!first) firstBetween.set(ends, flow);
    else if (first.rate === flow.rate || (counts.get(first.place) === 1) !== (counts.get(flow.place) === 1)) {
      const problem = `This flow adds to the one from ${compartments[flow.from]} to ${compartments[flow.to]} on line ${first.place.line}, and does not replace it.`;
      const mend = "To give one stratum another rate, override a parameter, as in beta[2] = 0.1.";
      notes.set(flow.place, describeProblem(problem, first.rate === flow.rate ? undefined : mend, flow.place));
    }
  }
  return [...notes.values()];
}

function sourcelessFlows({ scope }: System, flows: readonly Flow[]): string[] {
  const firstOfLine = new Map<number, Flow>();
  for (const flow of flows) if (!firstOfLine.has(flow.place.line)) firstOfLine.set(flow.place.line, flow);
  return [...firstOfLine.values()].flatMap(({ from, rate, place }) => {
    if (from === undefined || leavesOf([rate], "state").includes(from)) return [];
    const name = scope.declarations.compartments[from];
    const mend = `A rate is the whole amount per unit of time; for a rate per head, multiply by ${name}.`;
    return [describeProblem(`This flow does not depend on ${name}, so it can drive ${name} below zero.`, mend, place)];
  });
}

function valueNotes({ graph, scope, initial, infected, events }: System): string[] {
  const { compartments, definitions, structural } = scope.declarations;
  const numberOf = evaluating(graph, { inputs: scope.inputs });
  const notes: string[] = [];
  const unused = [...definitions.byArray]
    .filter(
      ([name, entries]) =>
        !entries.some((entry) => scope.used.has(entry)) &&
        !structural.has(name) &&
        scope.definition(entries[0]).args.length === 0,
    )
    .map(([name]) => name);
  if (unused.length > 0 && compartments.length > 0) notes.push(`Nothing uses ${listNames(unused)}.`);
  for (const word of ["infected", "until"]) {
    const isIdle = definitions.byArray.get(word)?.every((entry) => !scope.used.has(entry));
    if (isIdle) notes.push(`"${word} = …" only defines a name. For the statement, leave out the =.`);
  }
  const negative = compartments.filter((_, k) => numberOf(initial[k]) < 0);
  if (negative.length > 0 && infected.length > 0)
    notes.push(`The initial value of ${listNames(negative)} is negative.`);
  if (infected.length > 0 && events.length === 0 && infected.every((k) => numberOf(initial[k]) === 0)) {
    notes.push(
      `Nobody is infected at the start. For an epidemic to run, add a line such as: ${compartments[infected[0]]}(0) = 1`,
    );
  }
  return notes;
}

/** Made as the model is read, and asked for again by each job. */
const notesOnR0 = new WeakMap<System, readonly string[]>();

/** The rules of thumb on which the model's R0 rests. */
export function reproductionNotes(system: System): readonly string[] {
  const notes =
    notesOnR0.get(system) ?? [unmatchedGainsNote(system) ?? [], shieldingNotes(system), jumpNotes(system)].flat();
  notesOnR0.set(system, notes);
  return notes;
}

/** What looks wrong in a model, or was read by a rule of thumb. */
export function modelNotes(system: System, flows: readonly Flow[]): string[] {
  const ofFlows = [sourcelessFlows(system, flows), doubledFlows(system, flows)];
  return [reproductionNotes(system), ...ofFlows, valueNotes(system)].flat();
}
