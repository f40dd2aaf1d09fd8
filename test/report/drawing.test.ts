import fc from "fast-check";
import { expect, test } from "vitest";
import { axisValue, planAxis } from "../../src/design/grid.js";
import { STATUS } from "../../src/kernel/status.js";
import { contourLines } from "../../src/report/html/draw/contour.js";
import { outline } from "../../src/report/html/draw/line-panel.js";
import { labelled, ticksOf } from "../../src/report/html/draw/scale.js";
import { Markup } from "../../src/report/html/markup.js";
import { pageText } from "../../src/report/html/page.js";
import { GridRows } from "../../src/report/html/sweep/grid-rows.js";
import { positionsOf } from "../../src/report/html/sweep/lattice.js";
import { SampleRows } from "../../src/report/html/sweep/sample-rows.js";
import { tableOf } from "../../src/store/rows.js";

const SEEDED = { seed: 1, numRuns: 200 };
const measures = [{ label: "y", isR0: false, isCondition: false }];

/** Rows in blocks, where `y` is the row's number, or fails. */
function* blocks(count: number, size: number, fails: (row: number) => boolean) {
  for (let start = 0; start < count; start += size) {
    const rows = new Float64Array(Math.min(size, count - start)).map((_, at) => start + at);
    yield tableOf([
      ["row", rows],
      ["y", rows.map((row) => (fails(row) ? NaN : row))],
      ["status", rows.map((row) => (fails(row) ? STATUS.diverged : STATUS.ok))],
    ]);
  }
}

function field(side: number, valueAt: (x: number, y: number) => number) {
  const values = new Float64Array(side * side).map((_, at) => valueAt(at % side, Math.floor(at / side)));
  return { width: side, height: side, values };
}

test("the contour of a cone is one closed circle", () => {
  const [circle, ...others] = contourLines(
    field(41, (x, y) => Math.hypot(x - 20, y - 18)),
    10.3,
  );
  expect([others, circle.at(-1)]).toEqual([[], circle[0]]);
  for (const [x, y] of circle) expect(Math.hypot(x - 20, y - 18)).toBeCloseTo(10.3, 1);
});

test("a contour stops at missing values, and does not run around them", () => {
  const lines = contourLines(
    field(9, (x, y) => (y === 4 ? NaN : x)),
    2.5,
  );
  const heights = lines.map((line) => line.map(([, y]) => y).sort());
  expect(heights).toEqual([
    [0, 1, 2, 3],
    [5, 6, 7, 8],
  ]);
  expect(new Set(lines.flat().map(([x]) => x))).toEqual(new Set([2.5]));
});

test("ticks lie within their scale and have labels that differ, at any magnitude", () => {
  const power = (min: number, max: number) => fc.integer({ min: 10 * min, max: 10 * max }).map((at) => 10 ** (at / 10));
  fc.assert(
    fc.property(power(-200, 200), power(-8, 12), fc.boolean(), (low, span, log) => {
      const ticks = ticksOf({ label: "", domain: [low, low * (1 + span)], log }, 560, true);
      expect(ticks.length).toBeGreaterThan(1);
      expect(new Set(ticks.map(({ text }) => text)).size).toBe(ticks.length);
      const shareOf = (value: number) => (log ? Math.log(value / low) / Math.log1p(span) : (value / low - 1) / span);
      for (const { value } of ticks) expect(Math.abs(shareOf(value) - 0.5)).toBeLessThan(0.5 + 1e-6);
    }),
    SEEDED,
  );
});

test("a thinned line keeps its peak and its gap", () => {
  const values = new Float64Array(100_000).fill(1);
  [values[31_416], values[77_777]] = [9, NaN];
  const kept = outline(values, 100);
  expect(kept).toEqual(expect.arrayContaining([0, 31_416, 77_777, 99_999]));
  expect(kept.length).toBeLessThan(110);
});

test("a thinned grid shows true rows in rising order and counts every failure, in blocks of any size", () => {
  const axis = fc.record({ from: fc.constantFrom(0, 9), to: fc.constant(5), count: fc.constantFrom(2, 3, 13) });
  const long = fc.constantFrom({ from: 0, to: 1, count: 2500 }, { from: 1, to: 0, count: 701 }, [3, 1, 2]);
  fc.assert(
    fc.property(
      fc.array(axis, { maxLength: 2 }),
      long,
      fc.nat(2),
      fc.integer({ min: 500, max: 9000 }),
      (short, last, at, size) => {
        const axes = [...short, last].toSpliced(at, 0, [7]).map((given, i) => planAxis(`p${i}`, given));
        const count = axes.reduce((product, axis) => product * axis.count, 1);
        const rows = new GridRows({ axes, draws: 1, isReduced: false, measures });
        for (const block of blocks(count, size, (row) => row % 97 === 1)) rows.add(block);
        const { lattice, columns, allFailures } = rows.finish();
        expect(allFailures.reduce((sum, failures) => sum + failures)).toBe(Math.ceil((count - 1) / 97));
        for (const { values } of lattice.tracks) expect(values).toEqual(values.toSorted((a, b) => a - b));
        const strides = axes.map((_, i) => axes.slice(i + 1).reduce((product, axis) => product * axis.count, 1));
        const wrong = columns.get("y")?.filter((row, cell) => {
          return (
            !Number.isNaN(row) &&
            positionsOf(lattice.tracks, cell).some((position, i) => {
              const { name, values } = lattice.tracks[i];
              const own = axes.findIndex((axis) => axis.name === name);
              return values[position] !== axisValue(axes[own], Math.floor(row / strides[own]) % axes[own].count);
            })
          );
        });
        expect(wrong).toHaveLength(0);
      },
    ),
    { ...SEEDED, numRuns: 25 },
  );
});

test("the sample of a large ensemble is bounded and even, and holds its only failure", () => {
  const rows = new SampleRows({ axes: [], draws: 800_000, isReduced: false, measures });
  for (const block of blocks(800_000, 7001, (row) => row === 654_321)) rows.add(block);
  const { sample, failed } = rows.finish();
  expect(failed.columns[0]).toEqual([654_321]);
  expect(sample.count).toBe(50_000);
  expect(sample.columns[0].filter((row) => row < 400_000)).toHaveLength(25_000);
  // A fixed stride of 16 would take only even rows.
  expect(sample.columns[0].filter((row) => row % 2 === 0).length / 50_000).toBeCloseTo(0.5, 1);
});

test("a page that would pass 3 MB leaves figures out, and says so", () => {
  const blocks = Array.from({ length: 5 }, () => new Markup("é".repeat(500_000)));
  const text = pageText({ title: "", lead: "", blocks }, undefined, "episweep");
  expect(Buffer.byteLength(text)).toBeLessThan(3e6);
  expect(text).toContain("no room for 3 of");
});

test("the labels of a linear scale share their power of ten", () => {
  const texts = (values: number[], log = false) => labelled(values, log).map(({ text }) => text);
  expect(texts([-5e-5, 0, 1e-4, 1.5e-4])).toEqual(["−0.5×10⁻⁴", "0", "1×10⁻⁴", "1.5×10⁻⁴"]);
  expect(texts([5e-5, 1e-4], true)).toEqual(["5×10⁻⁵", "10⁻⁴"]);
});
