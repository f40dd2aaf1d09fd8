import type { Simulation } from "../../../studies/simulate/result.js";
import { shortNumber } from "../../text/terminal.js";
import { distinctColours, lineRamp, orderedColours } from "../draw/colours.js";
import type { Figure } from "../draw/figure.js";
import { type Range, rangeOf, spreadIndices, wantsLog } from "../draw/scale.js";

/** A compartment, or all strata of one. */
export interface Family {
  name: string;
  members: string[];
  isInfected: boolean;
}

const MOST_SWATCHES = 12;
const MOST_SCENARIOS = 40;

export function familiesOf(compartments: readonly string[], infected: readonly string[]): Family[] {
  const families = new Map<string, Family>();
  for (const member of compartments) {
    const name = member.replace(/\[.*/, "");
    const family = families.get(name) ?? { name, members: [], isInfected: infected.includes(member) };
    families.set(name, family);
    family.members.push(member);
  }
  return [...families.values()];
}

export function familyLabel({ name, members }: Family): string {
  return members.length > 1 ? `total ${name}` : members[0];
}

/** One column of a simulation in one scenario. */
export function pathOf({ columns, times }: Simulation, name: string, scenario: number): Float64Array {
  return columns[name].subarray(scenario * times.length, (scenario + 1) * times.length);
}

/** A family's total over time. In an ensemble it is the mean, since only means add up. */
export function totalOf(simulation: Simulation, { members }: Family, scenario: number): Float64Array {
  const total = new Float64Array(simulation.times.length);
  for (const member of members) {
    const path = pathOf(simulation, simulation.sampling ? `${member}.mean` : member, scenario);
    for (let at = 0; at < total.length; at++) total[at] += path[at];
  }
  return total;
}

export function scenarioLabel({ scenarios, axes }: Simulation, scenario: number): string {
  const { parameters, failed } = scenarios[scenario];
  const values = axes
    .filter(({ count }) => count > 1)
    .map(({ name }) => `${name} = ${shortNumber(parameters[name], 4)}`);
  return values.join(", ") + (failed > 0 && values.length > 0 ? " (failed)" : "");
}

/** The scenarios that are drawn together, with their colours and the legend that explains those. */
export interface ScenarioKey extends Pick<Figure, "swatches" | "ramp"> {
  shown: { scenario: number; name: string; colour: string }[];
  /** For the caption, where some are left out. */
  note: string;
}

export function scenarioKey(simulation: Simulation, most = MOST_SCENARIOS): ScenarioKey {
  const { scenarios } = simulation;
  const axes = simulation.axes.filter(({ count }) => count > 1);
  const hasRamp = axes.length === 1 && Math.min(most, scenarios.length) > MOST_SWATCHES;
  const picked = spreadIndices(scenarios.length, Math.min(most, hasRamp ? MOST_SCENARIOS : MOST_SWATCHES));
  const note =
    picked.length < scenarios.length ? ` It shows ${picked.length} of the ${scenarios.length} scenarios.` : "";
  const withColours = (colours: string[]) =>
    picked.map((scenario, at) => ({ scenario, name: scenarioLabel(simulation, scenario), colour: colours[at] }));
  if (hasRamp) {
    const [{ name, log, values: listed }] = axes;
    const values = picked.map((scenario) => scenarios[scenario].parameters[name]);
    const ramp = lineRamp(name, rangeOf(values) as Range, log || (listed !== undefined && wantsLog(listed)));
    return { shown: withColours(values.map((value) => ramp.colour(ramp.position(value)))), ramp, note };
  }
  const shown = withColours((axes.length === 1 && picked.length > 4 ? orderedColours : distinctColours)(picked.length));
  const swatches = shown.map(({ name, colour }) => ({ label: name, colour, shape: "line" as const }));
  return { shown, swatches: picked.length > 1 ? swatches : [], note };
}
