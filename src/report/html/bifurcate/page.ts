import type { Model } from "../../../model/model.js";
import type { BifurcationResult } from "../../../studies/bifurcate/types.js";
import { counted, shortNumber } from "../../text/terminal.js";
import { section, table } from "../blocks.js";
import { drawFigure, panelSize } from "../draw/figure.js";
import { isFlat, rangeOf } from "../draw/scale.js";
import type { Page } from "../page.js";
import { familiesOf, familyLabel } from "../simulate/series.js";
import { diagramPanel, diagramSwatches, type Quantity } from "./diagram.js";
import { planeFigure } from "./plane.js";
import { pointName } from "./style.js";

const MOST_PANELS = 9;

/** A counter has no value, and adds nothing. */
function sumOf(label: string, compartments: readonly string[]): Quantity {
  return { label, of: ({ state }) => compartments.reduce((sum, name) => sum + (state[name] ?? 0), 0) };
}

export function bifurcatePage(result: BifurcationResult, model: Model): Page {
  const { vary, held = {}, shown, branches, points, warnings } = result;
  const parameter: Quantity = { label: vary[0].name, of: ({ parameters }) => parameters[vary[0].name] };
  const r0: Quantity = { label: "R0", of: ({ R0 }) => R0 ?? NaN };
  const height = sumOf(shown.label, shown.compartments);
  const all = branches.flatMap((branch) => branch.points);
  const heldText = Object.entries(held).map(([name, value]) => `, at ${name} = ${shortNumber(value)}`);
  const swatches = diagramSwatches(result);
  const diagram = (title: string, across: Quantity) =>
    drawFigure({
      title,
      caption: `${height.label} at each equilibrium against ${across.label}${heldText.join("")}.`,
      panels: [diagramPanel(result, [across, height], panelSize(1))],
      swatches,
    });
  const families = familiesOf(model.compartments, model.infected).filter(({ members }) =>
    members.some((name) => all.some(({ state }) => state[name] !== null)),
  );
  const sums = families.slice(0, MOST_PANELS).map((family) => sumOf(familyLabel(family), family.members));
  const fewer = sums.length < families.length ? ` It shows ${sums.length} of the ${families.length}.` : "";
  const addsR0 =
    !isFlat(rangeOf(all.map(r0.of)) ?? [0, 0]) &&
    all.some((point) => Math.abs(r0.of(point) - parameter.of(point)) > 1e-9);
  const rows = points.map((point) => [
    pointName(point),
    ...[parameter, r0, height].map(({ of }) => !Number.isNaN(of(point)) && shortNumber(of(point), 7)),
    point.period !== undefined && shortNumber(point.period, 6),
  ]);
  const ranges = vary.map(({ name, from, to }) => `${name} from ${shortNumber(from)} to ${shortNumber(to)}`);
  return {
    title: `Bifurcations of ${model.name}`,
    lead: `For ${ranges.join(" and ")}. Along ${parameter.label}${heldText.join("")}: ${counted(points.length, "bifurcation")}.`,
    notes: warnings,
    blocks: [
      ...section("Bifurcations", table(["type", parameter.label, "R0", height.label, "period"], rows)),
      ...section(
        "Figures",
        vary.length > 1 && planeFigure(result),
        diagram("Bifurcation diagram", parameter),
        addsR0 && diagram("Against R0", r0),
        sums.length > 1 &&
          drawFigure({
            title: "Compartments",
            caption: `The same branches in each compartment.${fewer}`,
            panels: sums.map((sum) =>
              diagramPanel(result, [parameter, sum], panelSize(sums.length), { hasLabels: false }),
            ),
            swatches,
          }),
      ),
    ],
  };
}
