/**
 * Writes the text that JavaScript gives a number, without making a string, which would be most of the cost of CSV.
 *
 * The number is scaled to 17 digits before the point, in twice the precision of a double. The reals that read back as
 * it then span less than 100 units, so its shortest text is the nearest multiple of 100, of 10 or of 1 among them.
 */

const ZERO = 48;
const POINT = 46;
const MINUS = 45;
const DIGITS = 17;
/** Of ten. Further out, the products below would overflow or lose digits. */
const MOST_POWER = 280;
/** A choice that is closer than this, in units of the last digit, is left to the language. */
const DOUBT = 1e-6;
/** A smaller power of ten is written as an exponent. */
const LEAST_PLAIN = -6;
const UNSURE = -1000;
const SPLITTER = 2 ** 27 + 1;

const bits = new DataView(new ArrayBuffer(8));
/** The first digit, then four words of four. */
const digits = new Int32Array(5);
/** Each power of ten in turn, as the nearest double and what that lacks. Filled on first use. */
const powers = new Float64Array(2 * (2 * MOST_POWER + 1));
/** By the 11 bits of a double's exponent: half the distance to its neighbours. */
const HALF_GAPS = new Float64Array(2048).map((_, exponent) => 2 ** (exponent - 1076));
/** The four digits of each number below 10,000, as one word. */
const QUARTETS = new Int32Array(10_000).map(
  (_, n) => 0x30303030 + (((n / 1000) << 24) | (((n / 100) % 10) << 16) | (((n / 10) % 10) << 8) | (n % 10)),
);

function addPower(power: number, place: number): void {
  const shift = Math.ceil(120 - power * Math.log2(10));
  const ten = 10n ** BigInt(Math.abs(power));
  const scaled = power < 0 ? (1n << BigInt(shift)) / ten : ten << BigInt(shift);
  const high = Number(scaled);
  powers[place] = high * 2 ** -120 * 2 ** (120 - shift);
  powers[place + 1] = Number(scaled - BigInt(high)) * 2 ** -120 * 2 ** (120 - shift);
}

/** Where `powers` has this one. */
function placeOf(power: number): number {
  const place = 2 * (power + MOST_POWER);
  if (powers[place] === 0) addPower(power, place);
  return place;
}

/** What rounding takes from the product of two doubles (Dekker 1971). */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** The roundest whole number within `reach` of `value`, or UNSURE. */
function roundest(value: number, reach: number): number {
  const byHundreds = Math.abs(value - 100 * Math.floor(value * 0.01 + 0.5));
  const byTens = Math.abs(value - 10 * Math.floor(value * 0.1 + 0.5));
  // Arithmetic in place of branches, which would be guessed wrong half of the time.
  const unit = 1 + 9 * +(byTens < reach + DOUBT) + 90 * +(byHundreds < reach + DOUBT);
  const rounded = unit * Math.floor(value / unit + 0.5);
  return Math.abs(value - rounded) < Math.min(reach, unit / 2) - DOUBT ? rounded | 0 : UNSURE;
}

function setEight(number: number, at: number): void {
  const high = (number / 10_000) | 0;
  digits[at] = QUARTETS[high];
  digits[at + 1] = QUARTETS[number - high * 10_000];
}

/** Fills `digits` for the positive number in `bits`. Gives the power of ten of the first, or UNSURE. */
function findDigits(): number {
  const size = bits.getFloat64(0);
  const word = bits.getInt32(0);
  // 78913/2^18 is the decimal logarithm of 2.
  let power = DIGITS - 1 - ((((word >> 20) - 1023) * 78_913) >> 18);
  if (power >= MOST_POWER || power <= -MOST_POWER) return UNSURE;
  power -= +(size * powers[placeOf(power)] >= 1e17);
  const place = placeOf(power);
  const scaled = size * powers[place];
  let head = (scaled * 1e-8) | 0;
  const rest = scaled - head * 1e8 + (productError(size, powers[place]) + size * powers[place + 1]);
  let tail = roundest(rest, HALF_GAPS[word >> 20] * powers[place]);
  // The neighbour below a power of two is nearer than the one above.
  if (tail === UNSURE || ((word & 0xfffff) === 0 && bits.getInt32(4) === 0 && tail < rest)) return UNSURE;
  const carry = +(tail >= 1e8) - +(tail < 0);
  head += carry;
  tail -= carry * 1e8;
  if (head < 1e8 || head >= 1e9) return UNSURE;
  const first = (head / 1e8) | 0;
  digits[0] = ZERO + first;
  setEight(head - first * 1e8, 1);
  setEight(tail, 3);
  return DIGITS - 1 - power;
}

export function writeAscii(text: string, out: DataView, start: number): number {
  for (let i = 0; i < text.length; i++) out.setUint8(start + i, text.charCodeAt(i));
  return start + text.length;
}

/** Writes the shortest text that reads back to the same bits, and gives where it ends. It needs room for 25 bytes. */
export function writeDecimal(values: Float64Array, index: number, out: DataView, start: number): number {
  const value = values[index];
  if (value === 0) return writeAscii(1 / value < 0 ? "-0" : "0", out, start);
  bits.setFloat64(0, Math.abs(value));
  const exponent = findDigits();
  if (exponent === UNSURE || exponent >= DIGITS) return writeAscii(String(value), out, start);
  out.setUint8(start, MINUS);
  const at = start + +(value < 0);
  const zeros = exponent < 0 && exponent >= LEAST_PLAIN ? -exponent : 0;
  out.setInt32(at + 1, QUARTETS[0]);
  out.setInt32(at + 5, QUARTETS[0]);
  const first = at + 1 + zeros;
  out.setUint8(first, digits[0]);
  for (let word = 0; word < 4; word++) out.setInt32(first + 1 + 4 * word, digits[word + 1]);
  // The whole part moves up by one place, to make room for the point.
  const point = at + 1 + Math.max(0, exponent);
  for (let i = at; i < point; i++) out.setUint8(i, out.getUint8(i + 1));
  out.setUint8(point, POINT);
  let end = first + DIGITS;
  while (out.getUint8(end - 1) === ZERO) end--;
  if (end === point + 1) end--;
  return exponent < LEAST_PLAIN ? writeAscii(`e${exponent}`, out, end) : end;
}
