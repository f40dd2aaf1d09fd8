import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";

/** `count` values from `from` to `to`, both included, in equal steps or equal ratios; or the values themselves. */
export type GridAxis = { from: number; to: number; count: number; log?: boolean } | readonly number[];

export interface Axis {
  name: string;
  count: number;
  /** The first and the last value. */
  from: number;
  to: number;
  log: boolean;
  /** Only where the user listed them. */
  values?: number[];
}

/** A log axis up to this length is listed on first use; a longer one is a product of two short tables. */
const LISTED = 4096;

export function planAxis(name: string, axis: GridAxis): Axis {
  const refuse = (
    problem: string,
    mend = `Write from:to:count, as in --grid ${name}=0.1:1:50, or a list: 0.1,0.2,0.5`,
  ) => new InputError(`The grid of ${name} ${problem}.`, mend);
  if (typeof axis !== "object" || axis === null) throw refuse("is neither a range nor a list");
  if ("length" in axis) {
    const values = Array.from(axis);
    if (values.length === 0) throw refuse("has no values");
    if (!values.every(Number.isFinite)) throw refuse("has a value that is not a finite number");
    return { name, count: values.length, from: values[0], to: values[values.length - 1], log: false, values };
  }
  const { from, to, count, log = false } = axis;
  if (!Number.isFinite(from) || !Number.isFinite(to)) throw refuse("has an end that is not a finite number");
  if (!Number.isInteger(count) || count < 1) {
    throw refuse(`has a count of ${count}`, "The third number is how many values there are, not the step: 0:1:11");
  }
  if (count > LIMITS.points) throw refuse(`has more than ${LIMITS.points.toExponential()} values`, "Use fewer.");
  if (count === 1 && from !== to) {
    throw refuse(
      "cannot hold both ends in 1 value",
      `Write from:to:count, with no step. For one value: ${name}=${from}`,
    );
  }
  if (log && !(from > 0 && to > 0))
    throw refuse("is logarithmic, so both ends must be above 0", "Such as 1e-4:1:50:log");
  return { name, count, from, to, log: Boolean(log) };
}

type Decoder = (index: number) => number;

/** With both ends as whole numbers over a power of ten, one division gives the double nearest the true value. */
function linearDecoder({ from, to, count }: Axis): Decoder {
  const last = count - 1;
  const reach = last * Math.max(1, Math.abs(from), Math.abs(to));
  for (let scale = 1; scale * reach <= Number.MAX_SAFE_INTEGER / 2; scale *= 10) {
    const [low, high] = [Math.round(from * scale), Math.round(to * scale)];
    if (low / scale !== from || high / scale !== to) continue;
    const [base, rise, divisor] = [low * last, high - low, scale * last];
    return (index) => (base + rise * index) / divisor;
  }
  const step = to / last - from / last;
  if (!Number.isFinite(to - from)) return (index) => from * (1 - index / last) + to * (index / last);
  return (index) => (index === last ? to : from + step * index);
}

/** The short decimal within rounding error of a value, if there is one: 0.001 for 0.0010000000000000002. */
function tidy(value: number): number {
  const short = Number(value.toPrecision(10));
  return Math.abs(short - value) <= 1e-14 * value ? short : value;
}

function logDecoder({ from, to, count }: Axis): Decoder {
  const last = count - 1;
  const decades = Math.log10(to) - Math.log10(from);
  const exact = (index: number) =>
    index === 0 ? from : index === last ? to : tidy(10 ** (Math.log10(from) + (decades * index) / last));
  if (count <= LISTED) {
    const values = new Float64Array(count).map((_, index) => exact(index));
    return (index) => values[index];
  }
  const ratios = new Float64Array(LISTED).map((_, index) => 10 ** ((decades * index) / last));
  const anchor = { index: 0, value: from };
  return (index) => {
    if (index < anchor.index || index >= anchor.index + LISTED) {
      anchor.index = index - (index % LISTED);
      anchor.value = exact(anchor.index);
    }
    return index === last ? to : anchor.value * ratios[(index - anchor.index) | 0];
  };
}

const decoders = new WeakMap<Axis, Decoder>();

function decoderOf(axis: Axis): Decoder {
  const { values, from, to } = axis;
  if (values) return (index) => values[index];
  if (from === to) return () => from;
  const decoder = decoders.get(axis) ?? (axis.log ? logDecoder(axis) : linearDecoder(axis));
  decoders.set(axis, decoder);
  return decoder;
}

export function axisValue(axis: Axis, index: number): number {
  return decoderOf(axis)(index);
}

/** Fills `out` from the position `start` of one pass along the axis, in which each value is held for `stride` rows. */
export function fillAxis(axis: Axis, stride: number, start: number, out: Float64Array): void {
  const decode = decoderOf(axis);
  if (stride === 1) {
    for (let row = 0; row < out.length; row++) out[row] = decode(start + row);
    return;
  }
  const passed = start % stride;
  let index = (start - passed) / stride;
  for (let row = 0, next = stride - passed; row < out.length; next += stride) {
    const value = decode(index++);
    for (const end = Math.min(next, out.length); row < end; row++) out[row] = value;
  }
}
