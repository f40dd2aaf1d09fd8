/** A column's name and kind. Plain JSON. */
export interface Field {
  name: string;
  type: "number" | "text";
  /** For text from a fixed list: the column holds positions in this list. */
  categories?: readonly string[];
  /** Few values that come again and again, as on a grid's axis. */
  repeats?: boolean;
  /** Taken over from the user's table, name and all. */
  carried?: boolean;
}

/** Numbers or positions in a list of categories, with NaN for null; or text, with "" for null. */
export type Column = Float64Array | Uint8Array | readonly string[];

/** Consecutive rows, with one column for each field. */
export interface Rows {
  count: number;
  columns: readonly Column[];
}

export interface Table extends Rows {
  fields: readonly Field[];
}

/** A table from columns of equal length by name. */
export function tableOf(columns: Iterable<readonly [string, ArrayLike<number> | readonly string[]]>): Table {
  const named = [...columns].map(([name, values]) => {
    if (typeof values[0] === "string") return { name, type: "text" as const, values: values as readonly string[] };
    const numbers = values instanceof Float64Array ? values : Float64Array.from(values as ArrayLike<number>);
    return { name, type: "number" as const, values: numbers };
  });
  return {
    fields: named.map(({ name, type }) => ({ name, type })),
    columns: named.map(({ values }) => values),
    count: named[0]?.values.length ?? 0,
  };
}

/** A text column's cells, with `empty` for null. */
export function textsOf<Empty>({ categories }: Field, column: Column, empty: Empty): (string | Empty)[] {
  const texts = new Array<string | Empty>(column.length);
  for (let row = 0; row < column.length; row++) {
    texts[row] = (categories ? categories[column[row] as number] : (column[row] as string)) || empty;
  }
  return texts;
}
