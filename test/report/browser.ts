import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { afterAll, beforeAll, beforeEach, expect } from "vitest";

const CHROMIUM = [
  process.env.CHROMIUM,
  "/usr/bin/chromium",
  "/usr/bin/chromium-browser",
  "/usr/bin/google-chrome",
].find((path) => path !== undefined && existsSync(path));

/** The labels in each figure that overlap another, or reach beyond its edge. Runs in the browser. */
function misplacedLabels(): string[] {
  return [...document.querySelectorAll("figure > svg")].flatMap((svg) => {
    const whole = svg.getBoundingClientRect();
    const labels = [...svg.querySelectorAll("text")].map((text) => ({ text, box: text.getBoundingClientRect() }));
    return labels.flatMap(({ text, box }, at) => {
      const common = (other: DOMRect) => ({
        width: Math.min(box.right, other.right) - Math.max(box.left, other.left),
        height: Math.min(box.bottom, other.bottom) - Math.max(box.top, other.top),
      });
      const isCut = common(whole).width < box.width - 1 || common(whole).height < box.height - 1;
      const hit = labels.slice(0, at).find((other) => Math.min(...Object.values(common(other.box))) > 1.5);
      return isCut || hit ? [`${svg.ariaLabel}: ${text.textContent} meets ${hit?.text.textContent ?? "the edge"}`] : [];
    });
  });
}

/**
 * Starts Chromium for a test file. The function it gives opens a report, lets `look` at it, and then checks what must
 * hold for all: no console message, no request, no misplaced label, and the model and the command at the end.
 */
export function reportViewer(): (file: string, look: (page: Page) => Promise<void>) => Promise<void> {
  let browser: Browser | undefined;
  beforeAll(async () => {
    if (CHROMIUM) browser = await chromium.launch({ executablePath: CHROMIUM });
    else if (process.env.EPISWEEP_FULL_TESTS === "1")
      throw new Error("Chromium is missing. Install it, or set CHROMIUM.");
  });
  beforeEach(({ skip }) => skip(!CHROMIUM, "Chromium was not found. Install it, or set CHROMIUM to its path."));
  afterAll(() => browser?.close());
  return async (file, look) => {
    const page = await (browser as Browser).newPage({ viewport: { width: 1000, height: 1000 }, offline: true });
    const url = pathToFileURL(file).href;
    const troubles: string[] = [];
    page.on("console", (message) => troubles.push(message.text()));
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("request", (request) => request.url() === url || troubles.push(request.url()));
    try {
      await page.goto(url);
      await look(page);
      expect(troubles).toEqual([]);
      expect(await page.evaluate(misplacedLabels)).toEqual([]);
      expect((await page.locator("h2").allTextContents()).slice(-2)).toEqual(["Model", "Reproduce"]);
    } finally {
      await page.close();
    }
  };
}

export function figure(page: Page, title: string): Locator {
  return page.getByRole("img", { name: title, exact: true });
}

export interface Spot {
  x: number;
  y: number;
}

export async function middleOf(element: Locator): Promise<Spot> {
  await element.evaluate((node) => node.closest("figure")?.scrollIntoView({ block: "center" }));
  const { x, y, width, height } = await element.evaluate((node) => node.getBoundingClientRect().toJSON());
  return { x: x + width / 2, y: y + height / 2 };
}

/** Where a reader would look for these tick labels to cross. Without one, the middle of the frame. */
export async function spotAt(svg: Locator, ticks: { x?: string; y?: string }, panel = 0): Promise<Spot> {
  const plot = svg.locator(".plot").nth(panel);
  const along = async (axis: "x" | "y") => {
    const label = plot.locator(`[aria-label="${axis}-axis tick label"]`).getByText(ticks[axis] ?? "", { exact: true });
    return (await middleOf(ticks[axis] === undefined ? plot.locator('[aria-label="frame"]') : label))[axis];
  };
  return { x: await along("x"), y: await along("y") };
}

/** The lines that the pointer shows at a spot, by name. */
export async function readAt(page: Page, { x, y }: Spot): Promise<Record<string, string>> {
  await page.mouse.move(x, y);
  const lines = (await page.getByRole("tooltip").innerText()).split("\n");
  return Object.fromEntries(lines.map((line) => /^(.*) = (.*)$/.exec(line)?.slice(1) ?? [line, ""]));
}

/** The red, green and blue of a map's image at a spot. */
export function colourAt(svg: Locator, spot: Spot): Promise<number[]> {
  return svg.locator("image").evaluate(async (image: SVGImageElement, { x, y }) => {
    const { left, top, width, height } = image.getBoundingClientRect();
    const context = new OffscreenCanvas(width, height).getContext("2d") as OffscreenCanvasRenderingContext2D;
    await image.decode();
    context.drawImage(image, 0, 0, width, height);
    return [...context.getImageData(x - left, y - top, 1, 1).data.slice(0, 3)];
  }, spot);
}

/** A read-out has six digits, and so have the inputs from which a test works out what it should be. */
export function expectReading(text: string, expected: number, tolerance = 3e-5): void {
  expect(Math.abs(Number(text) / expected - 1), `${text} against ${expected}`).toBeLessThan(tolerance);
}
