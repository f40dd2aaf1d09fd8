import { countText } from "../../common/count-text.js";
import type { Simulation } from "../../studies/simulate/result.js";
import { alignColumns, counted, shortNumber } from "./terminal.js";

const MOST_COMPARTMENTS = 24;

/** Where each compartment ends. */
function endsTable({ compartments, columns, times, sampling }: Simulation): string[] {
  const last = times.length - 1;
  const suffixes = sampling ? [".mean", ".q025", ".q50", ".q975"] : [""];
  const header = [`at t = ${shortNumber(times[last])}`, ...suffixes.map((suffix) => suffix.slice(1))];
  const rows = compartments.map((name) => [
    name,
    ...suffixes.map((suffix) => shortNumber(columns[name + suffix][last])),
  ]);
  return alignColumns([header, ...rows]);
}

/** What a simulation that went to the file `out` holds. */
export function simulateText(simulation: Simulation, out: string): string {
  const { scenarios, times, sampling, failed, compartments } = simulation;
  const each = sampling ? `bands of ${counted(sampling.n, "draw")}` : "one trajectory";
  const what = scenarios.length > 1 ? `${counted(scenarios.length, "scenario")}, each with ${each}` : each;
  const failures = failed > 0 ? `; ${countText(failed)} failed` : "";
  const isSmall = scenarios.length === 1 && compartments.length <= MOST_COMPARTMENTS;
  return [
    `Wrote ${out}: ${what} at ${counted(times.length, "time")}${failures}.`,
    ...(isSmall ? ["", ...endsTable(simulation)] : []),
  ].join("\n");
}
