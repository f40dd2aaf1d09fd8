import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import type { Points } from "../engine/types.js";
import type { Model } from "../model/model.js";
import { canonicalName, findParameters } from "../model/settings.js";
import { type Design, type DesignOptions, designSample, planDesign } from "./design.js";
import type { PointTable } from "./table.js";
import { readSpool } from "./table-spool.js";

const SAMPLE_ROWS = 64;

function checkClaims(model: Model, table: PointTable, { set = {}, grid = {} }: DesignOptions): void {
  const entriesOf = (name: string) => findParameters(model, name).map((parameter) => parameter.name);
  // As on a grid, one entry of a fixed array may still vary.
  const claims = { "--set": Object.keys(set).map(canonicalName), "--grid": Object.keys(grid).flatMap(entriesOf) };
  const given = new Set(table.names.flatMap((name) => [name, ...entriesOf(name)]));
  for (const [flag, names] of Object.entries(claims)) {
    const twice = names.find((name) => given.has(name));
    if (twice) throw new InputError(`${twice} is given by ${flag} and again by --table.`, "Keep one of the two.");
  }
}

/** Rows that are well spread through the table, with those at its extremes, each at some point of the grid. */
function sampleOf({ spool, extremeRows }: PointTable, grid: Design): Points {
  const rows = new Set(extremeRows.slice(0, SAMPLE_ROWS / 2));
  const spread = SAMPLE_ROWS - rows.size;
  for (let i = 0; i < spread; i++) rows.add(Math.floor(((i + 0.5) / spread) * spool.count));
  const fromTable = [...rows].map((row) => readSpool(spool, row, 1, false).inputs);
  const fromGrid = designSample(grid);
  const count = Math.max(fromTable.length, fromGrid.count);
  const column = (value: (row: number) => number) => Float64Array.from({ length: count }, (_, row) => value(row));
  const columns = [
    ...fromGrid.columns.map((values) => column((row) => values[row % fromGrid.count])),
    ...fromTable[0].map((_, input) => column((row) => fromTable[row % fromTable.length][input][0])),
  ];
  return { count, columns };
}

/** A design in which the table's rows take the place of draws. Its `names` are those of the axes alone. */
export function planTableDesign(model: Model, table: PointTable, options: DesignOptions): [Design, sample: Points] {
  if ([options.n, options.sample, options.spread].some((option) => option !== undefined)) {
    throw new InputError(
      "--table gives the points, so it does not go with -n, --sample or --spread.",
      "Add the drawn parameter to the table as a column, or vary it with --grid.",
    );
  }
  const grid = planDesign(model, options, table.names);
  checkClaims(model, table, options);
  const count = grid.count * table.spool.count;
  if (count > LIMITS.points) {
    throw new InputError(
      `The grid and the table make more than ${LIMITS.points.toExponential()} points.`,
      "Use fewer.",
    );
  }
  const warnings = [...grid.warnings, ...table.notes];
  return [{ ...grid, count, draws: table.spool.count, warnings }, sampleOf(table, grid)];
}
