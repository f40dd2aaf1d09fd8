import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { packagePath } from "../../src/common/package.js";
import { bundledModels, parseModel } from "../../src/model/load.js";
import { check } from "../../src/studies/check.js";

// Random texts would fill the cache with an entry each.
vi.mock("../../src/common/cache.js", { spy: true });
const { writeCache } = await import("../../src/common/cache.js");
vi.mocked(writeCache).mockImplementation(() => {});

/** True where the text is a model. Any refusal must say where. */
function isAccepted(text: string, file?: string): boolean {
  try {
    JSON.stringify(check(parseModel(text, { file, dataFiles: { f: "0,1.5\n2,3.5" } })));
    return true;
  } catch (error) {
    if (!(error instanceof InputError) || !(error.place || /is empty/.test(error.problem))) throw error;
    return false;
  }
}

describe("any text gives a model or an error with its place", () => {
  it("among well-formed lines", () => {
    const atom = fc.constantFrom(
      ..."S I p q N t 0 1 2.5 a X[a] X[a-1] X[1] g[a] g[p] S(0) N(0) X[a](0) q(0) constructor".split(" "),
      ...['table("f")', 'series("f")', "[1, 2]"],
    );
    const { expression } = fc.letrec<{ expression: string }>((tie) => ({
      expression: fc.oneof(
        { maxDepth: 3 },
        { weight: 3, arbitrary: atom },
        fc
          .tuple(tie("expression"), fc.constantFrom(..."+ - * / ^ < == and".split(" ")), tie("expression"))
          .map((parts) => `(${parts.join(" ")})`),
        fc
          .tuple(fc.constantFrom("new(", "sum(a, ", "log(", "min(1, ", "if(p, 1, ", "-(", "mod(t, "), tie("expression"))
          .map((parts) => `${parts.join("")})`),
      ),
    }));
    const start = fc.constantFrom(
      ..."q =|g[1] =|h[a] =|Y' =|Y[a]' =|X[2]' =|S -> I :|I -> :|-> Z[a] :|Z[a] -> Z[a+1] :|S(0) =|X[a](0) =|dfe S =".split(
        "|",
      ),
      ..."until|at p: S =|at a every p: X[a] =|index b in 1..|__proto__ =|toString' =".split("|"),
    );
    const base = "index a in 1..2\np = 2\ng[a] = a\nN = S + I\nS -> I : S*I\nX[a]' = 1\ninfected I\n";
    const lines = fc.array(
      fc.tuple(start, expression).map((parts) => parts.join(" ")),
      { minLength: 1, maxLength: 2 },
    );
    const accepted = fc.sample(lines, { seed: 1, numRuns: 1500 }).filter((own) => isAccepted(base + own.join("\n")));
    expect(accepted.length).toBeGreaterThan(120);
  });

  it("among bundled models with a slip", () => {
    const models = bundledModels().map(({ name, text }) => ({
      path: packagePath(`models/${name}.epi`),
      text: text.replace(/#.*/g, ""),
    }));
    const slip = fc.tuple(
      fc.constantFrom(...models),
      fc.nat(999),
      fc.nat(3),
      fc.constantFrom(..."()[],=:-*/ \n0aSt'~", ""),
    );
    const accepted = fc.sample(slip, { seed: 2, numRuns: 600 }).filter(([{ path, text }, where, cut, inserted]) => {
      const at = where % text.length;
      return isAccepted(text.slice(0, at) + inserted + text.slice(at + cut), path);
    });
    expect(accepted.length).toBeGreaterThan(50);
  });

  it("where definitions build on each other for thousands of lines", () => {
    const chain = Array.from({ length: 5000 }, (_, k) => `x${k + 1} = x${k} + 1`);
    expect(parseModel(["x0 = 0", ...chain].join("\n")).parameters.at(-1)?.value).toBe(5000);
    expect(() => parseModel(["x0 = 0", ...chain.reverse()].join("\n"))).toThrow(InputError);
  });
});
