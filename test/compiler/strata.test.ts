import { expect, test } from "vitest";
import { trajectorySource } from "../../src/compiler/trajectory-source.js";
import { parseModel } from "../../src/model/load.js";
import { systemOf } from "../../src/model/system.js";
import { expectClose, solve } from "../engine/solve.js";

/** Unequal contacts whose rows all add up to 1, so that every group follows the plain SIR. */
const groups = (count) => `index a, b in 1..${count}
  C[a,b] = (1 + mod(a + b, ${count}))/${(count * (count + 1)) / 2}
  S[a] -> I[a] : 0.3*S[a]*sum(b, C[a,b]*I[b])/1e6
  I[a] -> : 0.1*I[a]
  S[a](0) = 999990
  I[a](0) = 10
  infected I
  until 365`;

test.each([
  [5, {}],
  [19, { dt: 0.1 }],
  [19, { solver: "stiff" }],
  [70, { solver: "stiff" }],
])("%i groups with %j follow the SIR", async (count, options) => {
  const { first } = await solve(groups(count), [`final(S[${count}])`, "final(S[1])", "max(I[2])"], options);
  expectClose(first, [59519.48471, 59519.48471, 300465.9038], 1e-5);
});

test("code grows no faster than the groups", () => {
  const size = (count) => {
    const observables = { integrals: [], captures: [], peaks: [], crossings: [] };
    const options = { family: "adaptive", withJacobian: true, isSingle: false, varied: new Set() };
    return trajectorySource(systemOf(parseModel(groups(count))), observables, options).model.length;
  };
  expect(size(160)).toBeLessThan(2.2 * size(80));
});

test.each([8, 9, 11])("a matrix of %i rows and its transpose multiply unequal values", async (count) => {
  const strata = Array.from({ length: count }, (_, k) => k + 1);
  const model = `index a, b in 1..${count}
    scale = 1
    C[a,b] = mod(7*a + b*b, 13)
    x[a]' = 0
    x[a](0) = scale*a*a
    y[a]' = sum(b, C[a,b]*x[b])
    z[a]' = sum(b, C[b,a]*x[b])
    until 1`;
  const scales = [1, 2, 5];
  const measures = ["y", "z"].flatMap((name) => strata.map((a) => `final(${name}[${a}])`));
  const { columns } = await solve(model, measures, { dt: 1 }, { scale: scales });
  const entry = (a, b) => (7 * a + b * b) % 13;
  const totals = [entry, (a, b) => entry(b, a)].flatMap((weight) =>
    strata.map((a) => strata.reduce((total, b) => total + weight(a, b) * b * b, 0)),
  );
  for (const [k, total] of totals.entries()) {
    const expected = scales.map((scale) => scale * total);
    expectClose([...columns[k]], expected, 1e-14);
  }
});
