import { scatter } from "../../common/scatter.js";
import { ARITHMETIC } from "../arithmetic.js";
import {
  alone,
  type Call,
  type Factor,
  type Fraction,
  isZero,
  type Name,
  namesIn,
  negated,
  numberOf,
  over,
  raised,
  ratio,
  sharedBy,
  times,
  ZERO,
} from "./fraction.js";
import { ONE, type Polynomial, Polynomials } from "./polynomial.js";
import { Sums } from "./sums.js";
import { fractionText } from "./text.js";

/** Products of two terms that one derivation may take: a fraction of a second. */
const WORK = 400_000;
/** Variables are characters from here on, clear of digits and punctuation. */
const FIRST_VARIABLE = 0x100;
const CALL_ORDER = 1e8;

/** A number as a ratio, where it is a short decimal or has a small denominator such as 365. */
function simpleRatio(value: number): Fraction | undefined {
  const [digits, exponent] = value
    .toExponential(11)
    .replace(/\.?0*e/, "e")
    .split("e");
  if (Math.abs(Number(`${digits}e${exponent}`) - value) <= 4e-16 * Math.abs(value)) {
    const shift = Number(exponent) - (digits.split(".")[1]?.length ?? 0);
    return times(ratio(BigInt(digits.replace(".", ""))), raised(ratio(10n), shift));
  }
  for (let bottom = 1; bottom <= 40_000 && Math.abs(value) < 1e6; bottom++) {
    const top = Math.round(value * bottom);
    if (Math.abs(top / bottom - value) <= 4e-16 * Math.abs(value)) return ratio(BigInt(top), BigInt(bottom));
  }
  return undefined;
}

/** Rational functions, kept as products of sums so that they cancel and stay readable. */
export class Algebra {
  private readonly polynomials = new Polynomials(WORK);
  private readonly atoms = new Map<string, Name | Call>();
  private readonly byText = new Map<string, Name | Call>();
  private readonly sums = new Sums(this.polynomials, this.atoms);

  /** Allows the next derivation the full amount of work. */
  startAfresh(): void {
    this.polynomials.workLeft = WORK;
  }

  private atom(text: string, make: (common: { polynomial: Polynomial; generic: number }) => Name | Call): Fraction {
    let atom = this.byText.get(text);
    if (!atom) {
      this.polynomials.spend(20);
      const variable = String.fromCharCode(FIRST_VARIABLE + this.atoms.size);
      atom = make({ polynomial: new Map([[variable, 1n]]), generic: scatter(this.atoms.size) });
      this.atoms.set(variable, atom);
      this.byText.set(text, atom);
    }
    return alone(atom);
  }

  name(text: string, value: number, order: number): Fraction {
    return this.atom(text, (common) => ({ ...common, kind: "name", text, value, order, names: new Set([text]) }));
  }

  number(value: number): Fraction {
    if (value < 0) return negated(this.number(-value));
    const text = String(value);
    const simple = Number.isFinite(value) ? simpleRatio(value) : undefined;
    return (
      simple ?? this.atom(text, (common) => ({ ...common, kind: "name", text, value, order: -1, names: new Set() }))
    );
  }

  /** A function other than arithmetic. A whole power is arithmetic. */
  call(op: Call["op"], args: readonly Fraction[]): Fraction {
    const [a, b = Number.NaN] = args.map((arg) => numberOf(arg));
    const value = ARITHMETIC[op](a, b);
    const names = new Set(args.flatMap((arg) => [...namesIn(arg)]));
    if (names.size === 0) return this.number(value);
    if (op === "pow" && args[1].powers.size === 0 && Number.isInteger(b) && Math.abs(b) <= 64)
      return raised(args[0], b);
    if (op === "pow" && isZero(args[0]) && b > 0) return ZERO;
    const text = `${op}(${args.map(fractionText).join()})`;
    return this.atom(text, (common) => ({ ...common, kind: "call", op, args, value, order: CALL_ORDER, names }));
  }

  private expanded({ top, powers }: Fraction): Polynomial {
    let product = this.polynomials.multiply(ONE, new Map([["", top]]));
    for (const [{ polynomial }, power] of powers) {
      for (let k = 0; k < power; k++) product = this.polynomials.multiply(product, polynomial);
    }
    return product;
  }

  add(...fractions: Fraction[]): Fraction {
    const terms = fractions.filter((term) => !isZero(term));
    if (terms.length < 2) return terms[0] ?? ZERO;
    this.polynomials.spend(5 * terms.length);
    const shared = sharedBy(terms, (powers) => Math.min(...powers));
    const rests = terms.map((term) => over(term, shared));
    const total = new Map<string, bigint>();
    for (const rest of rests) this.polynomials.accumulate(total, this.expanded(rest));
    return times(shared, this.sums.factorised(total, rests));
  }

  subtract(a: Fraction, b: Fraction): Fraction {
    return this.add(a, negated(b));
  }

  /** Puts an expression in the place of a name. */
  substitute(fraction: Fraction, name: string, replacement: Fraction): Fraction {
    const within = (inner: Fraction): Fraction => this.substitute(inner, name, replacement);
    const replaced = (factor: Factor): Fraction => {
      if (!factor.names.has(name)) return alone(factor);
      if (factor.kind === "name") return replacement;
      if (factor.kind === "call") return this.call(factor.op, factor.args.map(within));
      return this.add(...factor.terms().map(within));
    };
    const factors = [...fraction.powers].map(([factor, power]) => raised(replaced(factor), power));
    return times(ratio(fraction.top, fraction.bottom), ...factors);
  }
}
