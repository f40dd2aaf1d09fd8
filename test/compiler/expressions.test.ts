import fc from "fast-check";
import { compile } from "mathjs";
import { expect, test } from "vitest";
import { openField } from "../../src/engine/field-plan.js";
import { jobInputsOf } from "../../src/engine/options.js";
import { parseModel } from "../../src/model/load.js";
import { solve } from "../engine/solve.js";

/** Every operator and function, with arguments kept inside their domains. `choose` stands for `if`. */
const FORMS = [
  ...["+", "-", "*"].map((sign) => (a, b) => `(${a} ${sign} ${b})`),
  ...["min", "max"].map((name) => (a, b) => `${name}(${a}, ${b})`),
  ...["sin", "cos", "tanh", "abs"].map((name) => (a) => `${name}(${a})`),
  ...["log", "log10", "sqrt"].map((name) => (a) => `${name}(0.5 + ${a}^2)`),
  (a) => `(-${a})`,
  (a) => `exp(3*sin(${a}))`,
  (a) => `floor(${a} + 0.123)`,
  (a) => `mod(${a}, 1.37)`,
  (a) => `((1 + ${a}^2)^-3)`,
  (a, b) => `(${a}/(1 + ${b}^2))`,
  (a, b) => `((0.5 + abs(${a}))^sin(${b}))`,
  (a, b) => `choose(${a} < ${b} + 0.01, ${a}, 2*${b})`,
  (a, b) => `choose(${a} >= 0.3 and not (${b} > 0.7) or x <= -1, y, ${b})`,
];

function expressionOf(depth) {
  const leaf = fc.constantFrom("x", "y", "x", "y", "p", "q", "0.75", "2");
  if (depth === 0) return leaf;
  const inner = expressionOf(depth - 1);
  return fc.tuple(fc.nat(FORMS.length - 1), inner, fc.oneof(inner, leaf)).map(([form, a, b]) => FORMS[form](a, b));
}

const asModel = (text) => text.replaceAll("choose", "if");
const byMathjs = (text) => {
  const code = compile(text);
  return (point) => code.evaluate({ ...point, choose: (condition, a, b) => (condition ? a : b) });
};
const coordinate = fc.integer({ min: -2000, max: 2000 }).map((n) => n / 997 + 1e-4 * Math.PI);
const POINTS = fc.sample(fc.record({ x: coordinate, y: coordinate, p: coordinate, q: coordinate }), {
  seed: 2,
  numRuns: 9,
});

test.each([
  ["as code", 60],
  ["from a tape", 400],
])("random expressions that run %s equal mathjs's", async (_, count) => {
  const texts = fc.sample(expressionOf(4), { seed: count, numRuns: count });
  // With x and y at rest, each z grows by its expression in one step.
  const model = `p = 1\nq = 1\nx' = 0\ny' = 0\nuntil 1\n${texts.map((text, k) => `z${k}' = ${asModel(text)}`).join("\n")}`;
  const column = (name) => POINTS.map((point) => point[name]);
  const points = { "x(0)": column("x"), "y(0)": column("y"), p: column("p"), q: column("q") };
  const { columns } = await solve(
    model,
    texts.map((_, k) => `final(z${k})`),
    { dt: 1 },
    points,
  );
  for (const [k, text] of texts.entries()) {
    for (const [row, expected] of POINTS.map(byMathjs(text)).entries()) {
      expect(Math.abs(columns[k][row] - expected), text).toBeLessThan(1e-12 * (1 + Math.abs(expected)));
    }
  }
});

test("compiled Jacobians equal finite differences", async () => {
  const texts = fc.sample(expressionOf(3), { seed: 3, numRuns: 80 });
  // Each z reads itself, or it would be left out as a counter.
  const lines = texts.map((text, k) => `z${k}' = ${asModel(text)} - z${k}`);
  const model = parseModel(`p = 1\nq = 1\nx' = -x\ny' = -y\n${lines.join("\n")}`);
  const { field } = await openField(model, jobInputsOf(model, { varied: ["p", "q"] }));
  for (const point of POINTS) {
    const { jacobian, rates } = field.at([point.x, point.y, ...texts.map(() => 0)], [point.p, point.q]);
    for (const [k, text] of texts.entries()) {
      const exact = {
        x: jacobian[k + 2][0],
        y: jacobian[k + 2][1],
        p: rates.slopes[0][k + 2],
        q: rates.slopes[1][k + 2],
      };
      const value = byMathjs(text);
      for (const [name, slope] of Object.entries(exact)) {
        const shifted = (by) => value({ ...point, [name]: point[name] + by });
        const difference = (shifted(1e-6) - shifted(-1e-6)) / 2e-6;
        expect(Math.abs(slope - difference), `${text} by ${name}`).toBeLessThan(1e-6 * (1 + Math.abs(difference)));
      }
    }
  }
});

test("the vector functions are right to a few bits over their whole range", async () => {
  const sizes = [1e-300, 1e-20, 1e-5, 0.3, 1, Math.PI, 20, 699, 705, 1e5, 1e7, 1e200];
  const xs = [0, ...sizes, ...sizes.map((size) => -size)];
  const functions = { exp: Math.exp, log: Math.log, sin: Math.sin, cos: Math.cos, tanh: Math.tanh };
  const measures = Object.keys(functions).map((name) => `at(${name}(x), 0)`);
  const { columns } = await solve("x' = 0\nuntil 1", measures, { dt: 1 }, { "x(0)": xs });
  for (const [k, exact] of Object.values(functions).entries()) {
    for (const [row, expected] of xs.map(exact).entries()) {
      if (!Number.isFinite(expected)) expect(columns[k][row]).toBeNaN();
      else
        expect(Math.abs(columns[k][row] - expected), `${measures[k]} at ${xs[row]}`).toBeLessThanOrEqual(
          1e-15 * Math.abs(expected),
        );
    }
  }
});
