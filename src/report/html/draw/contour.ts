export type Point = [x: number, y: number];

/** Values on a lattice, at `y * width + x`. */
export interface Field {
  width: number;
  height: number;
  values: ArrayLike<number>;
}

/** Pairs of crossed edges, by marching squares. The edge to the right of point p is 2p, and the one above it 2p + 1. */
function crossings({ width, height, values }: Field, level: number): Map<number, number[]> {
  const links = new Map<number, number[]>();
  const link = (a: number, b: number) => {
    links.set(a, [...(links.get(a) ?? []), b]);
    links.set(b, [...(links.get(b) ?? []), a]);
  };
  for (let y = 0; y < height - 1; y++) {
    for (let p = y * width; p < (y + 1) * width - 1; p++) {
      const corners = [values[p], values[p + 1], values[p + width + 1], values[p + width]];
      const mean = (corners[0] + corners[1] + corners[2] + corners[3]) / 4;
      if (Number.isNaN(mean)) continue;
      const edges = [2 * p, 2 * p + 3, 2 * (p + width), 2 * p + 1];
      const crossed = edges.filter((_, side) => corners[side] > level !== corners[(side + 1) % 4] > level);
      // At a saddle, the mean says which corners are joined.
      if (crossed.length === 4 && mean > level !== corners[0] > level) crossed.push(crossed.shift() as number);
      for (let at = 0; at < crossed.length; at += 2) link(crossed[at], crossed[at + 1]);
    }
  }
  return links;
}

/**
 * The lines along which a field has a level, in lattice units. They stop at missing values and at the border, where
 * Plot's contours would run on around them as if the level were crossed there.
 */
export function contourLines(field: Field, level: number): Point[][] {
  const { width, values } = field;
  const links = crossings(field, level);
  const pointOn = (edge: number): Point => {
    const [p, isUp] = [edge >> 1, edge & 1];
    const share = (level - values[p]) / (values[p + (isUp ? width : 1)] - values[p]);
    return [(p % width) + (isUp ? 0 : share), Math.floor(p / width) + (isUp ? share : 0)];
  };
  const looseEnds = [...links.keys()].filter((edge) => links.get(edge)?.length === 1);
  const lines: Point[][] = [];
  for (const start of [...looseEnds, ...links.keys()]) {
    const line: Point[] = [];
    for (let edge: number | undefined = start; edge !== undefined; ) {
      line.push(pointOn(edge));
      const next: number | undefined = links.get(edge)?.pop();
      const back = next === undefined ? [] : (links.get(next) ?? []);
      back.splice(back.indexOf(edge), 1);
      edge = next;
    }
    if (line.length > 1) lines.push(line);
  }
  return lines;
}
