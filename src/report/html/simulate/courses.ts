import type { Simulation } from "../../../studies/simulate/result.js";
import { counted } from "../../text/terminal.js";
import { COLOURS, distinctColours, lineRamp } from "../draw/colours.js";
import { drawFigure, panelSize } from "../draw/figure.js";
import type { Swatch } from "../draw/legend.js";
import { type Band, type Line, type LineOptions, linePanel } from "../draw/line-panel.js";
import { labelled, linearTicks, type Range, rangeOf, scaleAround, spreadIndices } from "../draw/scale.js";
import type { Markup } from "../markup.js";
import { type Family, familyLabel, pathOf, scenarioKey, scenarioLabel, totalOf } from "./series.js";

const MOST_PANELS = 12;
const MOST_STRATA = 40;
/** Points in all lines of a figure. Each costs about 20 bytes, with its read-out. */
const MOST_POINTS = 30_000;

type Course = Pick<LineOptions, "title" | "y" | "lines" | "bands">;

function panelsOf({ times }: Simulation, courses: readonly Course[]) {
  const curves = courses.reduce((sum, { lines, bands = [] }) => sum + lines.length + 2 * bands.length, 0);
  const mostPoints = Math.max(20, Math.min(2 * panelSize(courses.length).width, Math.floor(MOST_POINTS / curves)));
  const x = { label: "t", domain: [times[0], times[times.length - 1]] as Range };
  return courses.map((course) => linePanel({ ...panelSize(courses.length), ...course, x, xs: times, mostPoints }));
}

/** Up to `most` in their own order, the infected first where not all fit. */
function someOf<Item extends { isInfected: boolean }>(items: readonly Item[], most: number): [Item[], note: string] {
  if (items.length <= most) return [[...items], ""];
  const kept = items.toSorted((a, b) => Number(b.isInfected) - Number(a.isInfected)).slice(0, most);
  return [items.filter((item) => kept.includes(item)), ` It shows ${most} of the ${items.length} compartments.`];
}

/** All compartments in one panel for each scenario, side by side on one scale. */
export function overviewFigure(simulation: Simulation, families: readonly Family[]): Markup {
  const [shown, fewer] = someOf(families, 8);
  const colours = distinctColours(shown.length);
  const { shown: scenarios, note } = scenarioKey(simulation, 9);
  const lines = scenarios.map(({ scenario }) =>
    shown.map((family, at) => ({
      name: familyLabel(family),
      values: totalOf(simulation, family, scenario),
      colour: colours[at],
    })),
  );
  const y = scaleAround(
    simulation.sampling ? "mean size" : "size",
    rangeOf(...lines.flat().map(({ values }) => values)),
  );
  const courses = scenarios.map(({ name }, at) => ({ title: name || undefined, y, lines: lines[at] }));
  return drawFigure({
    title: scenarios.length > 1 ? "Scenarios side by side" : "Trajectories",
    caption: `${simulation.sampling ? "The mean of each compartment" : "The compartments"} over time.${fewer}${note}`,
    panels: panelsOf(simulation, courses),
    swatches: lines[0].map(({ name, colour }) => ({ label: name, colour, shape: "line" })),
  });
}

/** A panel for each compartment, on a scale of its own, with a line for each scenario. */
export function compartmentFigure(simulation: Simulation, families: readonly Family[]): Markup {
  const [shown, fewer] = someOf(families, MOST_PANELS);
  const { shown: scenarios, note, ...legend } = scenarioKey(simulation);
  const courses = shown.map((family) => ({
    y: familyLabel(family),
    lines: scenarios.map(({ scenario, name, colour }) => ({
      name: name ? `${family.name} at ${name}` : family.name,
      values: totalOf(simulation, family, scenario),
      colour,
    })),
  }));
  const caption = `Each on a scale of its own.${fewer}${note}`;
  return drawFigure({ title: "Compartments", caption, panels: panelsOf(simulation, courses), ...legend });
}

/** A panel for each compartment with strata, with a line for each stratum, in the first scenario. */
export function strataFigure(simulation: Simulation, families: readonly Family[]): Markup {
  const [shown, fewer] = someOf(
    families.filter(({ members }) => members.length > 1),
    MOST_PANELS,
  );
  const count = Math.max(2, ...shown.map(({ members }) => members.length));
  const indexOf = (member: string) => Number(/\[(-?\d+)\]$/.exec(member)?.[1]);
  const indices = shown.flatMap(({ members }) => members.map(indexOf));
  const hasOneIndex = indices.every(Number.isFinite);
  const range: Range = (hasOneIndex && rangeOf(indices)) || [1, count];
  const ticks = labelled(linearTicks(range, 7).filter(Number.isInteger));
  const ramp = { ...lineRamp(hasOneIndex ? "stratum" : "stratum, in the model's order", range), ticks };
  const suffix = simulation.sampling ? ".mean" : "";
  const courses = shown.map(({ name, members }) => ({
    y: simulation.sampling ? `mean ${name}` : name,
    lines: spreadIndices(members.length, MOST_STRATA).map((at) => ({
      name: members[at] + suffix,
      values: pathOf(simulation, members[at] + suffix, 0),
      colour: ramp.colour(ramp.position(hasOneIndex ? indexOf(members[at]) : at + 1)),
    })),
  }));
  const where = simulation.scenarios.length > 1 ? `, at ${scenarioLabel(simulation, 0)}` : "";
  const thinned = count > MOST_STRATA ? ` It shows ${MOST_STRATA} of the ${count} strata.` : "";
  const caption = `A line for each stratum${where}.${fewer}${thinned}`;
  return drawFigure({ title: "Strata", caption, panels: panelsOf(simulation, courses), ramp });
}

/** An ensemble's median and bands for each compartment. Quantiles do not add up, so strata stay apart. */
export function bandFigure(simulation: Simulation, families: readonly Family[]): Markup {
  const [shown] = someOf(families, MOST_PANELS);
  const each = Math.floor(MOST_PANELS / shown.length);
  const names = shown.flatMap(({ members }) => spreadIndices(members.length, each).map((at) => members[at]));
  const { shown: scenarios, note, swatches = [] } = scenarioKey(simulation, 4);
  const isAlone = scenarios.length === 1;
  const courses = names.map((name) => {
    const [lines, bands]: [Line[], Band[]] = [[], []];
    for (const { scenario, name: where, colour } of scenarios) {
      const label = (statistic: string) => `${name}.${statistic}${where && ` at ${where}`}`;
      const path = (statistic: string) => pathOf(simulation, `${name}.${statistic}`, scenario);
      const band = (low: string, high: string, opacity: number) =>
        bands.push({ names: [label(low), label(high)], low: path(low), high: path(high), colour, opacity });
      lines.push({ name: label("q50"), values: path("q50"), colour });
      band("q025", "q975", 0.17);
      if (!isAlone) continue;
      lines.push({ name: label("mean"), values: path("mean"), colour: COLOURS.ink, dashed: true });
      band("q25", "q75", 0.25);
    }
    return { y: name, lines, bands };
  });
  const colour = isAlone ? scenarios[0].colour : COLOURS.ink;
  const legend: Swatch[] = [
    { label: "median", colour, shape: "line" },
    { label: "central 95 %", colour, opacity: 0.17, shape: "box" },
    { label: "central 50 %", colour, opacity: 0.38, shape: "box" },
    { label: "mean", colour: COLOURS.ink, shape: "dashed" },
  ];
  const all = simulation.compartments.length;
  const fewer = names.length < all ? ` It shows ${names.length} of the ${all} compartments.` : "";
  return drawFigure({
    title: "Bands",
    caption: `Over ${counted(simulation.sampling?.n ?? 1, "draw")}, at each time.${fewer}${note}`,
    panels: panelsOf(simulation, courses),
    swatches: [...swatches, ...legend.slice(0, isAlone ? 4 : 2)],
  });
}
