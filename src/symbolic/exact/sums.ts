import {
  alone,
  type Call,
  type Fraction,
  lengthOf,
  type Name,
  negated,
  ratio,
  type Sum,
  times,
  ZERO,
} from "./fraction.js";
import { keyOf, type Polynomial, type Polynomials, variablesOf, withoutContent } from "./polynomial.js";

/** Sums stand last in a product. */
const SUM_ORDER = 1e9;
const CANCELLED = 1e-13;

/** Drops the brackets round a term that is itself a sum. */
function flattened(terms: readonly Fraction[]): Fraction[] {
  return terms.flatMap((term) => {
    const [[factor, power] = []] = term.powers;
    if (term.powers.size !== 1 || power !== 1 || factor?.kind !== "sum" || term.top ** 2n !== 1n) return [term];
    return factor.terms().map((inner) => (term.top < 0n ? negated(inner) : inner));
  });
}

/** Turns polynomials into products of sums, and finds a short way to write each sum. */
export class Sums {
  private readonly known = new Map<string, Fraction>();
  private readonly irreducible: Polynomial[] = [];

  constructor(
    private readonly polynomials: Polynomials,
    private readonly atoms: ReadonlyMap<string, Name | Call>,
  ) {}

  private atom(variable: string): Name | Call {
    return this.atoms.get(variable) as Name | Call;
  }

  private monomial(variables: string, coefficient: bigint): Fraction {
    return times(ratio(coefficient), ...[...variables].map((variable) => alone(this.atom(variable))));
  }

  /** `written` holds terms that add up to the polynomial, as the model has them. */
  factorised(polynomial: Polynomial, written?: readonly Fraction[]): Fraction {
    if (polynomial.size === 0) return ZERO;
    const { number, monomial, rest } = withoutContent(polynomial);
    const factors = this.known.has(keyOf(rest)) ? [rest] : this.polynomials.factorise(rest, this.irreducible);
    const isWhole = factors.length === 1 && monomial === "" && number ** 2n === 1n;
    const terms = isWhole ? written?.map((term) => times(term, ratio(number))) : undefined;
    return times(this.monomial(monomial, number), ...factors.map((factor) => this.sum(factor, terms)));
  }

  private sum(polynomial: Polynomial, written: readonly Fraction[] | undefined): Fraction {
    const key = keyOf(polynomial);
    const known = this.known.get(key);
    if (known) return known;
    const addUp = (at: "value" | "generic", each = (term: number): number => term): number =>
      [...polynomial]
        .map(([monomial, count]) => [...monomial].reduce((product, x) => product * this.atom(x)[at], Number(count)))
        .reduce((total, term) => total + each(term), 0);
    const value = addUp("value");
    const residual = Math.abs(value) / addUp("value", Math.abs) || 0;
    // Where it is 0, 1 - p reads better than p - 1.
    const sign = (residual > CANCELLED ? value : (polynomial.get("") ?? 0n)) < 0 ? -1 : 1;
    const signed = (term: Fraction): Fraction => (sign < 0 ? negated(term) : term);
    let terms: Fraction[] | undefined;
    const sum: Sum = {
      kind: "sum",
      polynomial: new Map([...polynomial].map(([monomial, count]) => [monomial, count * BigInt(sign)])),
      value: residual > CANCELLED ? sign * value : 0,
      generic: sign * addUp("generic"),
      residual,
      order: SUM_ORDER * polynomial.size + this.known.size,
      names: new Set(variablesOf(polynomial).flatMap((variable) => [...this.atom(variable).names])),
      terms: () => {
        terms ??= this.shortest(polynomial, written, sum).map(signed);
        return terms;
      },
    };
    this.known.set(key, signed(alone(sum)));
    this.irreducible.push(polynomial);
    return signed(alone(sum));
  }

  private shortest(polynomial: Polynomial, written: readonly Fraction[] | undefined, sum: Sum): Fraction[] {
    const length = (terms: Fraction[]): number => terms.reduce((total, term) => total + lengthOf(term), 0);
    const asWritten = written && flattened(written);
    // No form is shorter than one that has each name once.
    if (asWritten && length(asWritten) <= sum.names.size) return asWritten;
    const collected = this.collected(polynomial);
    return asWritten && length(asWritten) <= length(collected) ? asWritten : collected;
  }

  /** Takes the commonest variable out of the terms that have it. */
  private collected(polynomial: Polynomial): Fraction[] {
    const terms = [...polynomial];
    const having = variablesOf(polynomial).map((variable) => terms.filter(([monomial]) => monomial.includes(variable)));
    this.polynomials.spend((having.length * terms.length) / 4);
    const most = new Map(having.reduce((a, b) => (b.length > a.length ? b : a)));
    if (most.size === 1) return terms.map(([monomial, coefficient]) => this.monomial(monomial, coefficient));
    const others = new Map(terms.filter(([monomial]) => !most.has(monomial)));
    return flattened([this.factorised(most), this.factorised(others)]);
  }
}
