// Writing rows: how fast it goes, and what it costs a sweep that has real work to do.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { mapOf, modelOf, rk4Sweep, sweeping } from "../harness/ours.js";
import { remove, scratch } from "../harness/settings.js";
import { atMost, rate, Table, withUnit } from "../harness/table.js";
import { rowsFor, timeFor, timeRows } from "../harness/timing.js";
import { SITA } from "../workloads.js";

const FORMATS = { CSV: ".csv", Parquet: ".parquet", Arrow: ".arrow", "run directory": "/" };

/** Calls `time` with a sweep on two workers that writes to a new place each time, since a run directory would resume. */
async function timeWriting(model, options, ending, time) {
  const folder = scratch("output");
  mkdirSync(folder, { recursive: true });
  let runs = 0;
  const out = () => ending && join(folder, `rows-${runs++}${ending}`);
  const timing = await time(sweeping(model, (rows) => ({ ...options(SITA, rows), workers: 2, out: out() })));
  remove(folder);
  return timing;
}

export async function formats() {
  const table = new Table("output", "million rows/s");
  const model = await modelOf(SITA);
  for (const [format, ending] of Object.entries({ none: undefined, ...FORMATS })) {
    table.row(format, rate(await timeWriting(model, mapOf, ending, (work) => timeFor(work, 0.6)), 1e-6));
  }
  table.end();
}

export async function writing() {
  const table = new Table("output", "trajectories/s", "extra time", "target", "verdict");
  const model = await modelOf(SITA);
  const rows = await timeWriting(model, rk4Sweep, undefined, (work) => rowsFor(work, 1.5));
  const measure = (ending) => timeWriting(model, rk4Sweep, ending, (work) => timeRows(work, rows));
  const plain = await measure(undefined);
  table.row("none", rate(plain));
  for (const [format, ending] of Object.entries(FORMATS)) {
    const written = await measure(ending);
    const extra = 100 * (written.seconds / plain.seconds - 1);
    table.row(format, rate(written), `${extra.toFixed(1)} %`, ...atMost(extra, 10, withUnit("%")));
  }
  table.end();
}
