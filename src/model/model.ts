import type { Place } from "../common/errors.js";

/** All that is needed to read a model again elsewhere. */
export interface ModelSource {
  /** The path, or the name of a bundled model, as messages show it. */
  file: string;
  text: string;
  /** The bytes of each data file, by the name that the model calls it. */
  dataFiles: Record<string, Uint8Array>;
}

/** A distribution as written, with its arguments evaluated. */
export interface Prior {
  distribution: string;
  args: number[];
  place?: Place;
}

/** One number that can be set or swept. */
export interface Parameter {
  /** As flags and outputs spell it: `beta`, `C[1,2]`, `I[3](0)`. */
  name: string;
  /** Its value in the file. */
  value: number;
  /** `plain` is a number of its own, `derived` follows other parameters, `initial` is a compartment's start. */
  kind: "plain" | "derived" | "initial";
  /** The name that sets all entries of its array at once: `C`, `I(0)`. */
  array?: string;
  /** True for an entry read by `table()`. */
  fromTable?: boolean;
  prior?: Prior;
}

/** A checked model. */
export interface Model {
  /** The file's name without folder and extension. */
  readonly name: string;
  readonly source: ModelSource;
  readonly compartments: readonly string[];
  readonly infected: readonly string[];
  readonly parameters: readonly Parameter[];
  /** The default end time. */
  readonly until: number | undefined;
  /** What looks wrong or was read by a rule of thumb. */
  readonly notes: readonly string[];
}
