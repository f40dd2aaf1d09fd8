import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import type { Points } from "../engine/types.js";
import type { Model } from "../model/model.js";
import { canonicalName, findParameters } from "../model/settings.js";
import { type DrawOptions, planDraws, type Sampling } from "./draws.js";
import { type Axis, type GridAxis, planAxis } from "./grid.js";
import { designPoints } from "./points.js";
import { fillUnit } from "./sequences.js";

export interface DesignOptions extends DrawOptions {
  /** Axes by parameter name. The last one runs fastest. */
  grid?: Readonly<Record<string, GridAxis>>;
  /** Fixed values, which take their parameters out of the model's priors and out of `spread`. */
  set?: Readonly<Record<string, number>>;
}

/** The rule from a row's number to its point. Plain JSON. */
export interface Design {
  count: number;
  /** The varied names in output order: the axes, then the drawn ones. */
  names: string[];
  axes: Axis[];
  /** Rows for each grid point, 1 where nothing is drawn. Draws run fastest. */
  draws: number;
  /** Absent where nothing is drawn. */
  sampling?: Sampling;
  warnings: string[];
}

const SAMPLE_ROWS = 64;
const CORNER_AXES = 4;
const RANGE_KEYS = ["from", "to", "count", "log"];

/** A key such as `scale: "log"` would be passed over, and give another grid than was meant. */
function checkRangeKeys(name: string, axis: GridAxis): void {
  if (typeof axis !== "object" || axis === null || "length" in axis) return;
  const stray = Object.keys(axis).find((key) => !RANGE_KEYS.includes(key));
  if (stray) throw new InputError(`The grid of ${name} has no key ${stray}.`, `There are: ${RANGE_KEYS.join(", ")}.`);
}

/** Refuses a parameter that two options give a value. A fixed array may still have one of its entries varied. */
function checkClaims(model: Model, { grid = {}, sample = {}, set = {} }: DesignOptions): void {
  const claims = new Map(Object.keys(set).map((name) => [canonicalName(name), "--set"]));
  for (const [flag, names] of Object.entries({ "--grid": grid, "--sample": sample })) {
    for (const { name } of Object.keys(names).flatMap((written) => findParameters(model, canonicalName(written)))) {
      const earlier = claims.get(name);
      if (earlier) throw new InputError(`${name} is given by ${earlier} and again by ${flag}.`, "Keep one of the two.");
      claims.set(name, flag);
    }
    const fixed = Object.keys(names).find((name) => claims.get(canonicalName(name)) === "--set");
    if (fixed) throw new InputError(`${fixed} is given by --set and again by ${flag}.`, "Keep one of the two.");
  }
}

/** Checks the options against the model and fixes the design. `taken` names parameters that vary by other means. */
export function planDesign(model: Model, options: DesignOptions, taken: readonly string[] = []): Design {
  for (const option of ["grid", "sample", "set"] as const) {
    const value: unknown = options[option];
    if (value !== undefined && (typeof value !== "object" || value === null || Array.isArray(value))) {
      throw new InputError(`The option ${option} must be an object with a key for each parameter.`);
    }
  }
  checkClaims(model, options);
  for (const [name, axis] of Object.entries(options.grid ?? {})) checkRangeKeys(name, axis);
  const axes = Object.entries(options.grid ?? {}).map(([name, axis]) => planAxis(canonicalName(name), axis));
  const axisNames = axes.map(({ name }) => name);
  const { sampling, warnings } = planDraws(model, options, [...Object.keys(options.set ?? {}), ...axisNames, ...taken]);
  const draws = sampling?.n ?? 1;
  const count = axes.reduce((product, axis) => product * axis.count, draws);
  if (count > LIMITS.points) {
    throw new InputError(
      `The design has ${count.toExponential(2)} points, and the limit is ${LIMITS.points.toExponential()}.`,
      "Use fewer values on each axis, or draws (--sample, -n) in place of some axes.",
    );
  }
  const names = [...axisNames, ...(sampling?.factors.map(({ name }) => name) ?? [])];
  return { count, names, axes, draws, ...(sampling && { sampling }), warnings };
}

/** The grid points at the corners. Beyond a few axes, the later ones follow a parity of the first. */
function cornerRows({ axes, draws }: Design): number[] {
  const corners = 2 ** Math.min(axes.length, CORNER_AXES);
  return Array.from({ length: corners }, (_, corner) => {
    const isHigh = (axis: number) => ((corner >> (axis % CORNER_AXES)) ^ (axis < CORNER_AXES ? 0 : corner >> 1)) & 1;
    const point = axes.reduce((row, { count }, axis) => row * count + isHigh(axis) * (count - 1), 0);
    return point * draws + (corner % draws);
  });
}

/** A fixed, well-spread sample of the design's own rows, with the corners of its grid. */
export function designSample(design: Design): Points {
  if (design.count <= SAMPLE_ROWS) return designPoints(design, 0, design.count);
  const corners = cornerRows(design);
  const spread = new Float64Array(SAMPLE_ROWS - corners.length);
  fillUnit({ kind: "lhs", seed: 0, n: spread.length }, "rows", 0, 0, spread);
  const rows = [...new Set([...corners, ...spread.map((share) => Math.floor(share * design.count))])];
  const points = rows.sort((a, b) => a - b).map((row) => designPoints(design, row, 1));
  const columns = design.names.map((_, column) => Float64Array.from(points, (point) => point.columns[column][0]));
  return { count: rows.length, columns };
}
