// Writing rows: how fast it goes, and what it costs a sweep that has real work to do.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { mapOf, modelOf, rk4Sweep, sweeping } from "../harness/ours.js";
import { QUICK, remove, scratch } from "../harness/settings.js";
import { atMost, rate, Table, withUnit } from "../harness/table.js";
import { inTurn, pairedRatio, timeRows } from "../harness/timing.js";
import { SITA } from "../workloads.js";

/** As many as the main job has. Loading a format takes a few tenths of a second, whatever the rows. */
const WRITTEN_ROWS = QUICK ? 64 : 1e6;
const MAPPED_ROWS = QUICK ? 64 : 1e7;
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
    table.row(format, rate(await timeWriting(model, mapOf, ending, (work) => timeRows(work, MAPPED_ROWS)), 1e-6));
  }
  table.end();
}

export async function writing() {
  const table = new Table("output", "trajectories/s", "extra time", "target", "verdict");
  const model = await modelOf(SITA);
  const side = (ending) => () => timeWriting(model, rk4Sweep, ending, (work) => timeRows(work, WRITTEN_ROWS, 1));
  const [plain, ...others] = await inTurn([undefined, ...Object.values(FORMATS)].map(side));
  table.row("none", rate(plain));
  for (const [k, format] of Object.keys(FORMATS).entries()) {
    const written = others[k];
    const extra = 100 * (pairedRatio(written, plain) - 1);
    table.row(format, rate(written), `${extra.toFixed(1)} %`, ...atMost(extra, 10, withUnit("%")));
  }
  table.end();
}
