import { type Factor, type Fraction, negated, over, sharedBy, ZERO } from "./fraction.js";

const isAtomic = (text: string): boolean => /^[\p{L}\p{N}_.]+$/u.test(text);

export function bracketed(text: string): string {
  return isAtomic(text) ? text : `(${text})`;
}

function factorText(factor: Factor, power: number): string {
  const withPower = (base: string): string => (power === 1 ? base : `${base}^${power}`);
  if (factor.kind === "name") return withPower(factor.text);
  if (factor.kind === "sum") return withPower(`(${sumText(factor.terms())})`);
  const args = factor.args.map(fractionText);
  if (factor.op !== "pow") return withPower(`${factor.op}(${args.join(", ")})`);
  const text = args.map(bracketed).join("^");
  return power === 1 ? text : withPower(`(${text})`);
}

/** The numbers above and below the line. What was a decimal in the model stays one. */
function numberParts({ top, bottom }: Fraction): [string[], string[]] {
  const isDecimal = bottom > 4n && 10n ** 30n % bottom === 0n;
  const parts = isDecimal ? [Number(`${(top * 10n ** 30n) / bottom}e-30`), 1] : [top, bottom];
  const [above, below] = parts.map(String).map((part) => (part === "1" ? [] : [part]));
  return [above, below];
}

function productText(fraction: Fraction, ...further: string[]): string {
  if (fraction.top < 0n) return `-${productText(negated(fraction))}`;
  const [above, below] = numberParts(fraction);
  for (const [factor, power] of [...fraction.powers].sort(([a], [b]) => a.order - b.order)) {
    (power > 0 ? above : below).push(factorText(factor, Math.abs(power)));
  }
  const numerator = [...above, ...further].join("*") || "1";
  if (below.length === 0) return numerator;
  return `${numerator}/${below.length > 1 ? `(${below.join("*")})` : below[0]}`;
}

/** Added terms come before subtracted ones. */
export function sumText(terms: readonly Fraction[]): string {
  const sorted = [...terms.filter(({ top }) => top > 0n), ...terms.filter(({ top }) => top < 0n)];
  return (
    sorted
      .map((term) => productText(term))
      .map((text, k) => (k === 0 ? text : text.startsWith("-") ? ` - ${text.slice(1)}` : ` + ${text}`))
      .join("") || "0"
  );
}

/** In the syntax that the model language and mathjs share. */
export function fractionText(fraction: Fraction): string {
  const [[factor, power] = []] = fraction.powers;
  const isBareSum = fraction.powers.size === 1 && power === 1 && fraction.top === 1n && fraction.bottom === 1n;
  return isBareSum && factor?.kind === "sum" ? sumText(factor.terms()) : productText(fraction);
}

/** A sum that is not brought over one denominator, with what its terms share in front. */
export function gatheredText(terms: readonly Fraction[]): string {
  if (terms.length < 2) return fractionText(terms[0] ?? ZERO);
  const nearestZero = (powers: number[]): number => Math.max(Math.min(...powers), Math.min(0, Math.max(...powers)));
  const shared = { ...sharedBy(terms, nearestZero), top: 1n, bottom: 1n };
  if (shared.powers.size === 0) return sumText(terms);
  return productText(shared, `(${sumText(terms.map((term) => over(term, shared)))})`);
}
