import * as Plot from "@observablehq/plot";
import type { BifurcationResult, BranchPoint, Location } from "../../../studies/bifurcate/types.js";
import { pointLabels } from "../draw/labels.js";
import type { Swatch } from "../draw/legend.js";
import { drawPanel, type Panel, pixelsAcross, pixelsDown, type Size } from "../draw/panel.js";
import { isFlat, type Range, rangeOf, scaleAround } from "../draw/scale.js";
import { BRANCH_COLOURS, pointMarks, pointName, TYPES, thinned } from "./style.js";

/** Something to put on an axis. */
export interface Quantity {
  label: string;
  of(location: Location): number;
}

const MOST_POINTS = 2000;

/** The stretches of a branch that are stable or unstable throughout. A bifurcation belongs to both of its sides. */
function stretchesOf(points: readonly BranchPoint[]): { isStable: boolean; points: BranchPoint[] }[] {
  const stretches: ReturnType<typeof stretchesOf> = [];
  for (let at = 1; at < points.length; at++) {
    const ends = [points[at - 1], points[at]].filter(({ bifurcation }) => !bifurcation);
    const isStable = ends.length > 0 && ends.every(({ stable }) => stable);
    if (stretches.at(-1)?.isStable !== isStable) stretches.push({ isStable, points: [points[at - 1]] });
    stretches[stretches.length - 1].points.push(points[at]);
  }
  return stretches;
}

export function diagramSwatches({ branches, points }: BifurcationResult): Swatch[] {
  const lines = branches.flatMap(({ kind, points }) =>
    stretchesOf(points).map(({ isStable }): Swatch => {
      const label = `${kind}, ${isStable ? "stable" : "unstable"}`;
      return { label, colour: BRANCH_COLOURS[kind], shape: isStable ? "line" : "dashed" };
    }),
  );
  const all = [...lines.sort((a, b) => (a.label < b.label ? -1 : 1)), ...points.map(({ type }) => TYPES[type])];
  return [...new Map(all.map((swatch) => [swatch.label, swatch])).values()];
}

/** The branches in the plane of two quantities: stable solid, unstable dashed. */
export function diagramPanel(
  { branches, points: special, vary }: BifurcationResult,
  [across, up]: [Quantity, Quantity],
  size: Size,
  { hasLabels = true } = {},
): Panel {
  const curves = branches.map(({ kind, points }) => {
    const changes = (at: number) => [-1, 1].some((step) => points[at + step]?.stable !== points[at].stable);
    const matters = (at: number) => changes(at) || points[at].bifurcation !== undefined;
    return { kind, points: thinned(points, MOST_POINTS / branches.length, matters) };
  });
  const all = curves.flatMap(({ kind, points }) => points.map((point) => ({ ...point, kind })));
  const [xs, ys] = [all.map(across.of), all.map(up.of)];
  const [{ name, from, to }] = vary;
  const reach = rangeOf(across.label === name ? [from, to] : xs) ?? [0, 1];
  const x = isFlat(reach) ? scaleAround(across.label, reach) : { label: across.label, domain: reach };
  const y = scaleAround(up.label, rangeOf(ys));
  const foot = Math.min(y.domain[0], (rangeOf(ys)?.[0] ?? 0) - 0.04 * (y.domain[1] - y.domain[0]));
  const frame = { ...size, x, y: { ...y, domain: [foot, y.domain[1]] as Range } };
  const lines = curves.flatMap(({ kind, points }) =>
    stretchesOf(points).map(({ isStable, points }) =>
      Plot.line(points, {
        x: across.of,
        y: up.of,
        stroke: BRANCH_COLOURS[kind],
        strokeWidth: isStable ? 2.2 : 1.6,
        strokeDasharray: isStable ? undefined : "6 5",
        ariaDescription: isStable ? "stable" : "unstable",
      }),
    ),
  );
  const [specialXs, specialYs] = [special.map(across.of), special.map(up.of)];
  const labels = hasLabels ? pointLabels(frame, specialXs, specialYs, special.map(pointName), { xs, ys }) : null;
  const verdictOf = ({ stable, bifurcation }: BranchPoint) => bifurcation ?? (stable ? "stable" : "unstable");
  const columns = [
    { name: "branch", values: all.map((point) => `${point.kind}, ${verdictOf(point)}`) },
    { name: across.label, values: xs },
    { name: up.label, values: ys },
  ];
  const probe = { columns, xs: pixelsAcross(frame, xs), ys: pixelsDown(frame, ys) };
  return drawPanel({ ...frame, marks: [...lines, pointMarks(special, specialXs, specialYs), labels] }, probe);
}
