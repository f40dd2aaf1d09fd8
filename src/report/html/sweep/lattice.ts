import { type Axis, axisValue } from "../../../design/grid.js";
import type { MapAxis } from "../draw/map-panel.js";
import { spreadIndices } from "../draw/scale.js";

/** The values of one axis that a report shows. */
export interface Track extends MapAxis {
  /** Of the whole axis. */
  count: number;
  /** Grid points from one of its values to the next. */
  stride: number;
  /** The position on the axis of each of `values`. */
  indices: number[];
  /** The position in `values` that stands for a position on the axis. */
  nearest(index: number): number;
}

/** The grid points that a report shows. Cells run along the first track, then the second, and so on. */
export interface Lattice {
  /** Across, up, and then those that make slices. */
  tracks: Track[];
  cells: number;
}

/** Numbers behind all maps together. Each costs about ten bytes in the file. */
const MAP_VALUES = 200_000;
const CURVE_VALUES = 16_000;
const MOST_SLICES = 9;
/** Among axes with at least so many values, the earlier ones span the maps. */
const LONG_AXIS = 12;
/** No more than the pixels of a map's image, so that each cell gets one. */
const LONGEST_SIDE = { alone: 600, sliced: 300 };

function trackOf(axis: Axis, stride: number, most: number): Track {
  const { name, count, values: listed, from, to, log } = axis;
  const rising = listed && [...listed.keys()].sort((a, b) => listed[a] - listed[b]);
  const ranks = new Map(rising?.map((index, rank) => [index, rank]));
  const mirrored = (at: number) => (from <= to ? at : count - 1 - at);
  const indices = spreadIndices(count, most).map((rank) => rising?.[rank] ?? mirrored(rank));
  return {
    name,
    count,
    stride,
    indices,
    values: indices.map((index) => axisValue(axis, index)),
    spacing: listed || from === to ? "listed" : log ? "log" : "linear",
    nearest: (index) =>
      Math.round(((rising ? (ranks.get(index) ?? 0) : mirrored(index)) * (indices.length - 1)) / (count - 1)),
  };
}

/** How many values to show of each axis that makes slices. */
function sliceCounts(axes: readonly Axis[]): number[] {
  const each = [MOST_SLICES, 3][axes.length - 1] ?? 2;
  return axes.map(({ count }, at) => (at < 3 ? Math.min(count, axes.length === 1 && count > each ? 6 : each) : 1));
}

/**
 * Picks real grid points, evenly, so that every number in a report is a row of the sweep. Two long axes span
 * the maps. `layers` is the count of numbers that are shown for each point.
 */
export function planLattice(axes: readonly Axis[], layers: number): Lattice {
  const strideOf = (axis: Axis) => axes.slice(axes.indexOf(axis) + 1).reduce((size, { count }) => size * count, 1);
  const varied = axes.filter(({ count }) => count > 1);
  const longest = varied.toSorted((a, b) => Math.min(b.count, LONG_AXIS) - Math.min(a.count, LONG_AXIS)).slice(0, 2);
  const plane = varied.filter((axis) => longest.includes(axis));
  const others = varied.filter((axis) => !longest.includes(axis));
  const counts = sliceCounts(others);
  const slices = counts.reduce((product, count) => product * count, 1);
  const area = Math.max(4, MAP_VALUES / layers / slices);
  const side = (other: Axis) =>
    Math.min(LONGEST_SIDE[slices > 1 ? "sliced" : "alone"], Math.max(Math.sqrt(area), area / other.count));
  const mostOf = (at: number) => (plane.length === 1 ? Math.min(2000, CURVE_VALUES / layers) : side(plane[1 - at]));
  const tracks = [
    ...plane.map((axis, at) => trackOf(axis, strideOf(axis), Math.max(2, mostOf(at)))),
    ...others.map((axis, at) => trackOf(axis, strideOf(axis), counts[at])),
  ];
  return { tracks, cells: tracks.reduce((cells, { values }) => cells * values.length, 1) };
}

/** The position on each track of a cell. */
export function positionsOf(tracks: readonly Track[], cell: number): number[] {
  let rest = cell;
  return tracks.map(({ values }) => {
    const position = rest % values.length;
    rest = (rest - position) / values.length;
    return position;
  });
}

/** The number of the grid point that a cell shows. */
export function pointOf({ tracks }: Lattice, cell: number): number {
  return positionsOf(tracks, cell).reduce((point, at, i) => point + tracks[i].indices[at] * tracks[i].stride, 0);
}

/** The place within a slice that stands for a grid point, and its slice; -1 where that is not shown. */
export function locate({ tracks }: Lattice, point: number): { place: number; slice: number } {
  let [place, slice] = [0, 0];
  for (let at = tracks.length - 1; at >= 0; at--) {
    const { stride, count, indices, nearest } = tracks[at];
    const index = Math.floor(point / stride) % count;
    if (at < 2) place = place * indices.length + nearest(index);
    else slice = slice < 0 || !indices.includes(index) ? -1 : slice * indices.length + indices.indexOf(index);
  }
  return { place, slice };
}
