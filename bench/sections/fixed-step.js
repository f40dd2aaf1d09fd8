// Trajectories at a fixed step: beside the peers, in single precision, and on two workers.
import { agreement, largestError } from "../harness/accuracy.js";
import { answersOf, modelOf, rk4Sweep, sweeping } from "../harness/ours.js";
import { budget, SAMPLE_SECONDS } from "../harness/settings.js";
import { atLeast, rate, Table, times } from "../harness/table.js";
import { inTurn, pairedRatio, rowsFor, sampling, sideFor } from "../harness/timing.js";
import { JAVASCRIPT, NARROW_C, NUMBA, NUMPY, ODEINT_RK4, SCALAR_C, VECTOR_C } from "../peers/peers.js";
import { axisValues, NON_STIFF, stepCount } from "../workloads.js";

/** Fills the vectorised peer's lanes: four vectors of eight. */
const CHECKED_ROWS = 32;
const PEERS = [[SCALAR_C, 3], [ODEINT_RK4, 3.5], [NUMBA], [NUMPY], [JAVASCRIPT], [NARROW_C], [VECTOR_C]];

const stepRate = (workload, timing) => rate(timing, stepCount(workload) / 1e6);
const rk4Work = (model, workload, options) => sweeping(model, (rows) => ({ ...rk4Sweep(workload, rows), ...options }));

export async function rk4() {
  const table = new Table(
    "model",
    "solver",
    "million steps/s",
    "answers differ by",
    "episweep is",
    "target",
    "verdict",
  );
  for (const workload of NON_STIFF) {
    const model = await modelOf(workload);
    const answers = await answersOf(model, rk4Sweep(workload, CHECKED_ROWS));
    const [values] = axisValues(workload, CHECKED_ROWS);
    const peers = PEERS.filter(([peer]) => table.admits(peer));
    const [ours, ...others] = await inTurn([
      await sideFor(rk4Work(model, workload), SAMPLE_SECONDS),
      ...peers.map(
        ([peer]) =>
          () =>
            peer.rk4(workload.id, budget(SAMPLE_SECONDS), values, workload.dt, stepCount(workload)),
      ),
    ]);
    table.row(workload.title, "**episweep**", stepRate(workload, ours));
    for (const [k, [peer, target]] of peers.entries()) {
      const theirs = others[k];
      const ratio = theirs.seconds / ours.seconds;
      const difference = agreement(peer, theirs.answers, answers);
      table.row("", peer.name, stepRate(workload, theirs), difference, times(ratio), ...atLeast(ratio, target));
    }
  }
  table.end();
}

export async function f32() {
  const table = new Table("model", "f64, million steps/s", "f32", "answers differ by", "f32 is", "target", "verdict");
  for (const workload of NON_STIFF) {
    const model = await modelOf(workload);
    const [answers, sides] = [[], []];
    for (const precision of ["f64", "f32"]) {
      answers.push(await answersOf(model, { ...rk4Sweep(workload, CHECKED_ROWS), precision }));
      sides.push(await sideFor(rk4Work(model, workload, { precision }), SAMPLE_SECONDS));
    }
    const [double, single] = await inTurn(sides, 11);
    const rates = [double, single].map((timing) => stepRate(workload, timing));
    const difference = largestError(answers[1], answers[0]).toExponential(0);
    const ratio = pairedRatio(double, single);
    table.row(workload.title, ...rates, difference, times(ratio), ...atLeast(ratio, 1.8));
  }
  table.end();
}

export async function workers() {
  const table = new Table("model", "one worker, million steps/s", "two workers", "two are", "target", "verdict");
  for (const workload of NON_STIFF) {
    const model = await modelOf(workload);
    // Each sweep starts its workers anew, so it must be long beside that.
    const rows = 10 * (await rowsFor(rk4Work(model, workload), 1));
    const sides = [1, 2].map((workers) => sampling(rk4Work(model, workload, { workers }), rows));
    const [one, two] = await inTurn(sides);
    const ratio = pairedRatio(one, two);
    table.row(workload.title, stepRate(workload, one), stepRate(workload, two), times(ratio), ...atLeast(ratio, 1.8));
  }
  table.end();
}
