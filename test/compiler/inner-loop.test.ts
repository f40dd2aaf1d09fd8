import fc from "fast-check";
import { evaluate } from "mathjs";
import { expect, test } from "vitest";
import { forInnerLoop } from "../../src/compiler/inner-loop.js";
import { inOrder } from "../../src/compiler/writer.js";
import { parseModel } from "../../src/model/load.js";
import { systemOf } from "../../src/model/system.js";
import { evaluating } from "../../src/symbolic/evaluate.js";
import { isFixed } from "../../src/symbolic/node.js";
import { ordered } from "../../src/symbolic/walk.js";

function rearranged(text) {
  const { graph, rates } = systemOf(parseModel(text));
  return { graph, outputs: forInnerLoop(graph, inOrder(rates)) };
}

const term = fc.constantFrom("x", "y", "p", "q", "3", "t", "p*x", "x*q", "2*y", "t*y", "x*y", "abs(x - y - p)");
const { sum } = fc.letrec((tie) => ({
  sum: fc.oneof(
    { maxDepth: 5, depthSize: "max" },
    term,
    fc.tuple(tie("sum"), fc.constantFrom("+", "-"), tie("sum")).map(([a, sign, b]) => `(${a} ${sign} ${b})`),
    tie("sum").map((inner) => `(-${inner})`),
    tie("sum").map((inner) => `(q*${inner})`),
  ),
}));

test("regrouped sums keep their values, which are exact for whole numbers", () => {
  const property = fc.property(sum, sum, (first, second) => {
    const texts = [`${first} + ${second}`, `${second} - x`];
    const { graph, outputs } = rearranged(`p = 7\nq = 11\nx' = ${texts[0]}\ny' = ${texts[1]}`);
    const numberOf = evaluating(graph, { inputs: [7, 11], state: [101, 1009], time: 13 });
    const values = outputs.toSorted((a, b) => a.slot - b.slot).map(({ node }) => numberOf(node) + 0);
    expect(values).toEqual(texts.map((text) => evaluate(text, { p: 7, q: 11, x: 101, y: 1009, t: 13 }) + 0));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("the ways out of a compartment cost one product", () => {
  const { outputs } = rearranged("a = 1; b = 2; c = 3\nI -> : a*I\nI -> : b*I\nI -> : c*I");
  const work = ordered([outputs[0].node]).filter((node) => !isFixed(node) && node.args.length > 0);
  expect(work.map(({ op }) => op)).toEqual(["mul", "neg"]);
});

test("the two ends of a flow follow each other", () => {
  const { outputs } = rearranged("index a in 1..3\nS[a] -> I[a] : S[a]*I[a]");
  expect(outputs.map(({ slot }) => slot % 3)).toEqual([0, 0, 1, 1, 2, 2]);
});
