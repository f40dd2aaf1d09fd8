/** Whole coefficients by monomial. A monomial has a character for each variable, in order and repeated for powers. */
export type Polynomial = ReadonlyMap<string, bigint>;

/** Thrown where a formula would be too long to find or to read. */
export class TooLarge extends Error {}

export const ONE: Polynomial = new Map([["", 1n]]);

export function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b);
}

function powerIn(monomial: string, variable: string): number {
  return monomial.split(variable).length - 1;
}

export function variablesOf(polynomial: Polynomial): string[] {
  return [...new Set([...polynomial.keys()].join(""))].sort();
}

export function degreeIn(polynomial: Polynomial, variable: string): number {
  return [...polynomial.keys()].reduce((most, monomial) => Math.max(most, powerIn(monomial, variable)), 0);
}

function quotientOf(monomial: string, divisor: string): string | undefined {
  const rest = [...divisor].reduce((left, variable) => left.replace(variable, ""), monomial);
  return rest.length === monomial.length - divisor.length ? rest : undefined;
}

/** The first monomial in graded lexicographic order. */
function leadingOf(polynomial: Polynomial): string {
  return [...polynomial.keys()].reduce((a, b) => (b.length > a.length || (b.length === a.length && b < a) ? b : a));
}

export function keyOf(polynomial: Polynomial): string {
  return [...polynomial]
    .map(([monomial, coefficient]) => `${monomial}:${coefficient}`)
    .sort()
    .join();
}

/** Parts a polynomial into a number, a monomial, and a rest whose leading coefficient is positive. */
export function withoutContent(polynomial: Polynomial): { number: bigint; monomial: string; rest: Polynomial } {
  const leading = leadingOf(polynomial);
  const number = [...polynomial.values()].reduce(gcd, 0n) * ((polynomial.get(leading) as bigint) < 0n ? -1n : 1n);
  const monomials = [...polynomial.keys()];
  const leastPower = (variable: string): number =>
    monomials.reduce((least, other) => Math.min(least, powerIn(other, variable)), leading.length);
  const monomial = [...new Set(leading)].map((variable) => variable.repeat(leastPower(variable))).join("");
  const terms = [...polynomial].map(([own, count]) => [quotientOf(own, monomial) as string, count / number] as const);
  return { number, monomial, rest: new Map(terms) };
}

/** Exact arithmetic on polynomials, which gives up after a fixed amount of work. */
export class Polynomials {
  constructor(public workLeft: number) {}

  spend(work: number): void {
    this.workLeft -= work;
    if (this.workLeft < 0) throw new TooLarge();
  }

  /** Adds a multiple of `polynomial` to `total`, in place. */
  accumulate(total: Map<string, bigint>, polynomial: Polynomial, monomial = "", times = 1n): void {
    this.spend(polynomial.size);
    for (const [own, coefficient] of polynomial) {
      const key = monomial === "" ? own : [...(own + monomial)].sort().join("");
      const sum = (total.get(key) ?? 0n) + times * coefficient;
      if (sum === 0n) total.delete(key);
      else total.set(key, sum);
    }
  }

  multiply(a: Polynomial, b: Polynomial): Polynomial {
    const product = new Map<string, bigint>();
    for (const [monomial, coefficient] of b) this.accumulate(product, a, monomial, coefficient);
    return product;
  }

  /** The quotient, where nothing remains. */
  divide(dividend: Polynomial, divisor: Polynomial): Polynomial | undefined {
    const leading = leadingOf(divisor);
    const leadingCoefficient = divisor.get(leading) as bigint;
    const rest = new Map(dividend);
    const quotient = new Map<string, bigint>();
    while (rest.size > 0) {
      this.spend(rest.size / 32);
      const next = leadingOf(rest);
      const [monomial, coefficient] = [quotientOf(next, leading), rest.get(next) as bigint];
      if (monomial === undefined || coefficient % leadingCoefficient !== 0n) return undefined;
      quotient.set(monomial, coefficient / leadingCoefficient);
      this.accumulate(rest, divisor, monomial, -coefficient / leadingCoefficient);
    }
    return quotient;
  }

  /**
   * The factors of a polynomial without content. A factor that lacks some variable divides each of that variable's
   * coefficients, so it is found among the factors of the shortest. Any other is found only if it is `known`.
   */
  factorise(polynomial: Polynomial, known: readonly Polynomial[]): Polynomial[] {
    if (polynomial.size === 1) return [];
    const degrees = variablesOf(polynomial).map((variable) => [variable, degreeIn(polynomial, variable)] as const);
    this.spend((degrees.length * polynomial.size) / 4);
    const linear = degrees.find(([, degree]) => degree === 1);
    const candidates = (linear ? [linear] : degrees).flatMap(([variable]) =>
      this.factorise(withoutContent(shortestCoefficient(polynomial, variable)).rest, known),
    );
    for (const factor of linear ? candidates : [...candidates, ...known]) {
      const quotient = this.divide(polynomial, factor);
      if (quotient && quotient.size > 1) return [factor, ...this.factorise(quotient, known)];
    }
    return [polynomial];
  }
}

function shortestCoefficient(polynomial: Polynomial, variable: string): Polynomial {
  const byPower = new Map<number, Map<string, bigint>>();
  for (const [monomial, coefficient] of polynomial) {
    const power = powerIn(monomial, variable);
    byPower.set(power, (byPower.get(power) ?? new Map()).set(monomial.replaceAll(variable, ""), coefficient));
  }
  return [...byPower.values()].reduce((a, b) => (b.size < a.size ? b : a));
}
