import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { mathjs } from "../../src/language/mathjs.js";
import { parseModel } from "../../src/model/load.js";
import { modelPrinter } from "../../src/model/naming.js";
import { systemOf } from "../../src/model/system.js";
import { Adjoint } from "../../src/symbolic/adjoint.js";
import { byStates } from "../../src/symbolic/derivative.js";
import { evaluating } from "../../src/symbolic/evaluate.js";
import { Graph } from "../../src/symbolic/graph.js";

/** Expressions in x, y and p that are defined everywhere. `#` stands for an inner one. */
const FORMS = (
  "(# + #)|(# - #)|(# * #)|(-#)|(# / (2 + #^2))|(1.5 + sin(#))^cos(#)|exp(tanh(#))|log(1 + #^2)|log10(2 + cos(#))|" +
  "sqrt(1 + #^2)|abs(# + 0.01)|min(#, 0.3 + #)|max(#, 0.3 + #)"
).split("|");

const { expression } = fc.letrec<{ expression: string }>((tie) => ({
  expression: fc.oneof({ maxDepth: 4 }, fc.constantFrom("x", "y", "x", "y", "p", "0", "1", "2.5"), {
    weight: 3,
    arbitrary: fc
      .tuple(fc.constantFrom(...FORMS), tie("expression"), tie("expression"))
      .map(([form, a, b]) => form.replace("#", a).replace("#", b)),
  }),
}));

const STATE = [0.7312, -0.4177];
const P = 1.2931;

function read(text: string) {
  const system = systemOf(parseModel(`p = ${P}\nx' = ${text}\ny' = 0`));
  const point = { inputs: system.scope.inputs, state: STATE };
  return { system, point, rate: system.rates[0], numberOf: evaluating(system.graph, point) };
}

function byMathjs(text: string, [dx, dy, dp] = [0, 0, 0]): number {
  return mathjs().evaluate(text, { x: STATE[0] + dx, y: STATE[1] + dy, p: P + dp });
}

function expectClose(found: number, expected: number, tolerance: number): void {
  expect(Math.abs(found - expected)).toBeLessThanOrEqual(tolerance * (1 + Math.abs(expected)));
}

describe("random expressions", () => {
  it("have mathjs's value, also when printed", () => {
    const property = fc.property(expression, (text) => {
      const { system, rate, numberOf } = read(text);
      expectClose(numberOf(rate), byMathjs(text), 1e-13);
      expectClose(byMathjs(modelPrinter(system)(rate)), byMathjs(text), 1e-13);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("have the slopes of finite differences, in forward and in reverse mode", () => {
    const step = 1e-6;
    const property = fc.property(expression, (text) => {
      const { system, point, rate, numberOf } = read(text);
      const { graph } = system;
      const forward = byStates(graph, [0, 1])(rate);
      const reverse = new Adjoint(graph, point).slopes([[rate, 1]]);
      [graph.leaf("state", 0), graph.leaf("state", 1), graph.parameter(0)].forEach((leaf, k) => {
        const moved = (by: number) => byMathjs(text, [0, 0, 0].with(k, by) as [number, number, number]);
        const difference = (moved(step) - moved(-step)) / (2 * step);
        expectClose(reverse.of(leaf), difference, 1e-7);
        if (k < 2) expectClose(numberOf(forward.get(k) ?? graph.zero), difference, 1e-7);
      });
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });
});

describe("slopes at 0", () => {
  it.each([
    ["max(0, x)", 1],
    ["max(x, 0)", 1],
    ["min(2*x, 3*x)", 2],
    ["x^2", 0],
    ["if(x > 1, sqrt(x), 4*x)", 4],
  ])("of %s is %d, from above", (text, slope) => {
    const { system, rate } = read(text);
    const numberOf = evaluating(system.graph, { inputs: [], state: [0, 0] });
    expect(numberOf(byStates(system.graph, [0])(rate).get(0) ?? system.graph.zero)).toBe(slope);
  });
});

describe("the graph", () => {
  it("makes one node of equal expressions, whatever the order of a sum or the place of a sign", () => {
    const graph = new Graph();
    const [x, y] = [0, 1].map((k) => graph.leaf("state", k));
    expect(graph.add(x, y)).toBe(graph.add(y, x));
    expect(graph.mul(graph.neg(x), y)).toBe(graph.neg(graph.mul(y, x)));
    expect(graph.sub(x, y)).not.toBe(graph.sub(y, x));
  });

  it("does not let a comparison with NaN pass as false", () => {
    const { rate, numberOf } = read("if(log(y) > 0, 1, 2)");
    expect(numberOf(rate)).toBeNaN();
  });
});
