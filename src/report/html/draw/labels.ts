import * as Plot from "@observablehq/plot";
import { listNames } from "../../../common/suggest.js";
import { HALO, type PanelOptions, pixelsAcross, pixelsDown } from "./panel.js";
import type { Box } from "./probe.js";
import { textWidth } from "./scale.js";

const GAP = 7;
const HEIGHT = 14;
/** To the right or left, and up or down, in the order in which they are tried. */
const SIDES = [1, -1]
  .flatMap((across) => [-1, 1, 0].map((down) => [across, down]))
  .concat([
    [0, -1.2],
    [0, 1.2],
  ]);

function overlap(a: Box, b: Box): boolean {
  return a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;
}

/**
 * Labels beside points, within the frame and clear of each other and of the points. Points that coincide share one.
 * The earlier ones come first, and one for which there is no room is left to the pointer. Of the free places, a label
 * takes that with the fewest `avoided`.
 */
export function pointLabels(
  frame: Omit<PanelOptions, "marks">,
  xs: readonly number[],
  ys: readonly number[],
  texts: readonly string[],
  avoided: { xs: readonly number[]; ys: readonly number[] } = { xs: [], ys: [] },
): Plot.Markish {
  const boxesAt = (points: typeof avoided, size: number) => {
    const tops = pixelsDown(frame, points.ys);
    const box = (left: number, at: number) => ({
      left: left - size / 2,
      top: tops[at] - size / 2,
      width: size,
      height: size,
    });
    return pixelsAcross(frame, points.xs).map(box);
  };
  const [taken, crowd] = [boxesAt({ xs, ys }, 8), boxesAt(avoided, 3)];
  const spots = [...taken];
  const leaders = spots.map((spot) =>
    spots.findIndex(({ left, top }) => Math.hypot(left - spot.left, top - spot.top) < 6),
  );
  return texts.map((_, at) => {
    const together = [...new Set(texts.filter((_, other) => leaders[other] === at))];
    if (together.length === 0) return null;
    const text = listNames(together, together.length > 3 ? 1 : 3);
    const [x, y, width] = [taken[at].left + 4, taken[at].top + 4, textWidth(text)];
    const places = SIDES.map(([across, down]) => {
      const [dx, dy] = [across * (GAP + width / 2), down * (HEIGHT / 2 + 4)];
      return { dx, dy, left: x + dx - width / 2, top: y + dy - HEIGHT / 2, width, height: HEIGHT };
    });
    const crowding = (place: Box) => crowd.filter((box) => overlap(box, place)).length;
    const [place] = places
      .filter(({ left, top }) => left > 1 && top > 1 && left + width < frame.width && top + HEIGHT < frame.height)
      .filter((place) => !taken.some((box) => overlap(box, place)))
      .sort((a, b) => crowding(a) - crowding(b));
    if (!place) return null;
    taken.push(place);
    return Plot.text([[xs[at], ys[at]]], { text: () => text, dx: place.dx, dy: place.dy, ...HALO });
  });
}
