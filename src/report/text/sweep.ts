import { countText } from "../../common/count-text.js";
import type { SolverSettings } from "../../engine/types.js";
import { isFailure, STATUS, STATUS_ADVICE, type StatusName } from "../../kernel/status.js";
import type { SweepResult, SweepSummary } from "../../studies/sweep/summary.js";
import { mapLines } from "./map.js";
import {
  alignColumns,
  counted,
  durationText,
  paint,
  percentText,
  shortNumber,
  type TerminalStyle,
} from "./terminal.js";

const STATISTICS = {
  mean: "mean",
  sd: "sd",
  min: "min",
  q025: "2.5 %",
  q50: "median",
  q975: "97.5 %",
  max: "max",
} as const;

function troubles({ status }: SweepSummary): [Exclude<StatusName, "ok">, number][] {
  const found = Object.entries(status).filter(([name]) => name !== "ok") as [Exclude<StatusName, "ok">, number][];
  return found.sort((a, b) => b[1] - a[1]);
}

/** One warning for each status other than `ok`, with its count and its mend. */
export function statusWarnings(summary: SweepSummary): string[] {
  return troubles(summary).map(([name, count]) => {
    const what = isFailure(STATUS[name]) ? "failed with" : count === 1 ? "has" : "have";
    return `${countText(count)} of ${counted(summary.points, "point")} ${what} the status ${name}.\n  ${STATUS_ADVICE[name]}`;
  });
}

function solverText({ solver, dt, rtol, until, precision }: SolverSettings): string {
  const method = dt === undefined ? `${solver} solver at rtol ${shortNumber(rtol)}` : `RK4 at step ${shortNumber(dt)}`;
  return `${method} until ${shortNumber(until)}${precision === "f32" ? ", in f32" : ""}`;
}

function headline(summary: SweepSummary): string {
  const { points, failed, seconds, solver } = summary;
  const causes = troubles(summary).filter(([name]) => isFailure(STATUS[name]));
  const byCause = causes.map(([name, count]) => (causes.length > 1 ? `${countText(count)} ${name}` : name)).join(", ");
  const failures = failed > 0 ? `${countText(failed)} failed (${byCause})` : "none failed";
  return `${counted(points, "point")} in ${durationText(seconds)}, ${failures}${solver ? `; ${solverText(solver)}` : ""}`;
}

function valueLines({ summary }: SweepResult): string[] {
  const rows = Object.entries(summary.measures).map(([label, { failed, counts, mean }]) => {
    const value = counts ? Object.keys(counts)[0] : mean === null ? "never" : shortNumber(mean, 7);
    return [label, failed > 0 ? "failed" : value];
  });
  return alignColumns(rows, 2);
}

function statisticsLines({ summary }: SweepResult, style: TerminalStyle): string[] {
  const numeric = Object.entries(summary.measures).filter(([, { counts }]) => !counts);
  if (numeric.length === 0) return [];
  const names = Object.keys(STATISTICS) as (keyof typeof STATISTICS)[];
  const leftOut = (["failed", "empty"] as const).filter((kind) => numeric.some(([, measure]) => measure[kind]));
  const rows = numeric.map(([label, measure]) => [
    label,
    ...names.map((name) => shortNumber(measure[name])),
    ...leftOut.map((kind) => countText(measure[kind] ?? 0)),
  ]);
  const [header, ...lines] = alignColumns([["", ...Object.values(STATISTICS), ...leftOut], ...rows]);
  return [paint(style, "dim", header), ...lines];
}

/** Each share is of the points at which its measure has a value. */
function shareLines({ summary, measures }: SweepResult): string[] {
  const r0 = measures.find(({ isR0 }) => isR0);
  const rows = measures.flatMap((info) => {
    const { failed, empty = 0, counts, mean } = summary.measures[info.label];
    const known = summary.points - failed - empty;
    const shares = Object.entries(counts ?? {}).map(([name, count]) => [`${info.label} ${name}`, count] as const);
    if (info.isCondition) shares.push([`${info.label} holds`, Math.round((mean ?? 0) * known)]);
    if (info === r0 && summary.R0) {
      const { below, above } = summary.R0;
      shares.push([`${info.label} < 1`, below], [`${info.label} > 1`, above]);
      if (known > below + above) shares.push([`${info.label} = 1`, known - below - above]);
    }
    const base = known < summary.points ? `of the ${countText(known)} with a value` : "";
    return known === 0 ? [] : shares.map(([what, count]) => [what, countText(count), percentText(count, known), base]);
  });
  return alignColumns(rows);
}

/** A sweep's summary for the terminal. */
export function sweepText(result: SweepResult, style: TerminalStyle): string {
  const { summary, map } = result;
  const details = summary.points === 1 ? [valueLines(result)] : [statisticsLines(result, style), shareLines(result)];
  const sections = [[headline(summary)], ...details, map ? mapLines(map, style) : []];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}
