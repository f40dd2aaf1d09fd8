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

  test.each([
    ["predation in a bracket", "P' = 2 - P\nI' = (beta*S - 0.05*P)*I - gamma*I", 0.3 / 0.2],
    ["both branches of an if", "I' = if(t < 9, beta*S*I - gamma*I, beta*S*I/2 - gamma*I) - 0.05*I", 0.3 / 0.15],
    ["marks under an if", "I' = if(t < 9, new(beta*S) - gamma, -gamma)*I - 0.05*I", 0.3 / 0.15],
    ["a share that is spared", "V' = 0.5 - V\nI' = (beta*S - beta*V)*I - gamma*I", 0.15 / 0.1],
    ["a guard on the infected", "I' = if(I > 0, beta*S*I, 0) - (I != 0)*gamma*I", 3],
  ])("are told from removal with %s", async (_, equations, R0) => {
    expectRow((await rows(values + equations, ["R0"]))[0], { R0, status: "ok" });
  });

  test("keep a bracket whole where what it subtracts is no way out of the compartment", async () => {
    const text = `N = S + E + I
S' = -0.3*(S - 400)*I/N
E' = 0.3*(S - 400)*I/N - 0.2*E
I' = 0.2*E - 0.1*I
S(0) = 1000
infected E, I`;
    expectRow((await rows(text, ["R0"]))[0], { R0: (0.3 * 0.6) / 0.1, status: "ok" });
  });

  test("leave out an admission whose rate depends on the uninfected", async () => {
    const text = `b = 0.5; h = 0.05; g = 0.1; k = 0.2; p = 0.6
S' = -(b*I + h*H)*S
W' = 1 - W + I
I' = (b*I + h*H)*S - (g + k*W)*I
H' = p*k*W*I - g*H
S(0) = 1
infected I, H`;
    expectRow((await rows(text, ["R0"]))[0], { R0: 0.5 / 0.3 + ((0.6 * 0.2) / 0.3) * (0.05 / 0.1) });
  });

  test("leave out travel in proportion to prevalence", async () => {
    const text = `index a, c in 1..4
M[a,c] = 10*(a != c)
N[a] = S[a] + I[a]
S[a]' = 0.1*I[a] - 0.3*S[a]*I[a]/N[a] + sum(c, M[c,a]*S[c]/N[c]) - sum(c, M[a,c])*S[a]/N[a]
I[a]' = 0.3*S[a]*I[a]/N[a] - 0.1*I[a] + sum(c, M[c,a]*I[c]/N[c]) - sum(c, M[a,c])*I[a]/N[a]
S[a](0) = 500
infected I`;
    // The towns are alike, so travel changes nothing.
    expectRow((await rows(text, ["R0"]))[0], { R0: 3 });
  });

  test("do not add the first infected to a total that counts them already", async () => {
    const text = "N' = -0.05*I\nI' = 0.001*(N - I - R)*I - 0.15*I\nR' = 0.1*I\nN(0) = 1000\nI(0) = 100\ninfected I";
    expectRow((await rows(text, ["R0"]))[0], { R0: 1 / 0.15 });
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
