import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { LIMITS } from "../../src/common/limits.js";
import { mathjs } from "../../src/language/mathjs.js";
import { parseExpression, parseFile } from "../../src/language/parse.js";
import type { Expression } from "../../src/language/syntax.js";
import { refusal, show } from "./helpers.js";

vi.mock("../../src/language/mathjs.js", { spy: true });
// Random texts would fill the cache with an entry each.
vi.mock("../../src/common/cache.js", { spy: true });
const { writeCache } = await import("../../src/common/cache.js");
vi.mocked(writeCache).mockImplementation(() => {});

const parse = (text: string) => parseExpression(text, "--set", { compartments: [], others: [] });

function evaluate(node: Expression): number {
  if (node.kind === "number") return node.value;
  if (node.kind === "unary") return -evaluate(node.operand);
  if (node.kind !== "binary") throw new Error(`unexpected ${node.kind}`);
  const [left, right] = [evaluate(node.left), evaluate(node.right)];
  if (node.operator === "+" || node.operator === "-") return node.operator === "+" ? left + right : left - right;
  return node.operator === "*" ? left * right : left / right;
}

describe("any input", () => {
  const PIECES =
    `S I a dS dt d t at every index in infected dfe until and or not sum 0 1 2.5 1e3 000 5% ² ⁻ ⁽ ₁ ′ ( ) [ ] { }
    (t) (0) [a] + - * / ^ < == = = = ~ -> : , ; . .. # " "f" × ∅ 𝛽 ½`
      .split(/\s+/)
      .concat(" ", " ", "\n", "\n ");
  const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 12, size: "max" }).map((pieces) => pieces.join(""));
  const starts = fc.constantFrom("", "x = ", "S' = a ", "at 1", "S -> I : ", "index a in ", "N[a] = [", "infected ");

  it("gives statements or an error that points into the text", () => {
    const texts = fc.oneof(
      { weight: 9, arbitrary: fc.tuple(starts, soup).map((parts) => parts.join("")) },
      { weight: 1, arbitrary: fc.string({ unit: "binary" }) },
    );
    const property = fc.property(texts, (text) => {
      try {
        parseFile(text, "m.epi");
      } catch (error) {
        if (!(error instanceof InputError) || !error.place) throw error;
        const { column, length, text: line } = error.place;
        expect(column >= 1 && column + length - 1 <= line.length).toBe(true);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 20_000 });
  });

  it("has the value that JavaScript gives the same arithmetic", () => {
    const { sum } = fc.letrec<{ sum: string; atom: string }>((tie) => ({
      atom: fc.oneof(
        { maxDepth: 3 },
        fc.integer({ min: 1, max: 9 }).map(String),
        tie("sum").map((inner) => `(${inner})`),
      ),
      sum: fc
        .tuple(
          tie("atom"),
          fc.array(fc.tuple(fc.constantFrom("+", "-", "*", "/", "* -", "- -"), tie("atom")), { maxLength: 4 }),
        )
        .map((parts) => parts.flat(2).join(" ")),
    }));
    const property = fc.property(sum, (text) => {
      expect(evaluate(parse(text))).toBe(new Function(`return ${text}`)());
    });
    fc.assert(property, { seed: 2, numRuns: 500 });
  });
});

describe("limits", () => {
  it("reads a sum of 20,000 terms", () => {
    const terms = Array.from({ length: 20_000 }, (_, i) => `${i % 2 ? "-" : "+"} ${i + 1}`);
    expect(evaluate(parse(terms.join(" ")))).toBe(-10_000);
    expect(evaluate(parse(`0${" - 1".repeat(5000)}`))).toBe(-5000);
  });

  it("reads brackets up to the limit", () => {
    expect(show(parse(`${"(".repeat(LIMITS.nesting)}1${")".repeat(LIMITS.nesting)}`))).toBe("1");
  });

  it.each([
    ["brackets", `${"(".repeat(50_000)}1${")".repeat(50_000)}`],
    ["signs", `${"-".repeat(50_000)}1`],
    ["powers", `${"2^".repeat(50_000)}1`],
    ["negations", `${"not ".repeat(50_000)}1`],
    ["products", `${"2*".repeat(50_000)}1`],
    ["comparisons", `${"2<".repeat(50_000)}1`],
    ["comparisons within comparisons", `${"0<(".repeat(60)}1${")<1".repeat(60)}`],
    ["bytes", `1${" ".repeat(LIMITS.modelFileBytes)}`],
  ])("refuses too many %s", (_, text) => expect(refusal(() => parse(text)).place).toBeDefined());
});

it("needs mathjs only for a shape of file that it has not seen", () => {
  const folder = mkdtempSync(join(tmpdir(), "episweep-syntax-"));
  vi.stubEnv("EPISWEEP_CACHE", folder);
  vi.mocked(writeCache).mockRestore();
  try {
    vi.mocked(mathjs).mockClear();
    expect(show(parse("1/(3 + x)"))).toBe("(1 / (3 + x))");
    expect(mathjs).not.toHaveBeenCalled();
    parseFile("a = 1 + 2*3\nb = 4*5 - 6", "m.epi");
    expect(mathjs).toHaveBeenCalled();
    vi.mocked(mathjs).mockClear();
    const [first] = parseFile("# edited\na = 7 + 8*9\nb = 4*5 - 6", "m.epi").statements;
    expect(first.kind === "definition" && evaluate(first.value)).toBe(79);
    expect(mathjs).not.toHaveBeenCalled();
    expect(readdirSync(folder)).toHaveLength(1);
  } finally {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true });
  }
});
