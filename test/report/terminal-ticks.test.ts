import { expect, test } from "vitest";
import type { Axis } from "../../src/design/grid.js";
import { axisLabels } from "../../src/report/text/ticks.js";

const labels = (axis: Partial<Axis>, cells: number) =>
  Object.fromEntries(axisLabels({ name: "x", from: 0, to: 1, count: 1000, log: false, ...axis }, cells));

test("a dense axis has round labels, in the cells that hold them", () => {
  expect(labels({}, 21)).toEqual({ 0: "0", 4: "0.2", 8: "0.4", 12: "0.6", 16: "0.8", 20: "1" });
  expect(labels({ from: 1, to: 0 }, 21)).toMatchObject({ 0: "1", 4: "0.8", 20: "0" });
  expect(labels({ from: 0.001, log: true }, 10)).toEqual({ 0: "0.001", 3: "0.01", 6: "0.1", 9: "1" });
});

test("a sparse axis or a list has its own values", () => {
  expect(labels({ count: 4 }, 4)).toEqual({ 0: "0", 1: "0.333", 2: "0.667", 3: "1" });
  expect(labels({ count: 3, values: [7, 1, 30] }, 3)).toEqual({ 0: "7", 1: "1", 2: "30" });
});

test("a narrow axis gets the digits that tell its labels apart", () => {
  expect(labels({ from: 0.9999, to: 1.0001, count: 3 }, 3)).toEqual({ 0: "0.9999", 1: "1", 2: "1.0001" });
});
