import { describe, expect, it } from "vitest";
import { parseFile } from "../../src/language/parse.js";
import { refusal, showStatement } from "./helpers.js";

const read = (text: string) => parseFile(text, "m.epi").statements.map(showStatement);

describe("statements", () => {
  it.each([
    ["beta = 0.5 ~ beta(2, 3)  # prior", "definition beta 0.5 ~ beta<2,3>"],
    ["gamma = 1 ∼ gamma(2,1)", "definition gamma 1 ~ gamma<2,1>"],
    ["beta(t) = 2t", "definition beta (2 * t)"],
    ["I[3](0) = 10 ~ uniform(1, 20)", "initial I[3] 10 ~ uniform<1,20>"],
    ["S₁ → I₁ : 1", "flow S1 I1 1"],
    ["-> S : 1", "flow _ S 1"],
    ["I --> ∅ : 1", "flow I _ 1"],
    ["S[a] -> S[a+1] : 1", "flow S[a] S[(a + 1)] 1"],
    ["infected E, I[2]", "infected E I[2]"],
    ["dfe S = 1", "dfe S 1"],
    ["until 2*365", "until (2 * 365)"],
    ["index a, b in 1..16", "index a b 1 16"],
    ["index in in 0 .. n - 1", "index in 0 (n - 1)"],
    ["at 30: S = 0, V = V + S", "event 30 once S=0 V=(V + S)"],
    ["at t = start + 1 every 365: S[a] = 0; V = 1", "event (start + 1) 365 S[a]=0 V=1"],
    ["at every every every: S = 0", "event every every S=0"],
    ["N[a] = [100, 250, 80,]", "definition N[a] [100,250,80]"],
    ["N[a] = [100]", "definition N[a] [100]"],
    ["C[a,b] = [[1],\n[2]]", "definition C[a,b] [[1],[2]]"],
    ["x = [a + b]", "definition x (a + b)"],
    ["x = exp (2)", "definition x exp<2>"],
    ["x = a + ln (2)", "definition x (a + ln<2>)"],
  ])("%s", (text, expected) => expect(read(text)).toEqual([expected]));

  it.each(["dS/dt", "S'", "S′", "S’(t)", "S(t)'", "dS(t)/dt", "d S / d t", "d(S)/dt", "d/dt S(t)", "𝑑𝑆/𝑑𝑡", "∂S/∂t"])(
    "%s starts an equation",
    (left) => expect(read(`${left} = 1`)).toEqual(["equation S 1"]),
  );

  it.each(["dS[a]/dt", "S[a]'", "S'[a]", "dS[a](t)/dt"])("%s starts one for strata", (left) => {
    expect(read(`${left} = 1`)).toEqual(["equation S[a] 1"]);
  });

  it("places the compartment of dS/dt without its d", () => {
    expect(parseFile("\n dS/dt = 1", "m.epi").statements[0]).toMatchObject({
      target: { place: { file: "m.epi", line: 2, column: 3, length: 1, text: " dS/dt = 1" } },
    });
  });
});

const NAMES = `constructor __proto__ toString e i E I in to mod at index until infected dfe new every d dt true null
  NaN Infinity sum min if and or not pi table Λ 感染`.split(/\s+/);

it.each(NAMES)("%s is a name like any other", (name) => {
  expect(read(`${name} = 1\nx = 2*${name}\ny = ${name}(1 - x) + 3 ${name}\nz = 1`)).toEqual([
    `definition ${name} 1`,
    `definition x (2 * ${name})`,
    `definition y ((${name} * (1 - x)) + (3 * ${name}))`,
    "definition z 1",
  ]);
  const uses = `d${name}/dt = 1\n${name}' = 1\n${name} -> X : 1\n${name}(0) = 1\nat 1: ${name} = 0\ninfected X, ${name}\nz = 1`;
  expect(read(uses)).toEqual([
    `equation ${name} 1`,
    `equation ${name} 1`,
    `flow ${name} X 1`,
    `initial ${name} 1`,
    `event 1 once ${name}=0`,
    `infected X ${name}`,
    "definition z 1",
  ]);
});

describe("lines", () => {
  it.each([
    ["x = a +\nb", ["definition x (a + b)"]],
    ["x = a\n  # why\n\n  − b", ["definition x (a - b)"]],
    ["x = f(a,\nb)", ["definition x f<a,b>"]],
    ["x = a > 1 and\nb\n  or c", ["definition x (((a > 1) and b) or c)"]],
    ["x =\n  1\n  ~ uniform(0, 2)", ["definition x 1 ~ uniform<0,2>"]],
    ["x = 1\n  -> S : 1", ["definition x 1", "flow _ S 1"]],
    ["S' = a,\r\nI' = b;\rR' = c.", ["equation S a", "equation I b", "equation R c"]],
    ["S' = a,   (2.1)\nI' = b. (2b)", ["equation S a", "equation I b"]],
    ["S(0) = 9, I(0) = 1; x = 2", ["initial S 9", "initial I 1", "definition x 2"]],
    ["index a, b in 1..4, c in 0..1", ["index a b 1 4", "index c 0 1"]],
    ["at 1: S = 0,\n  V = 1", ["event 1 once S=0 V=1"]],
    ["infected E,\n  I,\nuntil 5", ["infected E I", "until 5"]],
    ["\ufeff# nothing", []],
  ])("%j", (text, expected) => expect(read(text)).toEqual(expected));
});

it.each([
  ["t = 1", "1:1", "the time"],
  ["N = 1,000", "1:6", "Write 1000"],
  ["beta = 0,5", "1:9", "Write 0.5"],
  ["beta = 0,5, gamma = 1", "1:9", "Write 0.5"],
  ["at 1: S = 0,5", "1:12", "0.5"],
  ["S' = -S*2   (2)", "1:13", "number of the equation"],
  ["S' = -S*2   (2)\n  + b", "1:13", "number of the equation"],
  ["x = a\n- b", "2:1", "Indent"],
  ["x = a +\ny = 2", "1:7", "missing"],
  ["x = (a + b\ny = 2)", "1:5", "never closed"],
  ["x =", "1:3", "missing"],
  ["x = 1 = 2", "1:7", '"=="'],
  ["beta ~ uniform(0, 1)", "1:6", "needs a value"],
  ["beta = 1 ~ 2", "1:12", "distribution"],
  ["S' = 1 ~ uniform(0, 1)", "1:8", "cannot have a prior"],
  ["beta <- 1", "1:6", '"="'],
  ["f(x) = x", "1:2", "no functions"],
  ["S'' = 1", "1:3", "first derivatives"],
  ["dS/dx = 1", "1:4", "respect to t"],
  ["S -> I", "1:3", "rate"],
  ["S -> E -> I : 1", "1:8", "one arrow"],
  ["S + I -> I : 1", "1:3", "A flow is written"],
  ["-> : 1", "1:1", "no compartment"],
  ["at 30 S = 0", "1:1", '":"'],
  ["index a in 1:4", "1:1", "1..16"],
  ["infected E I", "1:12", "commas"],
  ["infectd I", "1:1", '"infected"'],
  ["// note", "1:1", "#"],
])("%j is refused at %s", (text, where, words) => {
  const { message } = refusal(() => read(text));
  expect(message).toContain(`m.epi:${where}: `);
  expect(message).toContain(words);
});
