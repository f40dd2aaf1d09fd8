import { reproductionNotes } from "../model/notes.js";
import type { System } from "../model/system.js";
import { VARIES, variesWith } from "../symbolic/node.js";
import type { SteadyQuantity } from "./steady-types.js";

/** What the user should know of how the model is read for R0 and equilibria. */
export function readingNotes(system: System, quantities: readonly SteadyQuantity[]): string[] {
  if (quantities.length === 0) return [];
  const usesR0 = quantities.some(({ kind }) => kind === "R0" || kind === "threshold" || kind === "regime");
  const usesEquilibria = quantities.some(({ kind }) => ["equilibrium", "stability", "regime"].includes(kind));
  const subject = usesEquilibria ? "R0 and equilibria take" : "R0, growth and thresholds take";
  const departures = [
    ...(system.rates.some((rate) => variesWith(rate, VARIES.time)) ? ["depends on t"] : []),
    ...(system.events.length > 0 ? ["has events"] : []),
  ];
  const ignoring = system.events.length > 0 ? ", and ignore events" : "";
  const timeNote = `The model ${departures.join(" and ")}. ${subject} its rates at t = 0${ignoring}.`;
  return [...(departures.length > 0 ? [timeNote] : []), ...(usesR0 ? reproductionNotes(system) : [])];
}
