// Whole commands that do next to no work, so that their time is start-up and compiling.
import { episweep, flagsOf } from "../harness/command.js";
import { gridOf, modelFile } from "../harness/ours.js";
import { QUICK, scratch } from "../harness/settings.js";
import { atMost, figure, Table, withUnit } from "../harness/table.js";
import { timeCalls } from "../harness/timing.js";
import { AGE, ageWorkload, MALARIA, SEASONAL, SITA } from "../workloads.js";

const inSeconds = withUnit("s");

export async function warm() {
  const table = new Table("model", "seconds", "target", "verdict");
  for (const workload of [SITA, SEASONAL, MALARIA]) {
    const flags = flagsOf({ grid: gridOf(workload, 400, 2), measures: ["R0", `max(${workload.observed})`] });
    const command = ["sweep", modelFile(workload), ...flags];
    await episweep(command);
    const { median: seconds } = await timeCalls(() => episweep(command), 5);
    table.row(workload.title, figure(seconds), ...atMost(seconds, 0.5, inSeconds));
  }
  table.end();
}

export async function compile() {
  const table = new Table("model", "job", "seconds, warm cache", "cold cache", "target", "verdict");
  const models = [[SITA], [AGE, 3], ...(QUICK ? [] : [[ageWorkload(160), 10]])];
  for (const [workload, target] of models) {
    const final = `final(${workload.observed})`;
    const jobs = { RK4: { measures: [final], dt: workload.dt }, "default solver and R0": { measures: [final, "R0"] } };
    for (const [job, options] of Object.entries(jobs)) {
      const command = ["sweep", modelFile(workload), ...flagsOf({ ...options, until: 1 })];
      let folders = 0;
      const cache = () => ({ EPISWEEP_CACHE: scratch(`cache ${folders} for ${workload.title}, ${job}`) });
      const cold = await timeCalls(() => {
        folders++;
        return episweep(command, cache());
      });
      const again = await timeCalls(() => episweep(command, cache()));
      const verdict = atMost(cold.median, target, inSeconds);
      table.row(workload.title, job, figure(again.median), figure(cold.median), ...verdict);
    }
  }
  table.end();
}
