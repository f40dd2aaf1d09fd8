import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseModel, sensitivity, simulate } from "../../src/index.js";
import { scratchFolder, succeed } from "../store/support.js";
import { expectReading, figure, middleOf, readAt, reportViewer, spotAt } from "./browser.js";

const folder = scratchFolder();
const view = reportViewer();
const report = join(folder, "report.html");
const decay = parseModel("k = 0.2\nA -> B : k*A\nA(0) = 100\nuntil 10");
const left = (k: number, t: string) => 100 * Math.exp(-k * Number(t));

async function written(command: string): Promise<string> {
  const file = join(folder, `${command.replace(/\W+/g, "-")}.html`);
  expect(await succeed([...command.split(" "), "--report", file])).toContain(file);
  return file;
}

test("simulate draws scenarios side by side, and a phase portrait", async () => {
  await simulate(decay, { grid: { k: [0.1, 0.5] }, report });
  await view(report, async (page) => {
    const second = await readAt(page, await spotAt(figure(page, "Scenarios side by side"), { x: "4" }, 1));
    expect(second.k).toBe("0.5");
    expect(Number(second.t)).toBeCloseTo(4, 1);
    expectReading(second.A, left(0.5, second.t));
    const both = await readAt(page, await spotAt(figure(page, "Compartments"), { x: "6" }, 1));
    expectReading(both["B at k = 0.1"], 100 - left(0.1, both.t));
    const orbit = await readAt(page, await spotAt(figure(page, "Phase portrait"), { x: "20", y: "80" }));
    expect(Math.abs(Number(orbit.A) - 20)).toBeLessThan(0.5);
    expectReading(orbit.A, left(0.5, orbit.t));
  });
});

test("simulate draws a peak that falls between its rows", async () => {
  // x = exp(-t) - exp(-2t) peaks at 1/4, and is next to nothing by the second row, at t = 10.
  const pulse = parseModel("y' = -y\nx' = y - 2*x\ny(0) = 1\nuntil 10000");
  const { times } = await simulate(pulse, { report });
  expect(times[1]).toBe(10);
  await view(report, async (page) => {
    const peak = await readAt(page, await spotAt(figure(page, "Phase portrait"), { x: "0.4", y: "0.2" }));
    expect(Number(peak.x)).toBeGreaterThan(0.2);
    expectReading(peak.x, Math.exp(-Number(peak.t)) - Math.exp(-2 * Number(peak.t)));
  });
});

test("simulate draws an ensemble's bands", async () => {
  await simulate(decay, { sample: { k: "uniform(0.1,0.3)" }, n: 1000, report });
  await view(report, async (page) => {
    const reading = await readAt(page, await spotAt(figure(page, "Bands"), { x: "4" }));
    for (const [name, k] of Object.entries({ q025: 0.295, q25: 0.25, q50: 0.2, q975: 0.105 })) {
      expectReading(reading[`A.${name}`], left(k, reading.t), 0.002);
    }
  });
});

test("simulate adds up 160 strata, and names the scenarios that failed", async () => {
  const model = parseModel("index a in 1..160\nk = 1\nA[a]' = -sqrt(k)*a/160*A[a]\nA[a](0) = 1\nuntil 10");
  await simulate(model, { grid: { k: [1, -1, 4] }, report });
  expect(statSync(report).size).toBeLessThan(3e6);
  await view(report, async (page) => {
    const strata = await readAt(page, await spotAt(figure(page, "Strata"), { x: "2" }));
    expectReading(strata["A[160]"], Math.exp(-Number(strata.t)));
    const totals = await readAt(page, await spotAt(figure(page, "Compartments"), { x: "2" }));
    const ratio = Math.exp((-2 * Number(totals.t)) / 160);
    expectReading(totals["A at k = 4"], (ratio * (1 - ratio ** 160)) / (1 - ratio));
    expect(totals["A at k = -1 (failed)"]).toBe("none");
  });
});

test.each([
  // y = a + 3b with a and b uniform on [0, 1]: variances 1 and 9, effects 1 and 3, and elasticities at a = b = 1.
  ["sobol", "Sobol indices", "ST", 0.9],
  ["prcc", "Partial rank correlations", "prcc", 1],
  ["morris", "Morris effects", "mu_star", 3],
  ["local", "Elasticities", "elasticity", 0.75],
] as const)("%s ranks its bars", async (method, title, index, expected) => {
  const model = parseModel("a = 1 ~ uniform(0, 1)\nb = 1 ~ uniform(0, 1)");
  await sensitivity(model, { method, measures: ["y=a+3*b"], report });
  await view(report, async (page) => {
    const bars = figure(page, `${title} of y`);
    expect(await bars.locator('[aria-label="y-axis tick label"] text').allTextContents()).toEqual(["b", "a"]);
    const reading = await readAt(page, await spotAt(bars, { y: "b" }));
    expect(reading.parameter).toBe("b");
    expectReading(reading[index], expected, 0.02);
    expect(await bars.getByText("95 % interval").count()).toBe(method === "local" ? 0 : 1);
  });
});

test("check typesets the equations", async () => {
  await view(await written("check sita"), async (page) => {
    expect(await page.locator("math").count()).toBe(5);
    expect(await page.locator("math").first().textContent()).toMatch(/Λ.*β.*μ/);
    expect(await page.getByRole("cell", { name: "beta*S*I/N" }).count()).toBe(1);
  });
});

test("analyze typesets R0, and draws elasticities and eigenvalues", async () => {
  await view(await written("analyze sita"), async (page) => {
    // R0 = beta*Lambda/(mu*N*(theta + gamma + mu)), and I grows at beta - (theta + gamma + mu).
    expect(await page.locator("math", { hasText: "1.5625" }).locator("mfrac").count()).toBeGreaterThan(0);
    const bar = await readAt(page, await spotAt(figure(page, "Elasticities of R0"), { y: "theta" }));
    expectReading(bar.elasticity, -0.2 / 0.32);
    const growing = figure(page, "Eigenvalues").locator('.plot [aria-label="dot"] path');
    expect(await readAt(page, await middleOf(growing))).toEqual({ "disease-free: unstable": "", re: "0.18", im: "0" });
  });
});

test("bifurcate draws a backward bifurcation, solid where stable and dashed where not", async () => {
  await view(await written("bifurcate sis-vaccine --vary beta=20:80"), async (page) => {
    const diagram = figure(page, "Bifurcation diagram");
    expect(await diagram.locator('[aria-description="stable"]:not([stroke-dasharray])').count()).toBe(2);
    expect(await diagram.locator('[aria-description="unstable"][stroke-dasharray]').count()).toBe(2);
    const labels = await diagram.locator('[aria-label="text"] text').allTextContents();
    expect(labels).toEqual(["fold", "transcritical, backward"]);
    const reading = await readAt(page, await spotAt(diagram, { x: "70", y: "0.7" }));
    expect(reading.branch).toBe("endemic, stable");
    // V' = 0 gives V from S + V + I = 1, and I' = 0 then needs beta*(S + sigma*V) = gamma + mu.
    const [beta, I] = Object.values(reading).slice(1).map(Number);
    const V = (3 * (1 - I)) / (3.12 + 0.2 * beta * I);
    expectReading("12.02", beta * (1 - I - 0.8 * V), 1e-4);
  });
});

test("bifurcate draws curves in the plane of two parameters", async () => {
  await view(await written("bifurcate sita --vary beta=0.05:1 --vary theta=0:1"), async (page) => {
    const plane = figure(page, "Bifurcations over beta and theta");
    const { curve, beta, theta } = await readAt(page, await spotAt(plane, { x: "0.6", y: "0.5" }));
    expect(curve).toContain("transcritical");
    expectReading(beta, Number(theta) + 0.12);
  });
});

test("bench draws work against precision", async () => {
  const words = "bench sir --solver rk4 --precision f64 --seconds 0.01 --workers 1 --json --report".split(" ");
  const { runs } = JSON.parse(await succeed([...words, report]));
  await view(report, async (page) => {
    const dot = figure(page, "Work and precision").locator('.plot [aria-label="dot"] circle').nth(1);
    const reading = await readAt(page, await middleOf(dot));
    expect(reading.setting).toBe(runs[1].flags);
    expectReading(reading.error, runs[1].error);
    expectReading(reading["trajectories/s"], runs[1].trajectoriesPerSecond);
  });
});
