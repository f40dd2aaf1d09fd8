import { describe, expect, it } from "vitest";
import { openAlgebra } from "../../src/kernel/algebra.js";
import { mathjs } from "../../src/language/mathjs.js";
import { deriveFormulas } from "../../src/model/formula/derive.js";
import { parseModel } from "../../src/model/load.js";
import { inputsWith, parameterValues } from "../../src/model/settings.js";
import { denseOf } from "../../src/model/shift.js";
import { systemOf } from "../../src/model/system.js";
import { thresholdOf } from "../../src/model/threshold.js";
import { elasticitiesOf } from "../../src/studies/analyze/elasticities.js";
import { perronPairs } from "../../src/studies/analyze/perron.js";
import { evaluating } from "../../src/symbolic/evaluate.js";

const algebra = await openAlgebra();

/** A model with its disease-free point and R0 as algebra gives them, in plain parameters and names such as `S_0`. */
interface Solved {
  name: string;
  model: string;
  state: Record<string, string>;
  R0: string;
  /** The form expected, where it is not that of `R0`; null where there is none. */
  written?: string | null;
}

function examine({ model: text, state, R0: expression }: Omit<Solved, "name">, set = {}) {
  const model = parseModel(text);
  const alias = (name: string) => name.replace(/[[\](),]+/g, "_").replace(/_$/, "");
  const scopeAt = (changed: object) =>
    new Map([...parameterValues(model, { ...set, ...changed })].map(([name, value]) => [alias(name), value]));
  const R0At = (changed: object): number => mathjs().evaluate(expression, scopeAt(changed));
  const diseaseFree = model.compartments.map((name) => mathjs().evaluate(state[name] ?? "0", scopeAt({})));
  const threshold = thresholdOf(systemOf(model), inputsWith(model, set), diseaseFree);
  const [F, V] = [threshold.F, threshold.V].map((rows) =>
    denseOf(rows, evaluating(threshold.system.graph, threshold.point)),
  );
  const R0 = R0At({});
  const pairs = perronPairs(F, V, R0, (rows, b) => algebra.solve(rows, b)) ?? [];
  const formulas = deriveFormulas(threshold, { R0, F, V });
  return {
    R0At,
    formulas,
    values: parameterValues(model, set),
    ...elasticitiesOf(threshold, model.parameters, R0, pairs),
  };
}

const STRAINS = {
  model: `b1 = 0.3; b2 = 0.4; g1 = 0.1; g2 = 0.2; mu = 0.01
    S' = mu - b1*S*I1 - b2*S*I2 - mu*S\nI1' = b1*S*I1 - (g1 + mu)*I1\nI2' = b2*S*I2 - (g2 + mu)*I2\ninfected I1, I2`,
  state: { S: "1" },
  R0: "max(b1/(g1 + mu), b2/(g2 + mu))",
};

const SOLVED: Solved[] = [
  {
    name: "vaccination that wanes",
    model: `Λ = 100; μ = 0.001; β = 0.6; σ = 0.2; γ = 0.1; φ = 0.01; ω = 0.002; ε = 0.8\nN = S + V + E + I
      S' = Λ - β S I/N - (μ + φ) S + ω V\nV' = φ S - (1 - ε) β V I/N - (μ + ω) V
      E' = β (S + (1 - ε) V) I/N - (σ + μ) E\nI' = σ E - γ I\ninfected E, I`,
    state: { S: "Λ*(μ + ω)/(μ*(μ + ω + φ))", V: "Λ*φ/(μ*(μ + ω + φ))" },
    R0: "β*σ*(μ + ω + φ*(1 - ε))/(γ*(σ + μ)*(μ + ω + φ))",
  },
  {
    name: "a closed population under mass action, with a derived rate",
    model:
      "beta = 0.002; days = 4; gamma = 1/days\nS -> I : beta*S*I\nI -> S : gamma*I\nS(0) = 990; I(0) = 10\ninfected I",
    state: { S: "S_0 + I_0" },
    R0: "beta*(S_0 + I_0)/gamma",
    written: "beta*days*(S_0 + I_0)",
  },
  {
    name: "a total that splits for good, in shares that move",
    model: `beta = 0.002; gamma = 0.5; u = 0.1; v = 0.3\nS -> V : u*S\nS -> W : v*S\nV -> I : beta*V*I\nI -> : gamma*I
      S(0) = 990\ninfected I`,
    state: { V: "u*S_0/(u + v)", W: "v*S_0/(u + v)" },
    R0: "beta*u*S_0/(gamma*(u + v))",
  },
  {
    name: "a pinned value that feeds a free one",
    model: `beta = 0.3; gamma = 0.1; c = 0.4; a = 2; d = 3\nX' = 0\nS' = a*X - d*S - beta*S*I\nI' = beta*S*I - gamma*I
      dfe X = 1 - c\ninfected I`,
    state: { X: "1 - c", S: "a*(1 - c)/d" },
    R0: "beta*a*(1 - c)/(gamma*d)",
  },
  {
    name: "a logistic vector",
    model: `a = 0.5; g = 0.14; m = 0.07; r = 0.3; K = 1e6; H = 1e5; tau = 2\nM = Sv + Iv
      Ih' = new(a*(H - Ih)*Iv/H) - g*Ih\nSv' = r*M*(1 - M/K) - a*Sv*Ih/H - m*Sv
      Iv' = new(a*exp(-m*tau)*Sv*Ih/H) - m*Iv\ninfected Ih, Iv`,
    state: { Sv: "K*(1 - m/r)" },
    R0: "sqrt(a^2*K*exp(-m*tau)*(r - m)/(g*m*r*H))",
  },
  {
    name: "treatment that fails, a cycle in V",
    model: `beta = 8; k = 0.3; mu = 0.014; r = 1; q = 0.3\nS' = mu - beta*S*I - mu*S
      E' = beta*S*I - (mu + k)*E + q*r*I\nI' = k*E - (mu + r)*I\ninfected E, I`,
    state: { S: "1" },
    R0: "beta*k/((mu + k)*(mu + r) - k*r*q)",
  },
  {
    name: "a branch that nobody takes yet",
    model: `beta = 0.5; p = 1; s = 0.2; g = 0.1; h = 0.4\nS -> E : beta*S*(I + A)\nE -> I : p*s*E\nE -> A : (1 - p)*s*E
      I -> : g*I\nA -> : h*A\nS(0) = 1\ninfected E, I, A`,
    state: { S: "S_0" },
    R0: "beta*S_0*(p/g + (1 - p)/h)",
    written: "beta*(p/g + (1 - p)/h)",
  },
  {
    name: "two groups",
    model: `index a, b in 1..2\nC[a,b] = [[3, 1], [0.5, 2]]\ng[a] = [1, 1.5]
      I[a]' = new((1 - I[a])*sum(b, C[a,b]*I[b])) - g[a]*I[a]\ninfected I`,
    state: {},
    R0: "(C_1_1/g_1 + C_2_2/g_2 + sqrt((C_1_1/g_1 - C_2_2/g_2)^2 + 4*C_1_2*C_2_1/(g_1*g_2)))/2",
  },
  {
    name: "three groups that mix in proportion",
    model: `index a, b in 1..3\nc[a] = [1, 2, 5]\ng = 9\nI[a]' = new(c[a]*sum(b, c[b]*I[b])) - g*I[a]\ninfected I`,
    state: {},
    R0: "(c_1^2 + c_2^2 + c_3^2)/g",
  },
  {
    name: "two hosts and one vector",
    model: `a = 0.3; b = 0.2; g = 0.1; h = 0.5; m = 0.4\nX' = new(a*Z) - g*X\nY' = new(b*Z) - h*Y
      Z' = new(a*X + b*Y) - m*Z\ninfected X, Y, Z`,
    state: {},
    R0: "sqrt((a^2/g + b^2/h)/m)",
  },
  {
    name: "a cycle of three hosts",
    model: "a = 2; b = 3; c = 5; g = 4\nX' = new(a*Z) - g*X\nY' = new(b*X) - Y\nZ' = new(c*Y) - Z\ninfected X, Y, Z",
    state: {},
    R0: "(a*b*c/g)^(1/3)",
  },
  {
    name: "a ring of identical towns",
    model: `index a in 0..4\nbeta = 2; k = 0.1; g = 1.5
      I[a]' = new(beta*I[a] + k*(I[mod(a + 1, 5)] + I[mod(a - 1, 5)])) - g*I[a]\ninfected I`,
    state: {},
    R0: "(beta + 2*k)/g",
  },
  {
    name: "sixteen ages that are alike",
    model: `index a in 1..16\nindex k in 1..15\nbeta = 0.4; g = 0.1; r = 0.02
      -> I[a] : new(beta*sum(a, I[a])/16)\nI[k] -> I[k+1] : r*I[k]\nI[a] -> : g*I[a]\ninfected I`,
    state: {},
    R0: "beta/g",
  },
  {
    name: "two sexes with two stages each",
    model: `a = 0.3; b = 0.5; k = 0.1; m = 0.02; d = 0.3\nX' = new(a*(Y + Y2)) - (k + m)*X\nX2' = k*X - d*X2
      Y' = new(b*(X + X2)) - (k + m)*Y\nY2' = k*Y - d*Y2\ninfected X, X2, Y, Y2`,
    state: {},
    R0: "sqrt(a*b*(d + k)^2/(d^2*(k + m)^2))",
  },
  { name: "two strains", ...STRAINS },
];

describe.each(SOLVED)("R0 of $name", (solved) => {
  it("has its formula", () => {
    expect(examine(solved).formulas.R0?.text).toBe(solved.written ?? solved.R0);
  });

  it("has the elasticities of that formula", () => {
    const { elasticities, values, R0At } = examine(solved);
    for (const [name, value] of values) {
      const [up, down] = [1e-5, -1e-5].map((share) => R0At({ [name]: value * Math.exp(share) }));
      expect(name in elasticities ? elasticities[name] : 0, name).toBeCloseTo(Math.log(up / down) / 2e-5, 8);
    }
  });
});

describe("formulas", () => {
  it("follow a parameter of 0 that closes the population", () => {
    const model = "beta = 0.003; mu = 0\nS' = 1000*mu - beta*S*I - mu*S\nI' = beta*S*I - I\nS(0) = 500\ninfected I";
    expect(examine({ model, state: { S: "S_0" }, R0: "beta*S_0" }).formulas).toMatchObject({
      R0: { text: "beta*S_0", latex: "\\beta\\,S(0)" },
      symbols: { S_0: "S(0)" },
      values: { beta: 0.003, S_0: 500 },
    });
  });

  it("keep a derived parameter that was set, and rename what mathjs cannot read", () => {
    const model = "to = 3; б = 2; g = 1/б\nI' = new(to*б*I) - g*I\ninfected I";
    const { R0, values, symbols } = examine({ model, state: {}, R0: "6/g" }, { g: 4 }).formulas;
    expect(mathjs().evaluate(R0?.text ?? "", { ...values, g: 12 })).toBe(0.5);
    expect(Object.values(symbols).sort()).toEqual(["to", "б"]);
  });

  it("are withheld where they do not give the number", () => {
    expect(examine({ ...STRAINS, R0: `1.000001*${STRAINS.R0}` }).formulas.R0).toBeUndefined();
  });
});

describe("R0 has no elasticity", () => {
  it("to what favours one of two equal strains", () => {
    const { elasticities, notes } = examine(STRAINS, { b2: 0.3, g2: 0.1 });
    expect(elasticities).toEqual({ b1: null, b2: null, g1: null, g2: null, mu: expect.closeTo(-1 / 11, 10) });
    expect(notes).toEqual([expect.stringContaining("b1, b2, g1, g2")]);
  });

  it("at a corner or a jump", () => {
    const model = "a = 2; b = 2; c = 3; d = 3; g = 5\nI' = new(min(a, b)*if(c < d, 1, 2)*I) - g*I\ninfected I";
    expect(examine({ model, state: {}, R0: "0.8" }).elasticities).toEqual({
      a: null,
      b: null,
      c: null,
      d: null,
      g: -1,
    });
  });

  it("to births and deaths that must balance, where the population's size matters", () => {
    const model = `b = 0.1; d = 0.3 - 0.2; beta = 2\nS' = b*(S + I) - d*S - beta*S*I\nI' = beta*S*I - I\nS(0) = 3\ninfected I`;
    const { elasticities } = examine({ model, state: { S: "3" }, R0: "6" });
    expect(elasticities).toEqual({ b: null, d: null, beta: 1, "S(0)": 1 });
  });
});
