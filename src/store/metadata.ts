import { VERSION } from "../common/package.js";
import type { Metadata } from "./format.js";
import { toJson } from "./json.js";

/** What a Parquet or Arrow file says of its origin. `options` must hold only what decides the rows. */
export function fileMetadata(modelText: string, options: object, version = VERSION): Metadata {
  return { "episweep.version": version, "episweep.model": modelText, "episweep.options": toJson(options) };
}
