import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { latexOf } from "../../src/language/latex.js";
import { mathjs } from "../../src/language/mathjs.js";
import { parseModel } from "../../src/model/load.js";
import { systemOf } from "../../src/model/system.js";
import { Algebra } from "../../src/symbolic/exact/algebra.js";
import { type Call, type Fraction, negated, over, times, ZeroDivisor } from "../../src/symbolic/exact/fraction.js";
import { TooLarge } from "../../src/symbolic/exact/polynomial.js";
import { fractionText } from "../../src/symbolic/exact/text.js";
import { folding } from "../../src/symbolic/walk.js";

const NAMES = [..."abcdefghijklmnopqrs"];
const valuesFrom = (first: number) => Object.fromEntries(NAMES.map((name, k) => [name, Math.sqrt(first + k) - 1]));

function simplified(text: string): string {
  const values = valuesFrom(2.1);
  const { rates } = systemOf(parseModel(`${NAMES.map((name) => `${name} = 1`).join("\n")}\nx' = ${text}`));
  const algebra = new Algebra();
  const read = folding<Fraction>(({ op, value }, args) => {
    if (op === "parameter") return algebra.name(NAMES[value], values[NAMES[value]], value);
    if (op === "constant") return algebra.number(value);
    if (op === "add") return algebra.add(...args);
    if (op === "sub") return algebra.subtract(args[0], args[1]);
    if (op === "mul") return times(...args);
    if (op === "div") return over(args[0], args[1]);
    return op === "neg" ? negated(args[0]) : algebra.call(op as Call["op"], args);
  });
  return fractionText(read(rates[0]));
}

describe("exact algebra", () => {
  it.each([
    ["a*b/(b + c) + a*c/(b + c)", "a"],
    ["(a + b + c)^2 - c^2", "(a + b)*(a + b + 2*c)"],
    ["(a*c + a*d + b*c + b*d)/(c + d)", "a + b"],
    ["(a + b)^2/(a*a + 2*a*b + b*b)", "1"],
    ["a/(b + c*(1 - a*b))", "a/(b + c*(1 - a*b))"],
    ["-a/(b - c)", "a/(c - b)"],
    ["1/(1/a + 1/b)", "a*b/(b + a)"],
    ["0.1*a + 0.2*a", "0.3*a"],
    ["a*(1/365)", "a/365"],
    ["a*exp(-b*c)/exp(-c*b) + d^e", "a + d^e"],
  ])("writes %s as %s", (text, expected) => {
    expect(simplified(text)).toBe(expected);
  });

  it("keeps the value of random fractions, also at other values than it was given", () => {
    const { fraction } = fc.letrec<{ fraction: string }>((tie) => ({
      fraction: fc.oneof({ maxDepth: 4 }, fc.constantFrom("a", "b", "c", "2", "0.3"), {
        weight: 4,
        arbitrary: fc
          .tuple(tie("fraction"), fc.constantFrom(..."++-*/"), tie("fraction"))
          .map((parts) => `(${parts.join(" ")})`),
      }),
    }));
    const property = fc.property(fraction, (text) => {
      const expected = mathjs().evaluate(text, valuesFrom(5.3));
      fc.pre(Math.abs(expected) < 1e6);
      try {
        expect(mathjs().evaluate(simplified(text), valuesFrom(5.3))).toBeCloseTo(expected, 6);
      } catch (error) {
        fc.pre(!(error instanceof ZeroDivisor));
        throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  it("gives up on what would not end", () => {
    expect(() => simplified(`(${NAMES.join(" + ")})^12 + 1`)).toThrow(TooLarge);
  });
});

describe("LaTeX", () => {
  it.each([
    ["beta1*Sh/(μ + in)", "\\frac{\\beta_{1}\\,S_{h}}{\\mu+\\mathrm{in}}"],
    ["C[1,2]*I[3](0)^2", "C_{1,2}\\,{I_{3}(0)}^{2}"],
    ["2e6*m", "2\\cdot10^{6}\\,m"],
    ["2e-8*m*R_vertical", "2\\cdot10^{-8}\\,m\\,R_{\\mathrm{vertical}}"],
  ])("sets %s", (text, latex) => {
    expect(latexOf(text)).toBe(latex);
  });
});
