import { describe, expect, it } from "vitest";
import { canonicalName } from "../../src/language/names.js";
import { parseExpression, parseFile } from "../../src/language/parse.js";
import { refusal, show } from "./helpers.js";

const { vocabulary } = parseFile(
  `index j in 1..3
  a = 1; b = 1; c = 1; x = 1; p = 1; mu = 1; μ = 1; β = 1; beta = 1; R0 = 1; min = 1; e = 1
  N = S + I
  force = beta*I/N
  S' = 0; I' = 0; E' = 0; E1' = 0; V[j]' = 0`,
  "names.epi",
);
const parse = (text: string, calls?: string[]) => parseExpression(text, "--measure", vocabulary, calls);

describe("reading", () => {
  it.each([
    ["a - b - c", "((a - b) - c)"],
    ["a/b*c", "((a / b) * c)"],
    ["-x^2", "(- (x ^ 2))"],
    ["2^-1", "(2 ^ (- 1))"],
    ["a^-b*c", "((a ^ (- b)) * c)"],
    ["a^b**c", "(a ^ (b ^ c))"],
    ["+a - -b", "(a - (- b))"],
    ["not a > b", "(not (a > b))"],
    ["not a > b and c or not not x", "(((not (a > b)) and c) or (not (not x)))"],
    ["a or b && !c", "(a or (b and (not c)))"],
    ["0 < t ≤ 5", "((0 < t) and (t <= 5))"],
    ["a ≠ b", "(a != b)"],
    ["if(t ≥ 1, a, b)", "if<(t >= 1),a,b>"],
    ["β S I/N", "(((β * S) * I) / N)"],
    ["2μ", "(2 * μ)"],
    ["2\u00b5\u00a0S", "((2 * μ) * S)"],
    ["𝛽 𝑆 · 𝐼 ∗ a ÷ b − c – x", "((((((β * S) * I) * a) / b) - c) - x)"],
    ["mu(1 - p)^2", "(mu * ((1 - p) ^ 2))"],
    ["(a)(b)c", "((a * b) * c)"],
    ["S(1 - p)", "(S * (1 - p))"],
    ["mu(t - 1)", "(mu * (t - 1))"],
    ["beta(t) S(t)^2", "(beta * (S ^ 2))"],
    ["S(0) + V[3](0) + N(0)", "((S@0 + V[3]@0) + N@0)"],
    ["V[j-1](t)", "V[(j - 1)]"],
    ["beta[S + I]", "(beta * (S + I))"],
    ["beta[2]", "beta[2]"],
    ["{a + [b - c]}x", "((a + (b - c)) * x)"],
    ["exp[-x]", "exp<(- x)>"],
    ["e^{-μ t}", "(e ^ ((- μ) * t))"],
    ["I²S", "((I ^ 2) * S)"],
    ["I²(t)S(t)", "((I ^ 2) * S)"],
    ["I^2(t)S(t)/(1 + V[j]^{p}(t))", "(((I ^ 2) * S) / (1 + (V[j] ^ p)))"],
    ["I^p(t)S²(0)", "((I ^ p) * (S@0 ^ 2))"],
    ["I²(1 - p)", "((I ^ 2) * (1 - p))"],
    ["cos²(a t)x", "((cos<(a * t)> ^ 2) * x)"],
    ["2·10³ + 0.5·2", "(2000 + (0.5 * 2))"],
    ["T₁⁻¹", "(T1 ^ (- 1))"],
    ["xⁿ⁺¹", "(x ^ (n + 1))"],
    ["I^p S", "((I ^ p) * S)"],
    ["0.7%", "0.007"],
    ["5 % * S", "(0.05 * S)"],
    ["1e-3 + 1E−3", "(0.001 + 0.001)"],
    ["2e + 2E - 1", "(((2 * e) + (2 * E)) - 1)"],
    ["1.1×10⁻³ + 1.1 · 10^-3", "(0.0011 + 0.0011)"],
    ["½ + .5 + 5.", "((0.5 + 0.5) + 5)"],
    ["2π(1 - p)", "((2 * pi) * (1 - p))"],
    ["min(a, b) + min(a)", "(min<a,b> + (min * a))"],
    ["unknown(a)", "unknown<a>"],
    ["table(“a–b #1.csv”)", 'table<"a–b #1.csv">'],
    ["series('a.csv')", 'series<"a.csv">'],
  ])("%s is %s", (text, tree) => expect(show(parse(text))).toBe(tree));

  it("keeps built-in measures callable where the model takes their names", () => {
    expect(show(parse("R0() + R0 + min(S)/S(0)", ["R0", "min", "S"]))).toBe("((R0<> + R0) + (min<S> / S@0))");
  });

  it("places operators, calls and names in the text as written", () => {
    expect(parse("𝛽  −  exp(T₁)")).toMatchObject({
      place: { file: "--measure", line: 1, column: 5, length: 1 },
      left: { place: { column: 1, length: 2 } },
      right: { place: { column: 8, length: 3 }, args: [{ place: { column: 12, length: 2 } }] },
    });
  });
});

describe("refusing", () => {
  it.each([
    ["a/b c", 5, "a/(b*c)"],
    ["1/2μ", 4, "a/(b*c)"],
    ["a/b(1-p)", 4, "a/(b*c)"],
    ["a/b² c", 6, "a/(b*c)"],
    ["a/-(b) c", 8, "a/(b*c)"],
    ["e^-μ t", 6, "a^(b*c)"],
    ["e^2t", 4, "a^(b*c)"],
    ["1,000", 2, "Write 1000"],
    ["0,5", 2, "Write 0.5"],
    ["max(1,000, a)", 6, "Write 1000"],
    ["1 000", 3, "thousands"],
    ["1_000", 2, "thousands"],
    ["1'000", 2, "thousands"],
    ["1.000.000", 6, "operator is missing"],
    ["1/2×10³", 3, "2e+3"],
    ["1.5×10−3", 1, "1.5e-3"],
    ["2 × 105", 1, "2e5"],
    ["2E1", 1, "2*E1"],
    ["1e999", 1, "too large"],
    ["1e9999999999999999999999999", 1, "too large"],
    ["10 % a", 1, "mod("],
    ["a % b", 3, "mod("],
    ["a mod b", 3, "mod(a, b)"],
    ["S(t - 1)", 1, "delays"],
    ["force(t - 1)", 1, "delays"],
    ["I²(t - 1)", 1, "delays"],
    ["(S + I)(t)", 8, "the time of"],
    ["β^2(t)", 4, "the time of"],
    ["0·35", 1, "0.35"],
    ["2·5×10⁻³", 1, "2.5"],
    ["S(5)", 1, "at(S"],
    ["S′", 2, "derivative"],
    ["if(t = 1, a, b)", 6, '"=="'],
    ["a * not b + c", 5, "brackets"],
    ["a +", 3, "missing"],
    ["f(a,)", 4, "missing"],
    ["(a", 1, "never closed"],
    ["(a]", 3, "does not match"],
    ["a)", 2, "closes no bracket"],
    ["\\beta", 1, "LaTeX"],
    ["a\u00adb", 2, "U+00AD"],
    [" ", 1, "missing"],
  ])("%s at column %i, with %s", (text, column, words) => {
    const error = refusal(() => parse(text));
    expect(error.message).toContain(words);
    expect(error.place?.column).toBe(column);
  });
});

it.each([
  ["T₁", "T1"],
  ["\u00b5", "μ"],
  ["ϵϕ𝛾", "εφγ"],
  ["eﬀect", "effect"],
  [" C[1, 2] ", "C[1,2]"],
  ["I [3] ( 0 )", "I[3](0)"],
  ["I²", "I²"],
])("the name %s is spelled %s", (text, name) => expect(canonicalName(text)).toBe(name));
