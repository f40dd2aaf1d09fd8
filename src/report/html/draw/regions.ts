import type { Field, Point } from "./contour.js";
import type { Size } from "./panel.js";
import { textWidth } from "./scale.js";

/** Half of a label's height and width, in steps of the search. */
const REACH = 4;

/**
 * The spot deepest inside the cells that hold `region`, as shares of the frame from its bottom left corner. Undefined
 * where the label would not fit.
 */
export function labelSpot(field: Field, region: number, label: string, frame: Size): Point | undefined {
  // Steps have the label's own shape, so that a square of them is the label's box.
  const width = Math.floor((2 * REACH * frame.width) / (textWidth(label, 13) + 8));
  const height = Math.floor((2 * REACH * frame.height) / 19);
  const depths = new Int32Array(width * height);
  const depthAt = (x: number, y: number) => (x < 0 || y < 0 || x >= width || y >= height ? 0 : depths[y * width + x]);
  const nearest = (x: number, y: number, step: number) =>
    1 + Math.min(depthAt(x + step, y), depthAt(x - 1, y + step), depthAt(x, y + step), depthAt(x + 1, y + step));
  for (let y = 0; y < height; y++) {
    const row = Math.floor(((y + 0.5) * field.height) / height) * field.width;
    for (let x = 0; x < width; x++) {
      const isInside = field.values[row + Math.floor(((x + 0.5) * field.width) / width)] === region;
      depths[y * width + x] = isInside ? nearest(x, y, -1) : 0;
    }
  }
  for (let at = depths.length - 1; at >= 0; at--) {
    depths[at] = Math.min(depths[at], nearest(at % width, Math.floor(at / width), 1));
  }
  const deepest = depths.reduce((most, depth) => Math.max(most, depth), 0);
  if (deepest <= REACH) return undefined;
  const ties = [...depths.keys()].filter((at) => depths[at] === deepest);
  const at = ties[ties.length >> 1];
  return [((at % width) + 0.5) / width, (Math.floor(at / width) + 0.5) / height];
}
