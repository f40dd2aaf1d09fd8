// The default solver beside adaptive peers, each at whatever tolerance gives it the same real error.
import { bracket, interpolate, typicalError } from "../harness/accuracy.js";
import { answersOf, modelOf, sweeping, trajectories } from "../harness/ours.js";
import { budget, QUICK } from "../harness/settings.js";
import { atLeast, rate, Table, times } from "../harness/table.js";
import { timeFor } from "../harness/timing.js";
import { reference } from "../peers/javascript.js";
import { DESOLVE, DOPRI5, SCIPY_ODEINT, SCIPY_SOLVE_IVP } from "../peers/peers.js";
import { axisValues, NON_STIFF, STIFF } from "../workloads.js";

const ERRORS = [1e-4, 1e-7];
const CHECKED_ROWS = QUICK ? 2 : 12;
const OUR_RTOLS = [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10];
const PEER_RTOLS = [1e-2, ...OUR_RTOLS];

/** Our timing at each of ERRORS. Timing a sweep is slow, so only the rungs next to those errors are timed. */
async function ourTimings(workload, truth) {
  const model = await modelOf(workload);
  const options = (rows, rtol) => ({ ...trajectories(workload, rows), rtol });
  const rungs = [];
  for (const rtol of OUR_RTOLS) {
    rungs.push({ rtol, error: typicalError(await answersOf(model, options(CHECKED_ROWS, rtol)), truth) });
  }
  const brackets = ERRORS.map((error) => bracket(rungs, error, ({ rtol }) => 1 / rtol));
  for (const rung of new Set(brackets.flat())) {
    const work = sweeping(model, (rows) => options(rows, rung.rtol));
    Object.assign(rung, await timeFor(work, 0.5));
  }
  return ERRORS.map((error, i) => interpolate(brackets[i], error));
}

/** A peer's timing at each of ERRORS, on whichever ladder of absolute tolerances is the fastest there. */
function peerTimings(peer, { id, times: stops, floors }, values, truth) {
  const rungs = floors.flatMap((floor) => PEER_RTOLS.map((rtol) => ({ floor, rtol, atol: floor * rtol })));
  const tolerances = [rungs.map(({ rtol }) => rtol), rungs.map(({ atol }) => atol)];
  peer.ladder(id, budget(0.02), values, stops, ...tolerances).forEach(({ answers, ...timing }, i) => {
    Object.assign(rungs[i], timing, { error: typicalError(answers, truth) });
  });
  const ladders = floors.map((floor) => rungs.filter((rung) => rung.floor === floor));
  const cost = ({ seconds }) => seconds;
  return ERRORS.map((error) => {
    const timings = ladders.flatMap((ladder) => interpolate(bracket(ladder, error, cost), error) ?? []);
    return timings.sort((a, b) => cost(a) - cost(b))[0];
  });
}

/** The cells that say how fast a solver is at one error, and by which tolerances it gets below it. */
function describe(timing, solver, error) {
  if (!timing) throw new Error(`${solver} never came within ${error} of the reference.`);
  const tolerances = [timing.rtol, timing.atol].flatMap((tolerance) => tolerance?.toExponential(0) ?? []);
  return [solver, tolerances.join(", "), rate(timing)];
}

async function compare(workloads, peers) {
  const table = new Table(
    "model",
    "error",
    "solver",
    "rtol, atol",
    "trajectories/s",
    "episweep is",
    "target",
    "verdict",
  );
  for (const workload of workloads) {
    const [values] = axisValues(workload, CHECKED_ROWS);
    const truth = reference(workload, values);
    const ours = await ourTimings(workload, truth);
    const others = peers
      .filter(([peer]) => table.admits(peer))
      .map(([peer, target]) => ({ name: peer.name, target, theirs: peerTimings(peer, workload, values, truth) }));
    ERRORS.forEach((error, i) => {
      table.row(workload.title, error.toExponential(), ...describe(ours[i], "**episweep**", error));
      for (const { name, target, theirs } of others) {
        const cells = describe(theirs[i], name, error);
        const ratio = theirs[i].seconds / ours[i].seconds;
        table.row("", "", ...cells, times(ratio), ...atLeast(ratio, target));
      }
    });
  }
  table.end();
}

export const adaptive = () => compare(NON_STIFF, [[DOPRI5, 3], [SCIPY_ODEINT, 200], [SCIPY_SOLVE_IVP, 200], [DESOLVE]]);
export const stiff = () => compare([STIFF], [[DESOLVE, 3], [SCIPY_ODEINT]]);
