import { quantile } from "../../design/distributions.js";
import type { Factor, Sampling } from "../../design/draws.js";
import { levelSpan } from "../../design/morris-paths.js";
import type { Points } from "../../engine/types.js";
import { STATUS_ADVICE, STATUS_NAMES } from "../../kernel/status.js";
import { type Extent, extentOf, isConstant, mergeExtents } from "../../stats/extent.js";
import type { MeasureDetails } from "./types.js";

/** The evaluations at which a measure has no value. */
interface Gaps {
  /** Counts by status code. Those that are `ok` are empty rather than failed. */
  causes: number[];
  /** Each parameter's range over them. */
  ranges: [number, number][];
}

/** How one measure fared over some evaluations. Mergeable. */
export interface Tally {
  extent: Extent;
  gaps?: Gaps;
}

const SHOWN_RANGES = 3;
/** A parameter says where the gaps are only if they keep to less than this share of what was tried. */
const NARROW = 0.9;

export function tally(points: Points, values: Float64Array, causes: Uint8Array): Tally {
  let gaps: Gaps | undefined;
  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row])) continue;
    gaps ??= { causes: STATUS_NAMES.map(() => 0), ranges: points.columns.map(() => [Infinity, -Infinity]) };
    gaps.causes[causes[row]]++;
    for (let at = 0; at < gaps.ranges.length; at++) {
      const range = gaps.ranges[at];
      range[0] = Math.min(range[0], points.columns[at][row]);
      range[1] = Math.max(range[1], points.columns[at][row]);
    }
  }
  return { extent: extentOf(values), gaps };
}

function mergeGaps(a: Gaps, b: Gaps): Gaps {
  return {
    causes: a.causes.map((count, code) => count + b.causes[code]),
    ranges: a.ranges.map(([low, high], at) => [Math.min(low, b.ranges[at][0]), Math.max(high, b.ranges[at][1])]),
  };
}

export function mergeTallies(a: Tally, b: Tally): Tally {
  return {
    extent: mergeExtents(a.extent, b.extent),
    gaps: a.gaps && b.gaps ? mergeGaps(a.gaps, b.gaps) : (a.gaps ?? b.gaps),
  };
}

export function detailsOf({ extent, gaps }: Tally, names: readonly string[], rounding: number): MeasureDetails {
  const [empty, ...failures] = gaps?.causes ?? [0];
  const causes = failures.map((count, at) => [STATUS_NAMES[at + 1], count] as const).filter(([, count]) => count > 0);
  return {
    failed: failures.reduce((sum, count) => sum + count, 0),
    empty,
    causes: Object.fromEntries(causes),
    constant: extent.min <= extent.max && isConstant(extent, rounding),
    ...(gaps && { region: Object.fromEntries(names.map((name, at) => [name, gaps.ranges[at]])) }),
  };
}

/** The share of a prior below `value`, to three digits. */
function shareBelow(factor: Factor, value: number): number {
  let share = 0.5;
  for (let step = 0.25; step > 1e-4; step /= 2) share += quantile(factor, share) < value ? step : -step;
  return share;
}

function whereText(region: Record<string, [number, number]>, factors: readonly Factor[], levels?: number): string {
  const narrow = factors
    .map((factor) => {
      const [low, high] = region[factor.name];
      const [from, to] = [low, high].map((value) => Number(value.toPrecision(4)));
      const text = from === to ? `${factor.name} is ${from}` : `${factor.name} is from ${from} to ${to}`;
      const tried = levels === undefined ? 1 : levelSpan(factor, levels);
      return { text, share: (shareBelow(factor, high) - shareBelow(factor, low)) / tried };
    })
    .filter(({ share }) => share < NARROW)
    .sort((a, b) => a.share - b.share)
    .slice(0, SHOWN_RANGES);
  if (narrow.length === 0) return "They are spread over the range of every parameter.";
  return `They lie where ${narrow.map(({ text }) => text).join(" and ")}.`;
}

/** How many evaluations gave a measure no value, where, why, and what to do. */
export function gapsNote(
  label: string,
  details: MeasureDetails,
  evaluations: number,
  { sampling, levels }: { sampling?: Sampling; levels?: number },
): string {
  const { failed, empty, causes, region } = details;
  const where = region && sampling ? ` ${whereText(region, sampling.factors, levels)}` : "";
  const advice = (Object.keys(causes) as (keyof typeof STATUS_ADVICE)[]).map(
    (cause) => `${cause} (${causes[cause]}): ${STATUS_ADVICE[cause]}`,
  );
  if (empty > 0) advice.push(`empty (${empty}): The condition of when() never held. A later --until may help.`);
  const verb = failed > 0 ? "failed" : "is empty";
  return [`${label} ${verb} in ${failed + empty} of ${evaluations} evaluations.${where}`, ...advice].join("\n  ");
}
