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
    const options = { family: "adaptive", withJacobian: true, isSingle: false };
    return trajectorySource(systemOf(parseModel(groups(count))), observables, options).model.length;
  };
  expect(size(160)).toBeLessThan(2.2 * size(80));
});
