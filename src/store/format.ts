import type { RowGroup } from "hyparquet";
import type { Field, Rows } from "./rows.js";

export type FormatName = "csv" | "parquet" | "arrow";

export type Metadata = Readonly<Record<string, string>>;

/** Encoded rows that fit anywhere in a file, so that any thread can make them. */
export interface Chunk {
  bytes: Uint8Array;
  /** Parquet's description of them, with offsets from the chunk's start. */
  group?: RowGroup;
}

/** What surrounds the chunks of one file. */
export interface Frame {
  head: Uint8Array;
  /** Notes that a chunk was written at this offset. */
  place(chunk: Chunk, offset: number): void;
  tail(): Uint8Array;
}

export interface Format {
  encoder(fields: readonly Field[]): (rows: Rows) => Chunk;
  frame(fields: readonly Field[], metadata: Metadata): Frame;
}

/** Loads a format's code, and its library, on first use. */
export function loadFormat(name: FormatName): Promise<Format> {
  if (name === "parquet") return import("./parquet.js");
  return name === "arrow" ? import("./arrow.js") : import("./csv.js");
}
