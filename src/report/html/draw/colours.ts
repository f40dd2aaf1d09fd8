import * as Plot from "@observablehq/plot";
import { isFlat, labelled, linearTicks, logTicks, type Range, type Tick } from "./scale.js";

/** The palette of Okabe and Ito, which colour-blind readers can tell apart. */
export const COLOURS = {
  blue: "#0072b2",
  vermilion: "#d55e00",
  green: "#009e73",
  orange: "#e69f00",
  purple: "#cc79a7",
  sky: "#56b4e9",
  ink: "#1a1a1a",
  grey: "#8c8c8c",
} as const;

export const PALETTE: readonly string[] = Object.values(COLOURS);

type Scheme = "viridis" | "burd";

function schemeOf(scheme: Scheme): (share: number) => string {
  return Plot.scale({ color: { type: "linear", scheme, domain: [0, 1] } }).apply;
}

/** Colours for things in an order, short of the pale end that a white page would swallow. */
export function orderedColours(count: number): string[] {
  const colour = schemeOf("viridis");
  return Array.from({ length: count }, (_, at) => colour((0.88 * at) / Math.max(1, count - 1)));
}

export function distinctColours(count: number): string[] {
  return count <= PALETTE.length ? PALETTE.slice(0, count) : orderedColours(count);
}

/** A continuous colour scale. */
export interface Ramp {
  label: string;
  /** From 0 to 1 along the colour bar. */
  position(value: number): number;
  colour(position: number): string;
  ticks: Tick[];
  /** The value at which it diverges. */
  pivot?: number;
}

function positionIn([low, high]: Range, log: boolean): (value: number) => number {
  if (log) return (value) => (Math.log(value) - Math.log(low)) / (Math.log(high) - Math.log(low));
  return (value) => (value / 2 - low / 2) / (high / 2 - low / 2);
}

export function sequentialRamp(label: string, range: Range, log = false, colour = schemeOf("viridis")): Ramp {
  if (isFlat(range)) return { label, colour, position: () => 0.5, ticks: labelled([Number(range[0].toPrecision(6))]) };
  const ticks = labelled((log ? logTicks : linearTicks)(range, 7), log);
  return { label, colour, position: positionIn(range, log), ticks };
}

/** The ramp that `orderedColours` are taken from. */
export function lineRamp(label: string, range: Range, log = false): Ramp {
  const colour = schemeOf("viridis");
  return sequentialRamp(label, range, log, (share) => colour(0.88 * share));
}

/** Blue below the pivot and red above. Each side has half of the bar, so that neither is washed out. */
export function divergingRamp(label: string, [low, high]: Range, pivot: number): Ramp {
  const scheme = schemeOf("burd");
  const between = (from: number, to: number) => (share: number) => scheme(from + (to - from) * share);
  const isLog = (from: number) => pivot > 0 && high > 5 * from;
  if (low >= pivot) return sequentialRamp(label, [low, high], isLog(low), between(low > pivot ? 0.58 : 0.5, 0.95));
  if (high <= pivot) return sequentialRamp(label, [low, high], false, between(0.05, high < pivot ? 0.42 : 0.5));
  const [below, above] = [positionIn([low, pivot], false), positionIn([pivot, high], isLog(pivot))];
  const position = (value: number) => (value < pivot ? below(value) / 2 : 0.5 + above(value) / 2);
  const lower = labelled(linearTicks([low, pivot], 4));
  const upper = labelled((isLog(pivot) ? logTicks : linearTicks)([pivot, high], 4), isLog(pivot));
  const ticks = [
    ...labelled([pivot]),
    ...[...lower, ...upper].filter(({ value }) => Math.abs(position(value) - 0.5) > 0.05),
  ];
  return { label, position, colour: between(0.05, 0.95), ticks, pivot };
}
