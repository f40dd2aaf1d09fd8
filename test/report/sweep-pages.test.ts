import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadModel, type Model, parseModel, type SweepOptions, sweep } from "../../src/index.js";
import { scratchFolder, succeed } from "../store/support.js";
import { colourAt, expectReading, figure, middleOf, readAt, reportViewer, spotAt } from "./browser.js";

const folder = scratchFolder();
const view = reportViewer();
const toy = parseModel("a = 1\nb = 1\nc = 1\nR0 = a*c/b");
const MEASURES = ["R0", "root=sqrt(a-b)", "R0>1"];
const range = (from: number, to: number, count: number, log = false) => ({ from, to, count, log });
let reports = 0;

async function drawn(model: Model, options: Omit<SweepOptions, "shard" | "slurm">): Promise<string> {
  const report = join(folder, `${reports++}.html`);
  await sweep(model, { measures: MEASURES, ...options, report }).summary();
  expect(statSync(report).size).toBeLessThan(3e6);
  return report;
}

test("the R0 map of a million points has its contour, regions, colours and values, and can be saved", async () => {
  const report = join(folder, "sita.html");
  const words = "sweep sita --grid beta=0.05:1:1000 --grid theta=0:1:1000 --report".split(" ");
  expect(await succeed([...words, report])).toContain(report);
  expect(statSync(report).size).toBeLessThan(3e6);
  await view(report, async (page) => {
    const map = figure(page, "R0");
    const r0At = ({ beta, theta }: Record<string, string>) => Number(beta) / (Number(theta) + 0.12);
    const high = await spotAt(map, { x: "0.8", y: "0.1" });
    const reading = await readAt(page, high);
    expect(Number(reading.beta)).toBeCloseTo(0.8, 2);
    expect(Number(reading.theta)).toBeCloseTo(0.1, 2);
    expectReading(reading.R0, r0At(reading));
    const [red, , blue] = await colourAt(map, high);
    expect(red - blue).toBeGreaterThan(60);
    const low = await colourAt(map, await spotAt(map, { x: "0.2", y: "0.9" }));
    expect(low[2] - low[0]).toBeGreaterThan(60);

    // R0 = 1 is a straight line here, so the middle of its box lies on it.
    expect(r0At(await readAt(page, await middleOf(map.locator('[aria-description="contour"]'))))).toBeCloseTo(1, 1);
    expect(r0At(await readAt(page, await middleOf(map.getByText("R0 < 1"))))).toBeLessThan(0.8);
    expect(r0At(await readAt(page, await middleOf(map.getByText("R0 > 1"))))).toBeGreaterThan(1.2);

    const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Save as SVG").click()]);
    expect(download.suggestedFilename()).toBe("R0.svg");
    const saved = await page.evaluate(
      (text) => {
        const svg = new DOMParser().parseFromString(text, "image/svg+xml");
        return [svg.documentElement.localName, svg.querySelectorAll('parsererror, [aria-label="colour scale"]').length];
      },
      readFileSync(await download.path(), "utf8"),
    );
    expect(saved).toEqual(["svg", 1]);
  });
});

test("log and falling axes are drawn where they belong, and failed cells are grey", async () => {
  const report = await drawn(toy, { grid: { a: range(1e-3, 1e3, 61, true), b: range(10, 0.5, 20) } });
  await view(report, async (page) => {
    expect(await readAt(page, await spotAt(figure(page, "R0"), { x: "100", y: "4" }))).toEqual({
      a: "100",
      b: "4",
      R0: "25",
    });
    const failed = await spotAt(figure(page, "root"), { x: "0.1", y: "8" });
    expect(await readAt(page, failed)).toEqual({ a: "0.1", b: "8", root: "none", status: "undefined" });
    expect(new Set(await colourAt(figure(page, "root"), failed)).size).toBe(1);
    expect(await figure(page, "root").getByText("failed").count()).toBe(1);
    expect(await figure(page, "R0").getByText("failed").count()).toBe(0);
  });
});

test("one failure among four million points is marked, although its cell is thinned away", async () => {
  const grid = { a: range(1, 2000, 2000), b: range(1, 2000, 2000) };
  const report = await drawn(toy, { grid, measures: ["hole=1/((a-702)^2+(b-1303)^2)"] });
  await view(report, async (page) => {
    const reading = await readAt(page, await middleOf(figure(page, "hole").locator('[aria-label="dot"] path').first()));
    expect(reading["failed here"]).toBe("1");
    expect(Math.hypot(Number(reading.a) - 702, Number(reading.b) - 1303)).toBeLessThan(4);
    expect(reading.hole).not.toBe("none");
  });
});

test("a listed axis is put in order, and its few values also get a curve each", async () => {
  await view(await drawn(toy, { grid: { a: range(0, 10, 51), b: [8, 0.5, 2] } }), async (page) => {
    expect(await readAt(page, await spotAt(figure(page, "R0"), { x: "6", y: "0.5" }))).toMatchObject({ R0: "12" });
    const curves = await readAt(page, await spotAt(figure(page, "R0 along a"), { x: "4" }));
    expect(curves).toEqual({ a: "4", "R0 at b = 0.5": "8", "R0 at b = 2": "2", "R0 at b = 8": "0.5" });
  });
});

test("a strip of categories ends where the grid does", async () => {
  await view(await drawn(toy, { grid: { a: range(0.1, 2, 20) }, measures: ["R0>1"] }), async (page) => {
    const strip = figure(page, "R0>1");
    const ends = await strip.locator('[aria-label="rect"]').evaluate((node) => node.getBoundingClientRect().toJSON());
    const [one, two] = [(await spotAt(strip, { x: "1" })).x, (await spotAt(strip, { x: "2" })).x];
    expect(Math.abs(ends.right - two)).toBeLessThan(2);
    expect(Math.abs(ends.left - (one - 0.9 * (two - one)))).toBeLessThan(2);
  });
});

test("one axis gives curves", async () => {
  await view(await drawn(toy, { grid: { a: range(0, 10, 101) } }), async (page) => {
    expect(await readAt(page, await spotAt(figure(page, "root"), { x: "5" }))).toEqual({ a: "5", root: "2" });
    expect(await readAt(page, await spotAt(figure(page, "R0>1"), { x: "1" }))).toEqual({ a: "1", "R0>1": "false" });
    expect(await figure(page, "root").getByText("failed").count()).toBe(1);
  });
});

test("a third axis gives slices, with a map of the failures in all of them", async () => {
  const report = await drawn(toy, { grid: { c: range(1, 11, 11), a: range(0, 10, 21), b: range(1, 7, 13) } });
  await view(report, async (page) => {
    const reading = await readAt(page, await spotAt(figure(page, "R0"), { x: "5", y: "2" }, 4));
    expect(reading).toEqual({ c: "9", a: "5", b: "2", R0: "22.5" });
    const failures = await readAt(page, await spotAt(figure(page, "Where points failed"), { x: "2", y: "5" }));
    expect(failures["failed points"]).toBe("11");
  });
});

test.each([true, false])("draws give a probability map, with reduce %s", async (reduce) => {
  const grid = { a: range(1, 5, 9), b: range(1, 5, 9) };
  await view(await drawn(toy, { grid, sample: { c: "uniform(0,2)" }, n: 400, reduce }), async (page) => {
    // P(4c > 2) and the median of 2c. A Latin hypercube has one draw in each of 400 strata.
    expect((await readAt(page, await spotAt(figure(page, "P(R0>1)"), { x: "4", y: "2" })))["P(R0>1)"]).toBe("0.75");
    expectReading(
      (await readAt(page, await spotAt(figure(page, "median R0"), { x: "4", y: "2" })))["R0.q50"],
      2,
      0.005,
    );
  });
});

test("the regime map tells where the disease persists below R0 = 1", async () => {
  const grid = { beta: range(10, 80, 71), phi: range(0, 6, 31) };
  await view(await drawn(await loadModel("sis-vaccine"), { grid, measures: ["R0", "regime"] }), async (page) => {
    // The equilibria solve a quadratic, which at phi = 3 has two positive roots at beta = 50, and R0 = 0.96 there.
    for (const [beta, regime] of Object.entries({ 20: "disease-free", 50: "bistable", 70: "endemic" })) {
      expect(await readAt(page, await spotAt(figure(page, "regime"), { x: beta, y: "3" }))).toEqual({
        beta,
        phi: "3",
        regime,
      });
    }
  });
});

test("an ensemble gives histograms and scatter plots", async () => {
  await view(await drawn(toy, { sample: { a: "uniform(0,4)" }, n: 2000 }), async (page) => {
    const bin = await readAt(page, await spotAt(figure(page, "Distribution of R0"), { x: "3" }));
    expectReading(bin.points, (2000 * (Number(bin.to) - Number(bin["R0 from"]))) / 4);
    const dot = await readAt(page, await spotAt(figure(page, "root against its inputs"), { x: "2", y: "1" }));
    expect(Number(dot.a)).toBeCloseTo(2, 1);
    expectReading(dot.root, Math.sqrt(Number(dot.a) - 1));
    expect((await readAt(page, await spotAt(figure(page, "Points by R0>1"), { y: "true" }))).points).toBe("1500");
  });
});

test("an ensemble's report has its priors, a log axis for a loguniform one, and its rare kinds", async () => {
  // One stratum of the hypercube lies above 3.9999.
  const options = {
    sample: { a: "uniform(0,4)", c: "loguniform(1,20)" },
    n: 40_000,
    measures: ["rare=a>3.9999"],
  };
  await view(await drawn(toy, options), async (page) => {
    expect(await page.getByRole("cell", { name: "loguniform(1, 20)" }).count()).toBe(1);
    const scatter = figure(page, "rare against its inputs");
    expect((await readAt(page, await spotAt(scatter, { x: "4", y: "true" }))).rare).toBe("true");
    const across = async (x: string) => (await spotAt(scatter, { x }, 1)).x;
    const [one, two, ten] = [await across("1"), await across("2"), await across("10")];
    expect((two - one) / (ten - one)).toBeCloseTo(Math.log10(2), 1);
  });
});

test("constant, tiny, huge and wholly failed measures are drawn or told", async () => {
  const measures = ["same=2*c", "tiny=1e-200*a", "huge=-1e200*b", "never=sqrt(-a)", "narrow=1e6+1e-3*a"];
  await view(await drawn(toy, { grid: { a: range(1, 5, 9), b: range(1, 5, 9) }, measures }), async (page) => {
    expect(await page.getByText("same is 2 all over the map.").count()).toBe(1);
    expect((await readAt(page, await spotAt(figure(page, "tiny"), { x: "3" }))).tiny).toBe("3e-200");
    expect((await readAt(page, await spotAt(figure(page, "huge"), { y: "2" }))).huge).toBe("-2e+200");
    expect((await readAt(page, await spotAt(figure(page, "never"), {}))).status).toBe("undefined");
  });
});

test("a pole does not take up the colour scale, and the caption says so", async () => {
  const grid = { a: range(0, 4, 41), b: range(0, 4, 41) };
  await view(await drawn(toy, { grid, measures: ["y=a-1/((a-2)^2+(b-2)^2+1e-6)"] }), async (page) => {
    const map = figure(page, "y");
    const [red, , blue] = await colourAt(map, await spotAt(map, { x: "3.5", y: "3.5" }));
    expect(red - blue).toBeGreaterThan(60);
    expect(await page.locator("figcaption").textContent()).toContain("from -999998 to");
  });
});

test("many noisy measures still fit in 3 MB, with every map", async () => {
  const measures = Array.from({ length: 12 }, (_, at) => `m${at}=sin(${1e5 + at}*a*b)`);
  await view(await drawn(toy, { grid: { a: range(1, 5, 700), b: range(1, 5, 700) }, measures }), async (page) => {
    expect(await page.locator("figure").count()).toBe(12);
  });
});

test("no text of a model, a table or a file name becomes markup", async () => {
  const markup = '</pre></script><b id="injected">&amp;<!--';
  const model = parseModel(`a = 1 # ${markup}\nb = 2`, { file: '<i id="injected">.epi' });
  const table = join(folder, "points.csv");
  writeFileSync(table, `a,<u id=injected>\n1,<u id=injected>\n3,x\n5,y\n`);
  await view(await drawn(model, { table, measures: ["a<b", "(b<a)*a"] }), async (page) => {
    expect(await page.locator("#injected").count()).toBe(0);
    expect(await page.locator("pre.model").textContent()).toContain(markup);
    expect(await page.locator("main").textContent()).toContain("<u id=injected>");
    const dot = await readAt(page, await spotAt(figure(page, "(b<a)*a against its inputs"), { x: "3", y: "3" }));
    expect(dot).toEqual({ a: "3", "(b<a)*a": "3" });
  });
});
