// Maps over two parameters that need no trajectory.
import { loadModel } from "../../dist/index.js";
import { agreement } from "../harness/accuracy.js";
import { episweep, flagsOf } from "../harness/command.js";
import { answersOf, mapOf, modelOf, sweeping } from "../harness/ours.js";
import { budget, QUICK, SAMPLE_SECONDS } from "../harness/settings.js";
import { atLeast, atMost, figure, rate, Table, times, withUnit } from "../harness/table.js";
import { inTurn, sideFor } from "../harness/timing.js";
import { NUMPY, SCIPY_FSOLVE } from "../peers/peers.js";
import { axisValues, MALARIA, SEASONAL, SITA } from "../workloads.js";

const CHECKED_SIDE = 20;
const PEER_REGIMES = ["disease-free", "endemic"];

export async function r0() {
  const table = new Table("model", "by", "million points/s", "answers differ by", "episweep is", "target", "verdict");
  for (const workload of [SITA, SEASONAL, MALARIA]) {
    const model = await modelOf(workload);
    const work = sweeping(model, (rows) => mapOf(workload, rows));
    const peer = () => NUMPY.r0(workload.id, budget(SAMPLE_SECONDS), ...axisValues(workload, CHECKED_SIDE));
    const [ours, theirs] = await inTurn([await sideFor(work, SAMPLE_SECONDS), ...(table.admits(NUMPY) ? [peer] : [])]);
    const target = atLeast(1e-6 / ours.seconds, 10, withUnit("million/s"));
    table.row(workload.title, "**episweep**", rate(ours, 1e-6), "", "", ...target);
    if (!theirs) continue;
    const difference = agreement(NUMPY, theirs.answers, await answersOf(model, mapOf(workload, CHECKED_SIDE ** 2)));
    const ratio = theirs.seconds / ours.seconds;
    table.row("", NUMPY.name, rate(theirs, 1e-6), difference, times(ratio), ...atLeast(ratio, 10));
  }
  table.end();
}

export async function regime() {
  const table = new Table("work", "points/s", "result", "target", "verdict");
  const model = await loadModel("sita");
  const options = (rows) => mapOf(SITA, rows, "regime");
  const peer = () => SCIPY_FSOLVE.regimes(budget(SAMPLE_SECONDS), ...axisValues(SITA, CHECKED_SIDE));
  const side = await sideFor(sweeping(model, options), SAMPLE_SECONDS);
  const [ours, theirs] = await inTurn([side, ...(table.admits(SCIPY_FSOLVE) ? [peer] : [])]);
  table.row("**episweep**, one worker", rate(ours));
  if (theirs) {
    const regimes = await answersOf(model, options(CHECKED_SIDE ** 2));
    const differing = theirs.answers.filter((code, cell) => PEER_REGIMES[code] !== regimes[cell]).length;
    if (differing) throw new Error(`${SCIPY_FSOLVE.name} and episweep disagree in ${differing} cells.`);
    const ratio = theirs.seconds / ours.seconds;
    table.row(SCIPY_FSOLVE.name, rate(theirs), `episweep is ${times(ratio)}`, ...atLeast(ratio, 10));
  }
  const { seconds, result } = await episweep([
    "sweep",
    "sita",
    ...flagsOf({ ...options(QUICK ? 1e4 : 1e6), workers: 2 }),
  ]);
  const work = `the command, ${figure(result.points)} points, two workers`;
  table.row(work, figure(result.points / seconds), `${figure(seconds)} s`, ...atMost(seconds, 15, withUnit("s")));
  table.end();
}
