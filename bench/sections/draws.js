// What drawing the points costs.
import { episweep } from "../harness/command.js";
import { mapOf, modelOf, rk4Sweep, sweeping } from "../harness/ours.js";
import { QUICK } from "../harness/settings.js";
import { atLeast, atMost, figure, rate, Table, times, withUnit } from "../harness/table.js";
import { inTurn, pairedRatio, rowsFor, sampling } from "../harness/timing.js";
import { SITA } from "../workloads.js";

const ENSEMBLES = {
  "two uniform priors": { sample: { beta: "uniform(0.25, 1)", theta: "uniform(0, 1)" } },
  "two normal priors": { sample: { beta: "normal(0.6, 0.05)", theta: "normal(0.4, 0.04)" } },
  "a uniform prior on every parameter": { spread: 0.2 },
};

export async function ensemble() {
  const table = new Table("design", "trajectories/s", "beside the grid", "target", "verdict");
  const model = await modelOf(SITA);
  const gridWork = sweeping(model, (rows) => ({ ...rk4Sweep(SITA, rows), grid: mapOf(SITA, rows).grid }));
  const rows = await rowsFor(gridWork, 1);
  const works = Object.values(ENSEMBLES).map((priors) =>
    sweeping(model, (n) => ({ ...rk4Sweep(SITA, n), grid: undefined, ...priors, n })),
  );
  const [grid, ...drawn] = await inTurn(
    [gridWork, ...works].map((work) => sampling(work, rows)),
    11,
  );
  table.row("a grid of two axes", rate(grid));
  for (const [k, title] of Object.keys(ENSEMBLES).entries()) {
    const ratio = pairedRatio(grid, drawn[k]);
    table.row(title, rate(drawn[k]), times(ratio), ...atLeast(ratio, 0.9));
  }
  table.end();
}

export async function sobol() {
  const command = ["sensitivity", "sita", "--method", "sobol", "--spread", "20%", "--workers", "2"];
  const analyse = (n) => episweep([...command, "-n", String(n)]);
  await analyse(256);
  const { seconds, megabytes, result } = await analyse(QUICK ? 1024 : 2 ** 20);
  const table = new Table("quantity", "measured", "target", "verdict");
  table.row("evaluations", figure(result.evaluations));
  table.row("wall time", `${figure(seconds)} s`, ...atMost(seconds, 5, withUnit("s")));
  table.row("peak memory", `${figure(megabytes)} MB`, ...atMost(megabytes, 400, withUnit("MB")));
  table.end();
}
