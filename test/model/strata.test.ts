import { describe, expect, it } from "vitest";
import { parseModel } from "../../src/model/load.js";
import { parameterValues } from "../../src/model/settings.js";
import { refusal } from "../language/helpers.js";
import { ratesAt, whyRefused } from "./helpers.js";

const STATE = { "S[1]": 1, "S[2]": 10, "S[3]": 100 };
const ratesOf = (text: string) => Object.values(ratesAt(parseModel(text), STATE));

describe("strata", () => {
  it("take a table's rows by the first index", () => {
    const dataFiles = { "c.csv": "age,young,old\nyoung,1,2\nold,3,4" };
    const model = parseModel(`index a, b in 1..2\nC[a,b] = table("c.csv")\nS[a]' = sum(b, C[a,b]*S[b])`, { dataFiles });
    expect(ratesAt(model, STATE)).toEqual({ "S[1]": 21, "S[2]": 43 });
    expect(ratesAt(model, STATE, 0, { "C[1, 2]": 0, C: 5 })).toEqual({ "S[1]": 5, "S[2]": 55 });
  });

  it("may have several indices, the last running fastest", () => {
    const model = parseModel(
      "index a in 1..2\nindex r in 0..1\nw[a,r] = [[1, 2], [3, 4]]\nS[a,r] -> I[a,r] : w[a,r]*S[a,r]\n" +
        "total' = sum(a, r, S[a,r])\ninfected I",
    );
    expect(model.infected).toEqual(["I[1,0]", "I[1,1]", "I[2,0]", "I[2,1]"]);
    expect(ratesAt(model, { "S[1,1]": 1, "S[2,0]": 10 })).toMatchObject({ "I[1,1]": 2, "I[2,0]": 30, total: 11 });
  });

  it.each([
    ["lines of their own", "index a in 1..3\nS[1]' = -S[1]\nS[a]' = S[a-1] - S[a]\nS[3]' = S[2]"],
    ["a shorter index", "index a in 1..3\nindex k in 1..2\nS[k] -> S[k+1] : S[k]\nS[a](0) = 1"],
    ["a guard", "index a in 1..3\nS[a] -> S[a+1] : if(a < 3, S[a], 0)"],
    ["a guard on a named size", "n = 3\nindex a in 1..n\nS[a]' = if(a > 1, S[a-1], 0) - if(a < n, S[a], 0*S[a])"],
    ["a guard as a factor", "n = 3\nindex a in 1..n\nS[a]' = (a > 1)*S[a-1] - (a < n)*(S[a] + 0*S[a+1])"],
  ])("age, with the edges given by %s", (_, text) => {
    expect(ratesOf(text)).toEqual([-1, -9, 10]);
  });

  it("move between all pairs, and not to themselves", () => {
    expect(ratesOf("index a, b in 1..3\nS[a] -> S[b] : S[a]")).toEqual([108, 81, -189]);
  });

  it("may sum over the line's own index", () => {
    expect(ratesOf("index a in 1..3\nS[a]' = a*sum(a, S[a])")).toEqual([111, 222, 333]);
  });

  it("are overridden by the more specific line, in either order", () => {
    const text = "index a, b in 1..2\nC[1,2] = 3\nC[a,b] = 1\nC[1,b] = 2\nI[a]' = 0\nI[a](0) = 5\nI[2](0) = 6";
    expect([...parameterValues(parseModel(text)).values()]).toEqual([3, 2, 1, 1, 5, 6]);
  });

  it("scale to a dense model of 160 groups", () => {
    const row = (a: number) => Array.from({ length: 160 }, (_, b) => a + 2 * b).join();
    const dataFiles = { "c.csv": Array.from({ length: 160 }, (_, a) => row(a + 0.5)).join("\n") };
    const text = `index a, b in 1..160\nC[a,b] = table("c.csv")\nS[a] -> I[a] : S[a]*sum(b, C[a,b]*I[b])`;
    expect(ratesAt(parseModel(text, { dataFiles }), { "S[7]": 2, "I[160]": 1 })["I[7]"]).toBe(649);
  });
});

describe("faulty strata", () => {
  it.each([
    ["S[a]' = S[a-1]", /^2:9: S\[0\] is out of range: "S" runs from S\[1\] to S\[3\].*if\(a > 1/],
    ["S[a] -> S[a+1] : S[a]", /^2:9: S\[4\] is out of range/],
    ["S[a]' = 0\nS[4](0) = 1", /^3:1: S\[4\] is out of range/],
    ["g[a] = 1\ng[7] = 2", /^3:3: The subscript 7 of "g" is out of range/],
    [
      "index r in 1..9\ng[a] = 1\ng[7] = 2\nS[a]' = g[a]",
      /^4:1: g\[7\] is out of range: "g" runs from g\[1\] to g\[3\]/,
    ],
    ["S[a]' = S", /^2:9: "S" takes 1 subscript, not 0.*sum\(a, S\[a\]\)/],
    ["g = 1\nS[a]' = g[a]", /^3:9: "g" has no strata/],
    ["S[a]' = S[b]", /^2:11: The index "b" has no value here/],
    ["S[c]' = 0", /^2:3: "c" is neither an index nor a fixed whole number/],
    ["S[a]' = S[a/2]", /^2:12: A whole number is needed here, not 0.5/],
    ["C[a,b] = 1\nx[a] = sum(a, C[a,a])", /^3:12: The index "a" is already in use/],
    ["g = 1\nx = sum(g, g)", /^3:9: sum\(\) runs over an index/],
    ["N[a] = [1, 2]", /^2:8: The index "a" needs a list of 3 entries, but this list has 2/],
    ["C[a,b] = [1, 2, 3]", /^2:11: .*this is a single value/],
    ["C[1,b] = 1\nC[a,1] = 2", /^3:1: "C\[1,1\]" already has a definition, on line 2/],
    ["a = 1", /^2:1: "a" is already an index/],
    ["index a in 1..2", /^2:7: The index "a" is declared twice/],
    ["index c in 3..1", /^2:12: The range 3..1 is empty/],
    ['x = table("c.csv")', /^2:5: A table or list needs a name with indices/],
    ['C[a,b] = table("c.csv")', /c\.csv.*3.*2|c\.csv.*2.*3/],
    ['C[a,b] = table("absent.csv")', /^2:10: "absent.csv" was not found/],
    ['x\' = series("unsorted.csv")', /unsorted\.csv|^3:/],
    ["index k in 1..1e9\nS[k]' = 0", /^3:1: This stands for 1,000,000,000 compartments; the limit is 2,000/],
    ["index k in 1..1001\nS[k] -> I[k] : 0", /^3:9: The model has more than 2,000 compartments/],
    ["index j, k, m in 1..1000\nx[j] = sum(k, sum(m, j*k + m))", /^3:8: .*more than 4,000,000 terms/],
  ])("%j is refused with its place and mend", (text, message) => {
    const dataFiles = { "c.csv": "1.5,2\n3.5,4", "unsorted.csv": "0,1.5\n5,2.5\n3,1.5" };
    expect(whyRefused(`index a, b in 1..3\n${text}`, { dataFiles })).toMatch(message);
  });

  it.each([
    ["n", /fixes the model's strata/],
    ["g[4]", /runs from g\[1\] to g\[3\]/],
  ])("do not let %s be set", (name, message) => {
    const model = parseModel("n = 3\nindex a in 1..n\ng[a] = 1");
    expect(refusal(() => parameterValues(model, { [name]: 1 })).message).toMatch(message);
  });
});
