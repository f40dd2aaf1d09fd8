import { expect, it } from "vitest";
import { parseModel } from "../../src/model/load.js";
import { ratesAt, whyRefused } from "./helpers.js";

it.each([
  ["k x²(t)/(1 + x^2(t))", (3 * 4) / 5],
  ["e^{-k t}x", 2 * Math.exp(-21)],
  ["sin²(t) + cos^2(t)", 1],
])("reads %s as it is printed", (rate, value) => {
  expect(ratesAt(parseModel(`k = 3\nx' = ${rate}`), { x: 2 }, 7).x / value).toBeCloseTo(1, 14);
});

it("keeps the model's own e under a power", () => {
  expect(ratesAt(parseModel("e = 3\nx' = e^2"), {})).toEqual({ x: 9 });
});

it.each([
  ["k = 0.1–0.5", "uniform(0.1, 0.5)"],
  ["k = 2 – 14", "uniform(2, 14)"],
  ["k = 0.1-0.5", "uniform(0.1, 0.5)"],
  ["k = 10−3", "1e-3"],
  ["k = 0.3 (0.1–0.5)", "a range or a reference"],
  ["k = 0.3 [12]", "a range or a reference"],
  ["k = 0.3 d⁻¹", "a unit"],
  ["k = 0.3/day", "no unit"],
  ["x(0) = 5 ≥ 0", "a condition"],
  ["k = e*d", 'Unknown name "e"'],
  ["k = sin d", "sin(x)"],
  ["k = dx(t)", "d*x"],
  ["at 10, 20: x = 0", "one time"],
])("refuses %s with a word on %s", (line, words) => {
  expect(whyRefused(`d = 0.01\nx' = -d*x\n${line}`)).toContain(words);
});

it.each([
  ["1–0.25", 0.75],
  ["2-3", -1],
  ["10 − 3", 7],
  ["2 (1 - 0.25)", 1.5],
  ["0.5/d", 2],
])("still computes %s", (value, expected) => {
  expect(ratesAt(parseModel(`d = 0.25\nk = ${value}\nx' = k`), {})).toEqual({ x: expected });
});

it("lets a line for the diagonal override the general one", () => {
  const model = parseModel("index a, b in 1..2\nC[a,a] = 5\nC[a,b] = 1\nx[a]' = sum(b, C[a,b]*b)");
  expect(ratesAt(model, {})).toEqual({ "x[1]": 7, "x[2]": 11 });
});
