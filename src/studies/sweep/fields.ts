import { InputError } from "../../common/errors.js";
import type { Design } from "../../design/design.js";
import type { PointTable } from "../../design/table.js";
import type { MeasureInfo } from "../../engine/types.js";
import { STATUS_NAMES } from "../../kernel/status.js";
import type { Field } from "../../store/rows.js";
import { reducedNames } from "./reduce.js";

function checkDistinct(fields: Field[]): Field[] {
  const names = new Set<string>();
  for (const { name } of fields) {
    if (names.has(name)) {
      throw new InputError(
        `Two columns would be called ${name}.`,
        "Give the measure another label, as in --measure 'peak=max(I)', or rename the parameter.",
      );
    }
    names.add(name);
  }
  return fields;
}

/** The inputs, the carried columns, the measures, then the status. */
export function rowFields(design: Design, table: PointTable | undefined, measures: readonly MeasureInfo[]): Field[] {
  const inputs = [...design.names, ...(table?.names ?? [])].map((name, i): Field => {
    const distinct = design.axes[i]?.count ?? design.draws;
    return { name, type: "number", ...(distinct < design.count && { repeats: true }) };
  });
  const results: Field[] = [
    ...measures.map(
      ({ label, categories }): Field =>
        categories ? { name: label, type: "text", categories } : { name: label, type: "number" },
    ),
    { name: "status", type: "text", categories: STATUS_NAMES },
  ];
  const taken = new Set([...inputs, ...results].map(({ name }) => name));
  const carried = (table?.carried ?? []).map((given, i): Field => {
    // An earlier output may come back as a table, with its R0 and its status.
    let name = given;
    while (taken.has(name) || (name !== given && table?.carried.includes(name))) name = `table.${name}`;
    taken.add(name);
    return { name, type: table?.spool.isNumeric[i] ? "number" : "text", carried: true };
  });
  return checkDistinct([...inputs, ...carried, ...results]);
}

/** The axes, then the statistics of each measure over the draws. */
export function reducedFields({ axes }: Design, measures: readonly MeasureInfo[]): Field[] {
  return checkDistinct([
    ...axes.map(({ name }): Field => ({ name, type: "number", repeats: axes.length > 1 })),
    ...reducedNames(measures).map((name): Field => ({ name, type: "number" })),
  ]);
}
