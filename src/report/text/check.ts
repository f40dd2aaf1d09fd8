import { append } from "../../common/append.js";
import { listNames } from "../../common/suggest.js";
import type { CheckedEvent, CheckedParameter, CheckResult } from "../../studies/check-types.js";
import { firstLines, section } from "./sections.js";
import { alignColumns, counted, shortNumber, type TerminalStyle } from "./terminal.js";

const MOST_LINES = 24;
/** A longer array takes one line. */
const MOST_ENTRIES = 6;

const valueText = (value: number): string =>
  Number.isFinite(value) && !Number.isSafeInteger(value) ? shortNumber(value, 7) : String(value);

function parameterRow({ name, value, definition, prior }: CheckedParameter): string[] {
  return [name, valueText(value), [definition && `= ${definition}`, prior && `~ ${prior}`].filter(Boolean).join("  ")];
}

function arrayRow(array: string, entries: readonly CheckedParameter[]): string[] {
  const sorted = entries.map(({ value }) => value).sort((a, b) => a - b);
  const ends = new Set([sorted[0], sorted[sorted.length - 1]].map(valueText));
  const priors = entries.filter(({ prior }) => prior).length;
  const extent = `${entries[0].name} to ${entries[entries.length - 1].name}`;
  return [array, [...ends].join(" to "), priors > 0 ? `${extent}, with ${counted(priors, "prior")}` : extent];
}

function parameterLines(parameters: readonly CheckedParameter[]): string[] {
  const groups = new Map<string, CheckedParameter[]>();
  for (const parameter of parameters) {
    const key = parameter.array ?? parameter.name;
    append(groups, key, parameter);
  }
  const rows = [...groups].flatMap(([key, entries]) =>
    entries.length > MOST_ENTRIES ? [arrayRow(key, entries)] : entries.map(parameterRow),
  );
  return firstLines(alignColumns(rows, 3), 200);
}

function compartmentLines({ compartments, initial, initialPriors, infected, counters, pinned }: CheckResult): string[] {
  const rows = compartments.map((name) => {
    const prior = initialPriors[`${name}(0)`];
    const remarks = [
      infected.includes(name) && "infected",
      counters.includes(name) && "counter: nothing depends on it",
      Object.hasOwn(pinned, name) && `disease-free value fixed at ${valueText(pinned[name])}`,
      prior && `~ ${prior}`,
    ];
    return [name, valueText(initial[name]), remarks.filter(Boolean).join("; ")];
  });
  return firstLines(alignColumns(rows, 3), MOST_LINES);
}

function eventLine({ time, every, changes }: CheckedEvent): string {
  const assignments = Object.entries(changes).map(([name, value]) => `${name} = ${value}`);
  return `at ${valueText(time)}${every === null ? "" : ` every ${valueText(every)}`}: ${listNames(assignments, 3)}`;
}

function headline({ model, compartments, infected, parameters, until }: CheckResult): string {
  const parts = [
    compartments.length === 0 ? "no compartments" : counted(compartments.length, "compartment"),
    ...(compartments.length === 0 ? [] : [infected.length > 0 ? `${infected.length} infected` : "no infected line"]),
    counted(parameters.length, "parameter"),
    ...(until === null ? [] : [`until ${valueText(until)}`]),
  ];
  return `${model}: ${parts.join(", ")}`;
}

export function checkText(result: CheckResult, style: TerminalStyle): string {
  const { equations, definitions, newInfections, conserved, events, notes } = result;
  const written = [
    ...equations.map(({ compartment, text }) => [`${compartment}'`, `= ${text}`]),
    ...definitions.map(({ name, text }) => [name, `= ${text}`]),
  ];
  const infections = newInfections.map(({ compartment, term }) => [`into ${compartment}`, term]);
  const shortened = (rows: string[][]): string[] => firstLines(alignColumns(rows, 2), MOST_LINES);
  return [
    headline(result),
    ...section(style, "Compartments, at the start", compartmentLines(result)),
    ...section(style, "Parameters", parameterLines(result.parameters)),
    ...section(style, "Equations", shortened(written)),
    ...section(style, "New infections", shortened(infections)),
    ...section(style, events.length > 0 ? "Conserved between events" : "Conserved", firstLines(conserved, 8)),
    ...section(style, "Events", firstLines(events.map(eventLine), MOST_LINES)),
    ...section(
      style,
      "Worth a look",
      notes.flatMap((note) => `- ${note}`.split("\n")),
    ),
    ...(notes.length === 0 ? ["", "Nothing looks wrong."] : []),
  ].join("\n");
}
