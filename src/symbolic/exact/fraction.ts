import type { Binary, Unary } from "../node.js";
import { gcd, type Polynomial } from "./polynomial.js";

interface Valued {
  readonly polynomial: Polynomial;
  /** At the model's values. */
  readonly value: number;
  /** At arbitrary values, where only what is identically zero vanishes. */
  readonly generic: number;
  /** Where it stands in a product. */
  readonly order: number;
  /** The names in it. */
  readonly names: ReadonlySet<string>;
}

/** A name, or a number that is no simple fraction. */
export interface Name extends Valued {
  readonly kind: "name";
  readonly text: string;
}

export interface Call extends Valued {
  readonly kind: "call";
  readonly op: Unary | Binary;
  readonly args: readonly Fraction[];
}

/** A sum that has no factors, with the sign that makes it positive at the model's values. */
export interface Sum extends Valued {
  readonly kind: "sum";
  /** Its value as a share of the size of its terms. */
  readonly residual: number;
  /** Its shortest known form. */
  terms(): readonly Fraction[];
}

export type Factor = Name | Call | Sum;

/** A ratio of whole numbers times powers of factors. Equal factors are one object, so they cancel. */
export interface Fraction {
  readonly top: bigint;
  readonly bottom: bigint;
  readonly powers: ReadonlyMap<Factor, number>;
}

export function ratio(top: bigint, bottom = 1n, powers: Fraction["powers"] = new Map()): Fraction {
  if (top === 0n) return { top, bottom: 1n, powers: new Map() };
  const common = gcd(top, bottom) * (bottom < 0n ? -1n : 1n);
  return { top: top / common, bottom: bottom / common, powers };
}

export const ZERO = ratio(0n);
export const UNIT = ratio(1n);

export const isZero = ({ top }: Fraction): boolean => top === 0n;
export const alone = (factor: Factor): Fraction => ratio(1n, 1n, new Map([[factor, 1]]));
export const negated = ({ top, bottom, powers }: Fraction): Fraction => ({ top: -top, bottom, powers });

export function times(...fractions: Fraction[]): Fraction {
  const powers = new Map<Factor, number>();
  let [top, bottom] = [1n, 1n];
  for (const fraction of fractions) {
    [top, bottom] = [top * fraction.top, bottom * fraction.bottom];
    for (const [factor, power] of fraction.powers) powers.set(factor, (powers.get(factor) ?? 0) + power);
  }
  return ratio(top, bottom, new Map([...powers].filter(([, power]) => power !== 0)));
}

/** Thrown on a division by what is identically zero. */
export class ZeroDivisor extends Error {}

/** For a whole exponent. */
export function raised({ top, bottom, powers }: Fraction, exponent: number): Fraction {
  if (top === 0n && exponent < 0) throw new ZeroDivisor();
  const [above, below] = (exponent < 0 ? [bottom, top] : [top, bottom]).map((n) => n ** BigInt(Math.abs(exponent)));
  return times(ratio(above, below, new Map([...powers].map(([factor, power]) => [factor, power * exponent]))));
}

export const over = (a: Fraction, b: Fraction): Fraction => times(a, raised(b, -1));

export function numberOf({ top, bottom, powers }: Fraction, at: "value" | "generic" = "value"): number {
  return [...powers].reduce((product, [factor, power]) => product * factor[at] ** power, Number(top) / Number(bottom));
}

export function namesIn({ powers }: Fraction): Set<string> {
  return new Set([...powers.keys()].flatMap(({ names }) => [...names]));
}

/** What all terms share. `pick` settles the power of a factor from its powers in the terms. */
export function sharedBy(terms: readonly Fraction[], pick: (powers: number[]) => number): Fraction {
  const factors = new Set(terms.flatMap(({ powers }) => [...powers.keys()]));
  const shared = [...factors].map(
    (factor) => [factor, pick(terms.map(({ powers }) => powers.get(factor) ?? 0))] as const,
  );
  const top = terms.reduce((common, term) => gcd(common, term.top), 0n);
  const bottom = terms.reduce((common, term) => (common * term.bottom) / gcd(common, term.bottom), 1n);
  return ratio(top, bottom, new Map(shared.filter(([, power]) => power !== 0)));
}

/** The number of names that it takes to write. A coefficient counts half, so that 2*k beats k + k. */
export function lengthOf({ top, bottom, powers }: Fraction): number {
  const parts = [...powers.keys()].flatMap((factor) => {
    if (factor.kind === "name") return [1];
    return (factor.kind === "sum" ? factor.terms() : factor.args).map(lengthOf);
  });
  if (parts.length === 0) return 1;
  return parts.reduce((a, b) => a + b, top * top === 1n && bottom === 1n ? 0 : 0.5);
}
