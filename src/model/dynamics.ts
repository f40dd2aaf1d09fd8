import { InputError } from "../common/errors.js";
import type { Expression, Reference } from "../language/syntax.js";
import { isFixed, type Node } from "../symbolic/node.js";
import { substituting } from "../symbolic/walk.js";
import { Entries } from "./entries.js";
import { type Binding, UNBOUND } from "./indices.js";
import { addedTerms, signedSum } from "./products.js";
import type { Scope } from "./scope.js";
import { type Line, linesOf } from "./statements.js";
import type { Flow, ModelEvent, Term } from "./system.js";
import { translate } from "./translate.js";

export function readFlows(scope: Scope): Flow[] {
  const { declarations, graph } = scope;
  const flows: Flow[] = [];
  for (const line of linesOf(declarations.statements, "flow")) {
    const ends = [line.from ?? [], line.to ?? []].flat();
    for (const binding of declarations.bindingsOf(ends)) {
      const rate = translate(line.rate, binding, scope);
      if (rate === graph.zero) continue;
      const [from, to] = [line.from, line.to].map((end) => end && declarations.compartmentOf(end, binding));
      if (from !== to) flows.push({ from, to, rate, place: line.place });
      else if (binding.size === 0)
        throw new InputError("This flow ends where it starts.", "Correct one end.", line.place);
    }
  }
  return flows;
}

/** Each compartment's rate with its terms, from its equation or its flows. */
export function readRates(scope: Scope, flows: readonly Flow[]): { rates: Node[]; terms: Term[][] } {
  const { declarations, graph } = scope;
  const equations = declarations.compartments.map((name) => declarations.equations.byName.get(name));
  const terms: Term[][] = equations.map(() => []);
  for (const { from, to, rate, place } of flows) {
    for (const [end, other, sign] of [
      [from, to, -1],
      [to, from, 1],
    ] as const) {
      if (end === undefined) continue;
      const equation = equations[end];
      if (equation) {
        throw new InputError(
          `"${equation.name}" has both a flow and an equation (line ${equation.line.place.line}).`,
          "Write all of it as flows, or add this rate to the equation.",
          place,
        );
      }
      terms[end].push({ sign, node: rate, flow: { other } });
    }
  }
  const rates = equations.map((equation, k) => (equation ? scope.read(equation) : signedSum(graph, terms[k])));
  return { rates, terms: terms.map((own, k) => (equations[k] ? addedTerms(graph, rates[k]) : own)) };
}

export function readFixed(scope: Scope, expression: Expression, binding: Binding, what: string): Node {
  const node = translate(expression, binding, scope);
  if (isFixed(node)) return node;
  throw new InputError(`${what} cannot depend on a compartment or on t.`, "Use parameters alone.", expression.place);
}

function eventTarget({ declarations }: Scope, target: Reference, binding: Binding): number {
  if (declarations.definitions.byArray.has(target.name)) {
    throw new InputError(
      `An event changes compartments, and "${target.name}" is none.`,
      `Let it switch with time: ${target.name} = if(t < 30, before, after)`,
      target.place,
    );
  }
  return declarations.compartmentOf(target, binding);
}

function readEvent(scope: Scope, line: Line<"event">, outer: Binding): ModelEvent {
  const { declarations } = scope;
  const entries = new Entries("a new value in this event", (subscript) => scope.indices.freeIn(subscript).length === 0);
  for (const assignment of line.assignments) {
    for (const binding of declarations.bindingsOf([assignment.target], outer)) {
      eventTarget(scope, assignment.target, binding);
      entries.add(assignment, declarations.subscriptsOf(assignment.target, binding), binding);
    }
  }
  const assignments = new Map<number, Node>();
  for (const entry of entries.byName.values()) {
    assignments.set(eventTarget(scope, entry.line.target, entry.binding), scope.read(entry));
  }
  return {
    time: readFixed(scope, line.time, outer, "The time of an event"),
    every: line.every && readFixed(scope, line.every, outer, "The period of an event"),
    assignments,
  };
}

/** In the order of the file. An index in the time makes one event for each stratum. */
export function readEvents(scope: Scope): ModelEvent[] {
  return linesOf(scope.declarations.statements, "event").flatMap((line) => {
    const free = scope.indices.freeInAll(line.every ? [line.time, line.every] : [line.time]);
    scope.indices.limit(free, 10_000, "events", line);
    return [...scope.indices.bindings(free)].map((binding) => readEvent(scope, line, binding));
  });
}

/** The `dfe` values. One may use another, and the infected are 0 in all of them. */
export function readPins(scope: Scope, infected: readonly number[]): Map<number, Node> {
  const { declarations, graph } = scope;
  const known = new Map(infected.map((compartment) => [graph.leaf("state", compartment), graph.zero]));
  known.set(graph.time, graph.zero);
  const pinned = new Map<number, Node>();
  let waiting = [...declarations.pins.byName.values()];
  while (waiting.length > 0) {
    const stuck = waiting.filter((entry) => {
      const compartment = declarations.compartmentOf(entry.line.target, entry.binding);
      const value = substituting(graph, known)(scope.read(entry));
      if (infected.includes(compartment)) {
        if (value === graph.zero) return false;
        throw new InputError(
          `"${entry.name}" is infected, so its disease-free value is 0.`,
          "Remove this line.",
          entry.line.place,
        );
      }
      if (!isFixed(value)) return true;
      known.set(graph.leaf("state", compartment), value);
      pinned.set(compartment, value);
      return false;
    });
    if (stuck.length === waiting.length) {
      throw new InputError(
        `The disease-free value of "${stuck[0].name}" depends on a compartment that no dfe line fixes.`,
        "Use parameters and initial values, as in: dfe S = S(0) + I(0)",
        stuck[0].line.value.place,
      );
    }
    waiting = stuck;
  }
  return pinned;
}

export function readUntil(scope: Scope): Node | undefined {
  const [line, second] = linesOf(scope.declarations.statements, "until");
  if (second)
    throw new InputError(`The end time is already given, on line ${line.place.line}.`, "Remove one.", second.place);
  return line && readFixed(scope, line.value, UNBOUND, "The end time");
}
