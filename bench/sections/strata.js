// How the cost of a row grows with the number of groups.
import { mapOf, modelOf, rk4Sweep, sweeping } from "../harness/ours.js";
import { QUICK } from "../harness/settings.js";
import { atMost, figure, Table, times } from "../harness/table.js";
import { timeFor } from "../harness/timing.js";
import { AGE, ageWorkload, stepCount } from "../workloads.js";

const FEW = 16;
const MANY = QUICK ? 32 : 160;

export async function strata() {
  const table = new Table("microseconds for", `${FEW} groups`, `${MANY} groups`, "growth", "target", "verdict");
  // Short trajectories, or the audit of the step would outweigh the rows.
  const large = { ...ageWorkload(MANY), times: [20 * AGE.dt] };
  const jobs = [
    { title: "an RK4 step", options: rk4Sweep, units: stepCount, exponent: 2 },
    // Nearer to the square than to the cube.
    { title: "R0", options: mapOf, units: () => 1, exponent: 2.5 },
  ];
  for (const { title, options, units, exponent } of jobs) {
    const cost = async (workload) => {
      const work = sweeping(await modelOf(workload), (rows) => options(workload, rows));
      return (1e6 * (await timeFor(work, 0.7)).seconds) / units(workload);
    };
    const [few, many] = [await cost(AGE), await cost(large)];
    table.row(title, figure(few), figure(many), times(many / few), ...atMost(many / few, (MANY / FEW) ** exponent));
  }
  table.end();
}
