import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectRow, rows } from "./support.js";

describe("bundled models", () => {
  test("sir, whose Jacobian is singular", async () => {
    const measures = ["R0", "growth", "threshold(beta)", "regime", "equilibrium(S)", "stability"];
    const [below, on, above] = await rows("sir", measures, { grid: { beta: [0.05, 0.1, 0.3] } });
    const shared = { "threshold(beta)": 0.1, "equilibrium(S)": 1e6, status: "ok" };
    expectRow(below, { ...shared, R0: 0.5, growth: -0.05, stability: -0.05, regime: "disease-free" });
    expectRow(on, { ...shared, R0: 1, regime: "disease-free" });
    expectRow(above, { ...shared, R0: 3, growth: 0.2, stability: 0.2, regime: "outbreak" });
  });

  test("ross-macdonald, also on its threshold", async () => {
    const measures = ["R0", "equilibrium(Ih)", "equilibrium(Iv)", "regime"];
    const [own, on] = await rows("ross-macdonald", measures, { grid: { a: [0.3, 0.1] } });
    expectRow(own, { R0: 3, "equilibrium(Ih)": 16 / 21, "equilibrium(Iv)": 8 / 15, regime: "endemic" });
    expectRow(on, { R0: 1, "equilibrium(Ih)": 0, regime: "disease-free", status: "ok" });
  });

  test("sita is the same with a counter, which has no value", async () => {
    const text = readFileSync(new URL("../../models/sita.epi", import.meta.url), "utf8");
    const measures = ["R0", "regime", "stability", "equilibrium(I)"];
    const grid = { beta: [0.1, 0.5] };
    const plain = await rows("sita", measures, { grid });
    const counted = await rows(`${text}\nD' = d*A`, [...measures, "equilibrium(D)"], { grid });
    expectRow(plain[1], { R0: 1.5625, regime: "endemic", "equilibrium(I)": 22500 });
    for (const [k, row] of plain.entries()) expectRow(counted[k], { ...row, "equilibrium(D)": NaN });
  });

  test("sirs-staged oscillates between its Hopf points", async () => {
    const beta = [0.99, 1.04666, 1.046663, 1.1, 1.153013, 1.153016];
    const found = await rows("sirs-staged", ["regime", "stability"], { grid: { beta } });
    expect(found.map(({ regime }) => regime).join(" ")).toBe(
      "disease-free endemic oscillating oscillating oscillating endemic",
    );
    expect(found.map(({ stability }) => Math.sign(stability))).toEqual([-1, -1, 1, 1, 1, -1]);
  });
});

describe("sis-vaccine", () => {
  const measures = ["R0", "regime", "equilibrium(I)"];

  /** With S = 1 - I - V, the equations of I and V leave a quadratic in I. */
  function fromQuadratic({ beta, phi }) {
    const [leaving, waning, sigma] = [12.02, 0.12, 0.2];
    const R0 = (beta * (waning + sigma * phi)) / (leaving * (waning + phi));
    const a = sigma * beta * beta;
    const b = beta * (waning + sigma * phi + sigma * (leaving - beta));
    const c = leaving * (waning + phi) * (1 - R0);
    const upper = (Math.sqrt(b * b - 4 * a * c) - b) / (2 * a);
    const regime = R0 > 1 ? "endemic" : upper > 0 ? "bistable" : "disease-free";
    return { R0, regime, "equilibrium(I)": regime === "disease-free" ? 0 : upper, status: "ok" };
  }

  test("is bistable from its fold to its threshold", async () => {
    const grid = { beta: [32.43999, 32.439993, 45, 52.08666, 52.08667] };
    const found = await rows("sis-vaccine", [...measures, "threshold(beta)"], { grid });
    expect(found.map(({ regime }) => regime).join(" ")).toBe("disease-free bistable bistable bistable endemic");
    expectRow(found[2], { R0: 0.8639447075, "equilibrium(I)": 0.6329855621, "threshold(beta)": 52.08666667 }, 1e-9);
  });

  test("has the regime and the level of its quadratic in every cell of a map", async () => {
    const grid = { beta: { from: 1, to: 80, count: 121 }, phi: { from: 0, to: 10, count: 81 } };
    const map = await rows("sis-vaccine", measures, { grid });
    for (const row of map) expectRow(row, fromQuadratic(row), 1e-9);
    expect(new Set(map.map(({ regime }) => regime)).size).toBe(3);
  });

  test("has the same rows with any workers, and in counts that fill no vector or call", async () => {
    const all = [...measures, "growth", "stability", "threshold(beta)"];
    const beta = Array.from({ length: 30_001 }, (_, k) => 20 + k / 750);
    const whole = await rows("sis-vaccine", all, { grid: { beta } });
    expect(await rows("sis-vaccine", all, { grid: { beta }, workers: 2 })).toEqual(whole);
    for (const count of [1, 3, 1025]) {
      const part = await rows("sis-vaccine", all, { grid: { beta: beta.slice(12_001, 12_001 + count) } });
      expect(part).toEqual(whole.slice(12_001, 12_001 + count));
    }
  });
});

describe("closed populations", () => {
  test("have an outbreak where the disease kills, and an endemic state where it does not", async () => {
    const text = `beta = 0.5
d = 0
omega = 0.01
N = S + I + R
S -> I : beta*S*Y/N
I -> R : 0.1*I
R -> S : omega*R
I -> D : d*I
X -> Y : 0.3*X*I/N
Y -> X : 0.1*Y
S(0) = 1000
X(0) = 1000
infected I, Y`;
    const grid = { beta: [0.01, 0.5, 20], d: [0, 1e-6, 0.05], omega: [1e-4, 0.1] };
    for (const row of await rows(text, ["regime", "equilibrium(I)"], { grid })) {
      const { beta, d, omega } = row;
      const I = (1000 * (3 * beta - 0.1)) / (3 * beta * (1 + 0.1 / omega) + 0.3);
      const regime = beta === 0.01 ? "disease-free" : d > 0 ? "outbreak" : "endemic";
      expectRow(row, { regime, "equilibrium(I)": regime === "endemic" ? I : 0, status: "ok" });
    }
  });

  test("end with everyone infected where nobody recovers", async () => {
    const text = "S -> I : 0.5*S*I/(S + I)\nS(0) = 999\nI(0) = 1\ninfected I";
    const [row] = await rows(text, ["regime", "equilibrium(I)", "stability"]);
    expectRow(row, { regime: "endemic", "equilibrium(I)": 1000, stability: -0.5, status: "ok" });
  });
});
