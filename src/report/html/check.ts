import type { CheckResult } from "../../studies/check-types.js";
import { counted, shortNumber } from "../text/terminal.js";
import { paragraph, section, table } from "./blocks.js";
import { clipped, html } from "./markup.js";
import type { Page } from "./page.js";
import { equationList } from "./typeset.js";

const code = (text: string | undefined) => text && html`<code>${clipped(text, 400)}</code>`;
const exact = (value: number) => shortNumber(value, 7);

function compartmentTable({ compartments, infected, counters, initial, initialPriors, pinned }: CheckResult) {
  const rows = compartments.map((name) => {
    const roles = [
      infected.includes(name) && "infected",
      counters.includes(name) && "counter",
      Object.hasOwn(pinned, name) && `disease-free value ${exact(pinned[name])}`,
    ];
    return [name, roles.filter(Boolean).join(", "), initialPriors[`${name}(0)`], exact(initial[name])];
  });
  return table(["compartment", "role", "prior", "initial value"], rows, 3);
}

export function checkPage(result: CheckResult): Page {
  const { model, compartments, parameters, until, newInfections, conserved, events } = result;
  const terms = newInfections.map(({ compartment, term }) => [compartment, code(term)]);
  const values = parameters.map(({ name, definition, prior, value }) => [name, code(definition), prior, exact(value)]);
  const happenings = events.map(({ time, every, changes }) => [
    exact(time),
    every === null ? "once" : `every ${exact(every)}`,
    code(
      Object.entries(changes)
        .map((change) => change.join(" = "))
        .join(", "),
    ),
  ]);
  const end = until === null ? "no end time" : `until t = ${exact(until)}`;
  return {
    title: `How ${model} was read`,
    lead: `${counted(compartments.length, "compartment")}, ${counted(parameters.length, "parameter")}, ${end}.`,
    notes: result.notes,
    blocks: [
      ...section("Equations", equationList(result.equations, result.definitions)),
      ...section("New infections", table(["into", "term"], terms, 2)),
      ...section(
        "Compartments",
        compartmentTable(result),
        conserved.length > 0 && paragraph("Conserved: ", code(conserved.join(";  "))),
      ),
      ...section("Parameters", table(["parameter", "definition", "prior", "value"], values, 3)),
      ...section("Events", table(["time", "repeats", "changes"], happenings, 3)),
    ],
  };
}
