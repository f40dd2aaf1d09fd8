import { checkPrior, priorText } from "../design/priors.js";
import { conservedTotals } from "../model/conserved.js";
import { dependsOnTime, frozenTimeNote, writeModel } from "../model/describe.js";
import { doubtsAbout } from "../model/doubts.js";
import type { Model, Parameter } from "../model/model.js";
import { modelPrinter } from "../model/naming.js";
import { inputsWith } from "../model/settings.js";
import { countersOf } from "../model/steady.js";
import { systemOf } from "../model/system.js";
import { evaluating } from "../symbolic/evaluate.js";
import type { Node } from "../symbolic/node.js";
import type { CheckedParameter, CheckOptions, CheckResult } from "./check-types.js";
import { checkOptionNames } from "./run/study.js";

/** Shares of the run at which totals are tested, so that a loss that starts late is seen. */
const TESTED_TIMES = [0, 0.37, 0.93];

function priorOf({ name, prior }: Parameter): string | undefined {
  return prior && priorText(checkPrior(prior, name));
}

/** Says how a model was read, and what looks wrong in it. It compiles nothing. */
export function check(model: Model, options: CheckOptions = {}): CheckResult {
  const system = systemOf(model);
  checkOptionNames(options, ["set"]);
  const { graph, scope, infected, infectedTerms } = system;
  const { compartments } = model;
  const inputs = inputsWith(model, options.set);
  const numberOf = evaluating(graph, { inputs });
  const print = modelPrinter(system);
  const until = system.until && numberOf(system.until);
  const byCompartment = <T>(nodes: Iterable<[number, Node]>, show: (node: Node) => T): Record<string, T> =>
    Object.fromEntries([...nodes].map(([k, node]) => [compartments[k], show(node)]));
  const describe = (parameter: Parameter): CheckedParameter => {
    const { name, array } = parameter;
    const node = scope.nodes.get(name) as Node;
    const prior = priorOf(parameter);
    return {
      name,
      value: numberOf(node),
      ...(Number.isNaN(inputs[node.value]) && { definition: print.spelledOut(node) }),
      ...(prior && { prior }),
      ...(array && { array }),
    };
  };
  const starts = model.parameters.filter(({ kind, prior }) => kind === "initial" && prior);
  const timeNote = infected.length > 0 ? frozenTimeNote(system, "R0 and the equilibria") : undefined;
  const times = TESTED_TIMES.map((share) => share * (until ?? 100));
  return {
    model: model.name,
    compartments: [...compartments],
    infected: [...model.infected],
    parameters: model.parameters.filter(({ kind }) => kind !== "initial").map(describe),
    initial: byCompartment(system.initial.entries(), numberOf),
    initialPriors: Object.fromEntries(starts.map((start) => [start.name, priorOf(start) as string])),
    until: until ?? null,
    ...writeModel(system),
    newInfections: infected.flatMap((compartment, k) =>
      infectedTerms[k]
        .filter(({ isNew }) => isNew)
        .map(({ node }) => ({ compartment: compartments[compartment], term: print(node) })),
    ),
    conserved: conservedTotals(system, inputs, times),
    counters: [...countersOf(system)].sort((a, b) => a - b).map((k) => compartments[k]),
    pinned: byCompartment(system.pinned, numberOf),
    events: system.events.map(({ time, every, assignments }) => ({
      time: numberOf(time),
      every: every ? numberOf(every) : null,
      changes: byCompartment(assignments, print),
    })),
    dependsOnTime: dependsOnTime(system),
    notes: [...model.notes, ...doubtsAbout(system, inputs), ...(timeNote ? [timeNote] : [])],
  };
}
