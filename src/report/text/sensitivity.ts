import { countText } from "../../common/count-text.js";
import type { Indices, MeasureDetails, SensitivityMethod, SensitivityResult } from "../../studies/sensitivity/types.js";
import { alignColumns, counted, durationText, paint, shortNumber, type TerminalStyle } from "./terminal.js";

const MOST_ROWS = 40;
const BAR_WIDTHS = { least: 10, most: 30 };

const fixed = (value: number | null) => (value === null ? "-" : value.toFixed(3).replace(/^-(?=0\.000$)/, ""));
const interval = (ends: [number, number] | null, show = fixed) =>
  ends ? `[${ends.map((end) => show(end)).join(", ")}]` : "-";
const short = (value: number | null) => shortNumber(value, 4);

/** How one method's indices are shown. */
interface View<Name extends SensitivityMethod> {
  title: string;
  header: string[];
  cells(indices: Indices<Name>): string[];
  /** The signed index that ranks the parameters, and the part of its bar that is solid. */
  bar(indices: Indices<Name>): [whole: number | null, solid?: number | null];
  /** What a full bar stands for, unless an index is larger. */
  scale: number;
  legend: string;
}

const VIEWS: { [Name in SensitivityMethod]: View<Name> } = {
  sobol: {
    title: "Sobol indices",
    header: ["S1", "95 %", "ST", "95 %"],
    cells: ({ S1, S1_ci, ST, ST_ci }) => [fixed(S1), interval(S1_ci), fixed(ST), interval(ST_ci)],
    bar: ({ S1, ST }) => [ST, S1],
    scale: 1,
    legend: "Shares of the variance: █ S1, the parameter alone; █░ ST, with its interactions.",
  },
  prcc: {
    title: "Partial rank correlations",
    header: ["PRCC", "95 %", "p"],
    cells: ({ prcc, ci, p }) => [fixed(prcc), interval(ci), p !== null && p < 1e-99 ? "<1e-99" : shortNumber(p, 2)],
    bar: ({ prcc }) => [prcc],
    scale: 1,
    legend: "The strength of each monotonic effect, with the other parameters accounted for.",
  },
  morris: {
    title: "Morris screening",
    header: ["mu*", "95 %", "mu", "sigma"],
    cells: ({ mu, mu_star, mu_star_ci, sigma }) => [
      short(mu_star),
      interval(mu_star_ci, short),
      short(mu),
      short(sigma),
    ],
    bar: ({ mu_star }) => [mu_star],
    scale: 0,
    legend: "Changes over a whole prior: mu* their size, mu their direction, sigma curvature or interactions.",
  },
  local: {
    title: "Local sensitivity",
    header: ["elasticity", "derivative"],
    cells: ({ elasticity, derivative }) => [shortNumber(elasticity), shortNumber(derivative)],
    bar: ({ elasticity }) => [elasticity],
    scale: 0,
    legend: "An elasticity is the change in per cent for a rise of 1 % in the parameter.",
  },
};

/** A bar from the left edge; or, where some are negative, from an axis in the middle. */
function barText(whole: number, solid: number, width: number, signed: boolean, style: TerminalStyle): string {
  const room = signed ? Math.floor(width / 2) : width;
  const length = Math.round(Math.abs(whole) * room);
  const bar = "█".repeat(Math.min(length, Math.round(solid * room))).padEnd(length, "░");
  if (!signed) return paint(style, "blue", bar);
  return whole < 0
    ? `${" ".repeat(room - length)}${paint(style, "orange", bar)}│`
    : `${" ".repeat(room)}│${paint(style, "blue", bar)}`;
}

function rankedTable<Name extends SensitivityMethod>(
  view: View<Name>,
  byParameter: Record<string, Indices<Name>>,
  style: TerminalStyle,
): string[] {
  const rows = Object.entries(byParameter).map(([name, indices]) => {
    const [whole, solid] = view.bar(indices);
    return {
      cells: [name, ...view.cells(indices)],
      whole: whole ?? 0,
      solid: Math.max(0, solid ?? Math.abs(whole ?? 0)),
    };
  });
  // Indices that differ only by rounding keep the model's order.
  const size = ({ whole }: { whole: number }) => Number(Math.abs(whole).toPrecision(8));
  const shown = rows.sort((a, b) => size(b) - size(a)).slice(0, MOST_ROWS);
  const [header, ...lines] = alignColumns([["parameter", ...view.header], ...shown.map(({ cells }) => cells)]);
  const width = Math.max(BAR_WIDTHS.least, Math.min(BAR_WIDTHS.most, style.width - header.length - 6));
  const scale = Math.max(view.scale, Math.abs(shown[0].whole)) || 1;
  const signed = shown.some(({ whole }) => whole < 0);
  return [
    paint(style, "dim", header),
    ...shown.map(({ whole, solid }, at) =>
      `${lines[at]}  ${barText(whole / scale, solid / scale, width, signed, style)}`.trimEnd(),
    ),
    ...(rows.length > shown.length
      ? [`and ${rows.length - shown.length} smaller ones, which --json and --out give`]
      : []),
  ];
}

function remark({ failed, empty, constant }: MeasureDetails): string {
  const parts = [
    constant && "constant",
    failed > 0 && `${countText(failed)} failed`,
    empty > 0 && `${countText(empty)} empty`,
  ];
  return parts.some(Boolean) ? ` (${parts.filter(Boolean).join(", ")})` : "";
}

/** A table for each measure, with the parameter that matters most on top. */
export function sensitivityText<Name extends SensitivityMethod>(
  result: SensitivityResult<Name>,
  style: TerminalStyle,
): string {
  const { method, evaluations, failed, seconds, sampling, measures, details } = result;
  const view: View<Name> = VIEWS[method];
  const design = sampling ? ` (${sampling.kind} design, n = ${countText(sampling.n)})` : "";
  const failures = failed > 0 ? `, ${countText(failed)} failed` : "";
  const tables = Object.entries(measures).flatMap(([label, byParameter]) => {
    const hasIndices = Object.values(byParameter).some((indices) =>
      Object.values(indices).some((value) => value !== null),
    );
    const lines = hasIndices ? rankedTable(view, byParameter, style) : ["no indices"];
    return ["", paint(style, "bold", label) + remark(details[label]), ...lines.map((line) => `  ${line}`)];
  });
  return [
    `${view.title}${design}: ${counted(evaluations, "evaluation")} in ${durationText(seconds)}${failures}`,
    ...tables,
    "",
    paint(style, "dim", view.legend),
  ].join("\n");
}
