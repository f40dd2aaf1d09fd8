/** In pixels. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** One line of a read-out. An empty text leaves the line out. */
export interface Readings {
  name: string;
  values: ArrayLike<number> | readonly string[];
}

export interface PackedColumn {
  name: string;
  /** The first five bytes of each double, in base 64: eight digits at any magnitude. */
  numbers?: string;
  /** Each character of `codes`, less 48, is a position in `words`. */
  words?: string[];
  codes?: string;
}

/** What the pointer finds in a panel: the cell under it, else the nearest point, or with no `ys` the nearest x. */
export interface Probe<Column = Readings> {
  columns: Column[];
  /** Rows run along `across` first, from the bottom. */
  cells?: { width: number; height: number; across: Column; up: Column };
  /** In pixels from the frame's top left corner. */
  xs?: number[];
  ys?: number[];
}

export interface PackedProbe extends Probe<PackedColumn> {
  box: Box;
  title?: string;
}

function packColumn({ name, values }: Readings): PackedColumn {
  if (typeof values[0] === "string") {
    const words = [...new Set(values as string[])];
    const codes = new Map(words.map((word, at) => [word, String.fromCharCode(48 + at)]));
    return { name, words, codes: (values as string[]).map((word) => codes.get(word)).join("") };
  }
  const bytes = Buffer.alloc(5 * values.length + 3);
  for (let row = 0; row < values.length; row++) bytes.writeDoubleBE(values[row] as number, 5 * row);
  return { name, numbers: bytes.toString("base64", 0, 5 * values.length) };
}

export function packProbe({ columns, cells, xs, ys }: Probe, box: Box, title?: string): PackedProbe {
  // A point with no place is put out of the pointer's reach.
  const rounded = (pixels?: number[]) => pixels?.map((at) => (Number.isFinite(at) ? Math.round(10 * at) / 10 : 1e6));
  return {
    box,
    title,
    columns: columns.map(packColumn),
    cells: cells && { ...cells, across: packColumn(cells.across), up: packColumn(cells.up) },
    xs: rounded(xs),
    ys: rounded(ys),
  };
}
