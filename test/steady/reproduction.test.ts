import { describe, expect, test } from "vitest";
import { analyze, parseModel } from "../../src/index.js";
import { expectRow, rows } from "./support.js";

describe("new infections", () => {
  const values = "beta = 0.3\ngamma = 0.1\nS(0) = 1\ninfected I\nS' = -beta*S*I\n";

  test.each([
    ["a product stays whole", "eps = 0.5\nI' = (1 - eps)*beta*S*I - gamma*I", 1.5],
    ["a bracket that subtracts a rate is opened", "mu = 0.05\nI' = (beta*S - gamma)*I - mu*I", 2],
  ])("%s", async (_, equation, R0) => {
    expectRow((await rows(values + equation, ["R0"]))[0], { R0 });
  });

  test("are the same in flows, in equations and in ten identical strata", async () => {
    const shared = "beta = 0.5\nsigma = 0.2\ngamma = 0.1\nmu = 0.01\ninfected E, I\n";
    const flows = (a: string, force: string) => `
-> S${a} : mu
S${a} -> E${a} : ${force}*S${a}
E${a} -> I${a} : sigma*E${a}
S${a} -> : mu*S${a}
E${a} -> : mu*E${a}
I${a} -> : (gamma + mu)*I${a}`;
    for (const text of [
      flows("", "beta*I"),
      "S' = mu - beta*S*I - mu*S\nE' = beta*S*I - (sigma + mu)*E\nI' = sigma*E - (gamma + mu)*I",
      `index a, b in 1..10${flows("[a]", "beta/10*sum(b, I[b])")}`,
    ]) {
      expectRow((await rows(shared + text, ["R0"]))[0], { R0: (0.5 * 0.2) / (0.21 * 0.11) });
    }
  });
});

describe("the spectral radius", () => {
  // Sizes on both sides of where the kernel stops squaring the matrix and iterates on a vector.
  describe.each([3, 40])("of %i groups", (n) => {
    const text = `index a, b in 1..${n}
own = 0
up = 0
down = 0
wrap = 0
tilt = 0
C[a,b] = own*(1 + tilt*a)*(a == b) + up*a*(b == a + 1) + down/b*(b == a - 1) + wrap*(a == ${n} and b == 1)
S[a] -> I[a] : S[a]*sum(b, C[a,b]*I[b])
I[a] -> S[a] : 0.5*I[a]
S[a](0) = 1
infected I`;
    const factorial = Array.from({ length: n - 1 }, (_, k) => k + 1).reduce((a, b) => a * b);

    test.each([
      ["a cycle", { up: 1, wrap: 3 }, (3 * factorial) ** (1 / n)],
      // Similar to a tridiagonal Toeplitz matrix.
      ["full rank", { own: 1, up: 2, down: 0.125 }, 1 + Math.cos(Math.PI / (n + 1))],
      ["a flow that runs mostly one way", { own: 1, up: 25, down: 0.01 }, 1 + Math.cos(Math.PI / (n + 1))],
      ["groups that barely meet", { own: 1, up: 1e-7, down: 1e-7 }, 1 + 2e-7 * Math.cos(Math.PI / (n + 1))],
      ["groups apart", { own: 1, tilt: 0.5 }, 1 + n / 2],
      ["a defective matrix", { own: 2, up: 1 }, 2],
    ])("%s", async (_, set, radius) => {
      const [row] = await rows(text, ["R0", "growth"], { set });
      expectRow(row, { R0: 2 * radius, growth: radius - 0.5, status: "ok" });
    });

    test("has its elasticities where the eigenvectors span many orders of magnitude", async () => {
      const { elasticities } = await analyze(parseModel(text), { set: { own: 1, up: 25, down: 0.01 } });
      const cosine = Math.cos(Math.PI / (n + 1));
      expectRow(elasticities, {
        own: 1 / (1 + cosine),
        up: cosine / (2 + 2 * cosine),
        down: cosine / (2 + 2 * cosine),
      });
    });
  });
});

describe("the disease-free point", () => {
  test("is the capacity from any start, or extinct where deaths exceed births", async () => {
    const text = `b = 0.5
N = S + I
S' = b*(S + 0.5*I)*(1 - N/1000) - 0.1*S - 0.002*S*I
I' = new(0.5*b*I*(1 - N/1000)) + new(0.002*S*I) - 0.4*I
S(0) = 1
infected I`;
    for (const row of await rows(text, ["R0"], { grid: { b: [0.05, 0.1001, 0.5, 50], "S(0)": [1e-9, 1, 1e5] } })) {
      const S = 1000 * (1 - 0.1 / row.b);
      expectRow(row, S > 0 ? { R0: (0.05 + 0.002 * S) / 0.4, status: "ok" } : { R0: NaN, status: "extinct" }, 1e-9);
    }
  });

  test("is where predators and prey meet, however slowly their cycles fade", async () => {
    const text = `K = 100
r = 1
S' = r*S*(1 - S/K) - 0.2*S*P - S*I
P' = 0.6*S*P - 1.8*P
I' = S*I - 2*I
S(0) = 50
P(0) = 5
infected I`;
    for (const row of await rows(text, ["R0"], { grid: { K: [2, 10, 1e3, 1e5], r: [0.01, 1, 30] } })) {
      expectRow(row, { R0: Math.min(row.K, 3) / 2, status: "ok" });
    }
  });

  test("keeps the total of a closed population, with the infected handed back", async () => {
    const text = `phi = 0.1
theta = 0.3
S -> V : phi*S
V -> S : theta*V
S -> I : 0.001*S*I
V -> I : 0.0002*V*I
I -> S : 0.25*I
S(0) = 700
V(0) = 100
I(0) = 200
infected I`;
    for (const row of await rows(text, ["R0"], { grid: { phi: [0, 1e-9, 0.1], theta: [0, 1e-9, 0.3] } })) {
      const V = row.phi + row.theta === 0 ? 125 : (1000 * row.phi) / (row.phi + row.theta);
      expectRow(row, { R0: (0.001 * (1000 - V) + 0.0002 * V) / 0.25, status: "ok" });
    }
  });
});

test("a threshold is found where R0 is not proportional to the parameter, or is said to be missing", async () => {
  const [beyond, short] = await rows("sis-vaccine", ["threshold(phi)"], { grid: { beta: [45, 100] } });
  // R0 = beta*(mu + theta + sigma*phi)/((gamma + mu)*(mu + theta + phi)), which never falls below beta*sigma/12.02.
  expectRow(beyond, { "threshold(phi)": (0.12 * (45 - 12.02)) / (12.02 - 9), status: "ok" });
  expect(short).toMatchObject({ "threshold(phi)": NaN, status: "no-threshold" });
});
