import { countText } from "../../../common/count-text.js";

export interface Tick {
  value: number;
  text: string;
}

/** One axis of a panel. */
export interface Scale {
  label: string;
  domain: Range;
  log?: boolean;
  /** Default: round numbers, as many as fit. */
  ticks?: Tick[];
}

export type Range = [low: number, high: number];

/** Of the finite values. Undefined where there are none. */
export function rangeOf(...columns: Iterable<number>[]): Range | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const column of columns) {
    for (const value of column) {
      if (!Number.isFinite(value)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : undefined;
}

/** True where only rounding parts the ends, so that a scale between them would show noise. */
export function isFlat([low, high]: Range): boolean {
  return high - low <= Math.max(1e-10 * Math.abs(high), 1e-300);
}

/** True for positive values of which a linear scale would press most against its lower end. */
export function wantsLog(values: ArrayLike<number>): boolean {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  const [low, median, high] = [0, sorted.length >> 1, sorted.length - 1].map((at) => sorted[at]);
  return low > 0 && high >= 100 * low && high <= 1e15 * low && median <= 0.11 * high && median >= 1.5 * low;
}

/** A scale with a little room around a range. One that nearly reaches 0 starts there. */
export function scaleAround(label: string, range: Range = [0, 1], log = false): Scale {
  const [low, high] = range;
  if (isFlat(range)) {
    const room = 0.1 * Math.abs(high);
    return { label, domain: room < 1e-300 ? [-0.04, 1] : [low - room, high + room] };
  }
  if (log) return { label, log, domain: [low / (high / low) ** 0.04, high * (high / low) ** 0.04] };
  const room = 0.04 * high - 0.04 * low;
  return { label, domain: [low >= 0 && low < 3 * room ? -room / 2 : low - room, Math.min(high + room, 1.79e308)] };
}

/** At most `most` round numbers within a range. */
export function linearTicks([low, high]: Range, most: number): number[] {
  const least = high / most - low / most;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least * (1 - 1e-9)) ?? 10);
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  if (!(last - first <= most + 1)) return [low];
  if (last - first < 2 && most < 8) return linearTicks([low, high], most + 1);
  return Array.from({ length: last - first + 1 }, (_, at) => Number(((first + at) * step).toPrecision(14)));
}

/** The given multiples of each power of ten within a range. */
export function decadeTicks([low, high]: Range, multiples: readonly number[], stride = 1): number[] {
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high) + 1; power++) {
    if (power % stride === 0) ticks.push(...multiples.map((multiple) => Number(`${multiple}e${power}`)));
  }
  return ticks.filter((tick) => tick >= low * (1 - 1e-9) && tick <= high * (1 + 1e-9));
}

export function logTicks(range: Range, most: number): number[] {
  const decades = Math.log10(range[1]) - Math.log10(range[0]);
  if (decades < 1) return linearTicks(range, Math.min(most, 4));
  if (decades < 2.2) return decadeTicks(range, 3 * decades <= most ? [1, 2, 5] : [1, 3]);
  return decadeTicks(range, [1], Math.ceil(decades / most));
}

const powerOf = (value: number) => Number(value.toExponential().split("e")[1]);

/** With no `shared` power, a value takes its own, and drops a factor of 1. */
function powerText(value: number, shared?: number): string {
  const power = shared ?? powerOf(value);
  const digits = Number(`${value.toExponential().split("e")[0]}e${powerOf(value) - power}`);
  const raised = String(power).replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻");
  return shared === undefined ? `${digits}×10${raised}`.replace(/^(-?)1×/, "$1") : `${digits}×10${raised}`;
}

/** Labels in one notation: all plain, or all with powers of ten, and with the same one on a linear scale. */
export function labelled(values: readonly number[], log = false): Tick[] {
  const sizes = values.filter((value) => value !== 0).map(Math.abs);
  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  const isPlain = log ? least >= 1e-3 && most <= 1e4 : least >= 1e-4 && most < 1e7;
  const plain = (value: number) => (most >= 1e4 && values.every(Number.isInteger) ? countText(value) : String(value));
  const shared = !log && most <= 20 * least ? powerOf(most) : undefined;
  return values.map((value) => ({
    value,
    text: (isPlain || value === 0 || value === 1 ? plain(value) : powerText(value, shared)).replace("-", "−"),
  }));
}

/** An estimate in pixels, for there is no browser to measure with. */
export function textWidth(text: string, size = 12): number {
  const narrow = text.match(/[ .,:;()[\]ijlrtfI/]/g)?.length ?? 0;
  const wide = text.match(/[A-HJ-Zmw%]/g)?.length ?? 0;
  return size * (0.57 * text.length - 0.24 * narrow + 0.17 * wide);
}

/** Ticks for an axis of some length, as many as leave room between their labels. */
export function ticksOf({ domain, log, ticks }: Scale, pixels: number, isAcross: boolean): Tick[] {
  if (ticks) return ticks;
  for (let most = Math.max(3, Math.floor(pixels / (isAcross ? 50 : 32))); ; most--) {
    const found = labelled((log ? logTicks : linearTicks)(domain, most), log);
    const needed = found.length * Math.max(...found.map(({ text }) => textWidth(text) + 10));
    if (!isAcross || needed <= pixels) return found;
    if (most <= 2) return found.filter((_, at) => at % 2 === 0);
  }
}

/** At most `most` evenly spread positions in a list, with both ends; or the middle, where there is room for one. */
export function spreadIndices(count: number, most: number): number[] {
  const length = Math.min(count, Math.max(1, Math.floor(most)));
  if (length === 1) return [Math.floor((count - 1) / 2)];
  return Array.from({ length }, (_, at) => Math.round((at * (count - 1)) / (length - 1)));
}
