import type {
  Bifurcation,
  BifurcationCurve,
  BifurcationResult,
  BifurcationType,
  Branch,
  Location,
  VariedRange,
} from "../../studies/bifurcate/types.js";
import { type Mark, Picture, type Position, type Scale } from "./branch-picture.js";
import { firstLines, section } from "./sections.js";
import { alignColumns, paint, shortNumber, type TerminalStyle } from "./terminal.js";

const STABLE: Mark = { sign: "●", colour: "blue", meaning: "stable" };
const UNSTABLE: Mark = { sign: "·", colour: "orange", meaning: "unstable" };
const NEUTRAL: Mark = { sign: "○", colour: "dim", meaning: "neutral within rounding" };
const THRESHOLD: Mark = { sign: "R", colour: "blue", meaning: "R0 = 1" };
const TYPES: Record<BifurcationType, Mark> = {
  transcritical: { sign: "T", colour: "yellow", meaning: "transcritical" },
  pitchfork: { sign: "P", colour: "yellow", meaning: "pitchfork" },
  fold: { sign: "F", colour: "purple", meaning: "fold" },
  hopf: { sign: "H", colour: "green", meaning: "Hopf" },
};
const MARKS = [STABLE, UNSTABLE, NEUTRAL, THRESHOLD, ...Object.values(TYPES)];
const MOST_LINES = 20;

function scaleOf({ name, from, to }: VariedRange): Scale {
  return { label: name, low: Math.min(from, to), high: Math.max(from, to) };
}

function heightOf({ shown }: BifurcationResult, { state }: Location): number {
  return shown.compartments.reduce((sum, name) => sum + (state[name] ?? 0), 0);
}

function markOf({ stable, neutral }: Branch["points"][number]): Mark {
  return stable ? STABLE : neutral ? NEUTRAL : UNSTABLE;
}

/** A branch that shoots up within a sliver of the range is cut off, or it would flatten all else. */
function heightScale(result: BifurcationResult, positionOf: (location: Location) => Position): Scale {
  const { low, high } = scaleOf(result.vary[0]);
  const extremes = (heights: number[]): number[] => [
    heights.reduce((a, b) => Math.min(a, b), 0),
    heights.reduce((a, b) => Math.max(a, b), 0),
  ];
  const lines = result.branches.map(({ points }) => points.map(positionOf));
  const gentle = lines.flatMap((line) =>
    line.filter(([x], k) => k > 0 && Math.abs(x - line[k - 1][0]) > (high - low) / 500),
  );
  const [all, most] = [lines.flat(), [...gentle, ...result.points.map(positionOf)]].map((some) =>
    extremes(some.map(([, y]) => y)),
  );
  const [bottom, top] = all[1] - all[0] > 10 * (most[1] - most[0]) && most[1] > most[0] ? most : all;
  return { label: result.shown.label, low: bottom, high: top > bottom ? top : bottom + 1 };
}

function diagramLines(result: BifurcationResult, style: TerminalStyle): string[] {
  const [range] = result.vary;
  const positionOf = (location: Location): Position => [location.parameters[range.name], heightOf(result, location)];
  const picture = new Picture(scaleOf(range), heightScale(result, positionOf), style);
  for (const mark of [NEUTRAL, UNSTABLE, STABLE]) {
    for (const { points } of result.branches) {
      for (const [k, point] of points.entries()) {
        if (k > 0 && !point.bifurcation && markOf(point) === mark)
          picture.draw(mark, positionOf(points[k - 1]), positionOf(point));
      }
    }
  }
  for (const point of result.points) picture.draw(TYPES[point.type], positionOf(point));
  return picture.lines(MARKS);
}

function pointLines(result: BifurcationResult): string[] {
  const { name } = result.vary[0];
  const hasR0 = result.points.some(({ R0 }) => R0 !== null);
  const cells = (point: Bifurcation): string[] => [
    [TYPES[point.type].meaning, point.direction ?? [], point.period ? `period ${shortNumber(point.period, 7)}` : []]
      .flat()
      .join(", "),
    shortNumber(point.parameters[name], 10),
    ...(hasR0 ? [shortNumber(point.R0, 7)] : []),
    shortNumber(heightOf(result, point), 7),
  ];
  if (result.points.length === 0) return ["None was found in this range."];
  return alignColumns([["", name, ...(hasR0 ? ["R0"] : []), result.shown.label], ...result.points.map(cells)]);
}

/** A branch in words: its stretches of like stability, in order. */
function branchLine({ kind, points }: Branch, name: string, number: number): string[] {
  const plain = points.filter(({ bifurcation }) => !bifurcation);
  const starts = plain.filter((point, k) => k === 0 || markOf(point) !== markOf(plain[k - 1]));
  const values = [...starts, points[points.length - 1]].map(({ parameters }) => shortNumber(parameters[name], 5));
  const stretches = starts.map(
    (point, k) => `${markOf(point).meaning} ${k === 0 ? `from ${values[0]} ` : ""}to ${values[k + 1]}`,
  );
  return [kind === "equilibrium" ? `branch ${number}` : kind, stretches.join(", ")];
}

function curveMark({ type, points }: BifurcationCurve): Mark {
  const isThreshold =
    type === "transcritical" &&
    points.some(({ R0 }) => R0 !== null) &&
    points.every(({ R0 }) => Math.abs((R0 ?? 1) - 1) < 1e-6);
  return isThreshold ? THRESHOLD : TYPES[type];
}

function planeLines({ vary, curves }: BifurcationResult, style: TerminalStyle): string[] {
  const [across, up] = vary;
  const title = `Curves in the plane of ${across.name} and ${up.name}`;
  if (curves.length === 0) return section(style, title, ["None was found in these ranges."]);
  const picture = new Picture(scaleOf(across), scaleOf(up), style);
  const rows = curves.map((curve) => {
    const mark = curveMark(curve);
    const line = curve.points.map(({ parameters }): Position => [parameters[across.name], parameters[up.name]]);
    for (let k = 1; k < line.length; k++) picture.draw(mark, line[k - 1], line[k]);
    const [first, last] = [line[0], line[line.length - 1]].map(
      (end) => `(${end.map((x) => shortNumber(x)).join(", ")})`,
    );
    return [mark.meaning, first === last ? `closed, through ${first}` : `from ${first} to ${last}`];
  });
  return [...section(style, title, firstLines(alignColumns(rows, 2), MOST_LINES)), "", ...picture.lines(MARKS)];
}

export function bifurcateText(result: BifurcationResult, style: TerminalStyle): string {
  const { model, vary, held = {}, branches } = result;
  const { label, low, high } = scaleOf(vary[0]);
  const holding = Object.entries(held).map(([name, value]) => `, at ${name} = ${shortNumber(value)}`);
  const title = `${paint(style, "bold", model)}: equilibria for ${label} from ${shortNumber(low, 10)} to ${shortNumber(high, 10)}${holding}`;
  const branchRows = branches.map((branch, k) => branchLine(branch, label, k));
  const alongFirst =
    branches.length === 0
      ? ["", "No equilibrium was found to follow. That does not show that there is none: try other initial values."]
      : [
          ...section(style, "Bifurcations", firstLines(pointLines(result), MOST_LINES)),
          ...section(style, "Branches", firstLines(alignColumns(branchRows, 2), MOST_LINES)),
          "",
          ...diagramLines(result, style),
        ];
  return [title, ...alongFirst, ...(vary.length > 1 ? planeLines(result, style) : [])].join("\n");
}
