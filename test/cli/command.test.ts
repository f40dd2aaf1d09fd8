import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { packagePath, VERSION } from "../../src/common/package.js";
import { ended, episweep, scratchFolder, start, succeed } from "../store/support.js";

const folder = scratchFolder();
const words = (line: string) => line.split(" ");
const ESCAPE = "\x1b[";

function modelFile(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

describe("help", () => {
  it("lists the commands, and each shows examples of itself", async () => {
    const commands = [...(await succeed([])).matchAll(/^ {2}([a-z]+) {2,}[A-Z]/gm)].map(([, name]) => name);
    expect(commands).toEqual(expect.arrayContaining(words("models simulate sweep sensitivity resume status export")));
    for (const name of commands) expect(await succeed([name, "--help"])).toContain(`Examples:\n  episweep ${name}`);
    expect(await succeed(["help", "sweep"])).toContain("--grid <name=axis>");
  });

  it("gives the version", async () => expect(await succeed(["--version"])).toBe(`${VERSION}\n`));
});

it("lists the bundled models, and prints one as it is", async () => {
  expect(await succeed(["models"])).toMatch(/^sita +SITA/m);
  expect(await succeed(["models", "sir"])).toBe(readFileSync(packagePath("models/sir.epi"), "utf8"));
});

describe("bad input exits with 2, a mend and no stack trace", () => {
  it.each([
    ["swep sir", 'Did you mean "sweep"?'],
    ["help swep", '"sweep"'],
    ["version", '"--version"'],
    ["--json sweep sir", "The command comes first"],
    ["sweep sir --n 100", '"-n"'],
    ["sweep sir -grid beta=0:1:5", '"--grid"'],
    ["sweep sir --work 2", '"--workers"'],
    ["simulate sir --table points.csv", "It belongs to sweep."],
    ["sweep sir --grid beta 0:1:5", '--grid "beta=0:1:5"'],
    ["sweep sir --set beta=0.3 gamma=0.1", '--set "gamma=0.1"'],
    ["sweep sir --set beta = 0.3", "Quote a value of --set"],
    ["sweep sir --measure R0 max(I)", '--measure "max(I)"'],
    ["sweep sir --set beta=0.3,gamma=0.1", '--set "beta=0.3" --set "gamma=0.1"'],
    ["sweep sir --grid beta=0.1,0.2,gamma=0:1:5", '--grid "beta=0.1,0.2" --grid "gamma=0:1:5"'],
    ["check my model.epi", "quote a path"],
    ["sweep sir --gird beta=0:1:5", "--grid"],
    ["sweep", "missing required argument"],
    ["sweep sitta", '"sita"'],
    ["models sitta", '"sita"'],
    ["sweep sir --grid bta=0:1:5", '"beta"'],
    ["sweep sir --grid beta=0:1", "from:to:count"],
    ["sweep sir --grid beta=0:1:0.1", "not the step"],
    ["sweep sir --set beta", "--set beta=0.3"],
    ["sweep sir --measure mxa(I)", "max"],
    ["sweep sir --workers 0", "--workers"],
    ["sweep sir --solver euler", "rk4"],
    ["sweep sir --sample beta~uniform(1,0.1)", "uniform(0.1, 1)"],
    ["sweep sir --sample beta~normal(0.3,-0.1)", "normal(0.3, 0.1)"],
    ["sweep sir --sample bta~uniform(0,1)", '"beta"'],
    ["sweep sir --reduce", "-n 1000"],
    ["sweep sir --out rows.xlsx", ".parquet"],
    ["sweep sir --shard 1/2", "--out DIR/"],
    ["sweep sir --table nowhere.csv", "no such file"],
    ["sensitivity sita", "--spread"],
    ["resume nowhere", "not a run directory"],
  ])("%s", async (line, mend) => {
    const { code, stdout, stderr } = await episweep(words(line));
    expect({ code, stdout, stderr }).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(mend) });
    expect(stderr).not.toMatch(/\n\s+at .*:\d+/);
  });

  it("in a model, with its line and column", async () => {
    const { code, stderr } = await episweep(["sweep", modelFile("slip.epi", "beta = 1\nx' = -bta*x\n")]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/slip\.epi:2:7:[\s\S]*"beta"/)]);
  });
});

it("reads a command as cmd passes it on, or as a word processor has changed it", async () => {
  const line = "sweep sir --set 'beta = 0.4' –measure ‘twice=2*R0’ --sample 'gamma~uniform(0.2, 0.25)' -n=4 —json";
  const { points, measures } = JSON.parse(await succeed(words(line)));
  expect(points).toBe(4);
  expect(measures.twice.min).toBeGreaterThan((2 * 0.4) / 0.25);
  expect(measures.twice.max).toBeLessThan((2 * 0.4) / 0.2);
});

it("prints an index that rounds to nothing without a sign", async () => {
  const model = modelFile("faint.epi", "a = 1 ~ uniform(0, 1); b = 1 ~ uniform(0, 1); c = 1 ~ uniform(0, 1)");
  const text = await succeed(["sensitivity", model, "--measure=a + 1e-7*(b - c)"]);
  expect(text).toMatch(/^ +c +0\.000 +\[0\.000, 0\.000\]/m);
});

describe("failed rows", () => {
  const explosive = ["sweep", modelFile("explosive.epi", "p = 1\ny' = p*y^2\ny(0) = 1\nuntil 2"), "--measure=final(y)"];

  it("are counted in a warning, and the exit status is 0", async () => {
    const { code, stdout, stderr } = await episweep([...explosive, "--grid", "p=0,1", "--out", "-"]);
    expect([code, stdout]).toEqual([0, "p,final(y),status\n0,1,ok\n1,,diverged\n"]);
    expect(stderr).toContain("warning: 1 of 2 points failed with the status diverged");
  });

  it("give 1 where every row failed", async () => {
    expect((await episweep([...explosive, "--grid", "p=1,2"])).code).toBe(1);
  });
});

describe("output", () => {
  const map = words("sweep sir --grid beta=0.05:0.95:10 --grid gamma=0.1:1:10");

  it("with --json is one object, while warnings go to standard error", async () => {
    const { stdout, stderr } = await episweep(words("sweep sir --sample beta~normal(0.1,0.1) -n 50 --json"));
    expect(JSON.parse(stdout)).toMatchObject({ points: 50 });
    expect(stderr).toMatch(/can make it negative.*normal\(0\.1, 0\.1, 0, /);
  });

  it("maps the regions of R0 over two axes", async () => {
    const text = await succeed(map);
    expect(text).toMatch(/R0 < 1 +55 +55 %\nR0 > 1 +45 +45 %/);
    const rows = [...text.matchAll(/[┤│]([·█]+)$/gm)].map(([, cells]) => cells);
    expect(rows).toEqual([10, 9, 8, 7, 6, 5, 4, 3, 2, 1].map((below) => "·".repeat(6 * below).padEnd(60, "█")));
  });

  it("has colour only where it is wanted", async () => {
    expect(await succeed(map, { FORCE_COLOR: undefined })).not.toContain(ESCAPE);
    expect(await succeed(map, { FORCE_COLOR: "1", NO_COLOR: undefined })).toContain(ESCAPE);
    expect(await succeed(map, { FORCE_COLOR: "1", NO_COLOR: "1" })).not.toContain(ESCAPE);
  });

  it.each(["sweep sir --grid beta=0.1:1:1e9 --out -", "simulate sir --every 0.01"])(
    "ends quietly when the reader closes the pipe: %s",
    async (line) => {
      const child = start(words(line));
      child.stdout?.once("data", () => child.stdout?.destroy());
      expect(await ended(child)).toMatchObject({ code: 0, stderr: "" });
    },
  );

  it("of simulate is CSV, with bands for an ensemble", async () => {
    expect(await succeed(words("simulate sir --until 2 --every 1"))).toMatch(/^t,S,I,R\n0,999990,10,0\n1,.*\n2,.*\n$/);
    expect(await succeed(words("simulate sir -n 20"))).toContain(",I.mean,I.q025,I.q25,I.q50,I.q75,I.q975,");
  });

  it("of sensitivity is a ranked table with bars, which --out writes", async () => {
    const out = join(folder, "indices.csv");
    const text = await succeed([
      ...words("sensitivity sir --sample gamma~uniform(0.1,0.11) --sample beta~uniform(0,1) --out"),
      out,
    ]);
    expect(text).toMatch(/\n *beta .*█.*\n *gamma /);
    expect(readFileSync(out, "utf8")).toMatch(/^measure,parameter,S1,.*\nR0,gamma,.*\nR0,beta,0\.99.*\n$/);
  });
});

it("a script ends by itself after it leaves a sweep halfway", () => {
  const script = `import { loadModel, sweep } from "episweep";
    const run = sweep(await loadModel("sir"), { grid: { beta: { from: 0.1, to: 1, count: 1e11 } } });
    for await (const batch of run) if (batch.start > 1e7) break;
    console.log("left");`;
  const options = { cwd: packagePath(""), encoding: "utf8", timeout: 120_000 } as const;
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", script], options)).toBe("left\n");
});

it("gives a note on the model once, though it bears on the sweep", async () => {
  const text = "S' = -S*W\nI' = S*W - I\nW' = 2*I - W\nS(0) = 1\nI(0) = 0.1\ninfected I, W";
  const { stderr } = await episweep(["sweep", modelFile("shedding.epi", text)]);
  expect(stderr.match(/No compartment loses/g)).toHaveLength(1);
});
