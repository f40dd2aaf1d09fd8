import type { Field, Point } from "./contour.js";
import type { Size } from "./panel.js";

/** The side of a patch, in pixels. */
const PATCH = 12;
/** The area in a patch and its neighbours, in square pixels, that the eye finds by itself. */
const PLAIN_AREA = 90;
/** More specks than this are a texture, which is plain enough. */
const MOST_SPECKS = 400;

/** Cells above 0 that are too small and lonely to be seen, at most one for each patch of the frame. */
export function specksOf({ width, height, values }: Field, frame: Size): Point[] {
  const [cellWidth, cellHeight] = [frame.width / width, frame.height / height];
  if (Math.min(cellWidth, cellHeight) >= PATCH / 2) return [];
  const rowLength = Math.ceil(frame.width / PATCH) + 2;
  const patches = new Map<number, { area: number; first: Point }>();
  for (let cell = 0; cell < values.length; cell++) {
    if (!(values[cell] > 0)) continue;
    const [i, j] = [cell % width, Math.floor(cell / width)];
    const key = Math.floor((j * cellHeight) / PATCH) * rowLength + Math.floor((i * cellWidth) / PATCH);
    const patch = patches.get(key) ?? { area: 0, first: [i, j] };
    patch.area += Math.min(cellWidth, PATCH) * Math.min(cellHeight, PATCH);
    patches.set(key, patch);
  }
  const around = [-rowLength, 0, rowLength].flatMap((step) => [step - 1, step, step + 1]);
  const areaAround = (key: number) => around.reduce((sum, step) => sum + (patches.get(key + step)?.area ?? 0), 0);
  const specks = [...patches].filter(([key]) => areaAround(key) < PLAIN_AREA).map(([, { first }]) => first);
  return specks.length <= MOST_SPECKS ? specks : [];
}
