// Peak memory of a whole command, at two sizes a factor of ten apart.
import { episweep, flagsOf } from "../harness/command.js";
import { mapOf, modelFile } from "../harness/ours.js";
import { QUICK, remove, scratch } from "../harness/settings.js";
import { atMost, figure, Table, times, withUnit } from "../harness/table.js";
import { SITA } from "../workloads.js";

const POINTS = QUICK ? 1e4 : 1e7;
/** The garbage collector's timing moves the peak of one and the same job by about this much. */
const SAME_PEAK = 1.1;

async function compareSizes(out, ceiling) {
  const peak = async (points) => {
    const flags = flagsOf({ ...mapOf(SITA, points), workers: 2, out });
    const measured = await episweep(["sweep", modelFile(SITA), ...flags]);
    if (out) remove(out);
    return measured;
  };
  // Compiling would raise the peak of the first run.
  await peak(4);
  const runs = [await peak(POINTS), await peak(10 * POINTS)];
  const table = new Table("points", "seconds", "peak memory", "target", "verdict");
  const show = withUnit("MB");
  for (const { result, seconds, megabytes } of runs) {
    table.row(figure(result.points), figure(seconds), show(megabytes), ...atMost(megabytes, ceiling, show));
  }
  const growth = runs[1].megabytes / runs[0].megabytes;
  table.row("growth", "", times(growth), ...atMost(growth, SAME_PEAK));
  table.end();
}

export const memory = () => compareSizes(undefined, 400);
export const memoryWriting = () => compareSizes(scratch("rows.parquet"));
