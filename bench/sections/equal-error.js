// The default solver beside adaptive peers, each at whatever tolerance gives it the same real error.
import { bracket, interpolate, typicalError } from "../harness/accuracy.js";
import { answersOf, modelOf, sweeping, trajectories } from "../harness/ours.js";
import { budget, QUICK, SAMPLE_SECONDS } from "../harness/settings.js";
import { atLeast, rate, Table, times } from "../harness/table.js";
import { inTurn, sideFor } from "../harness/timing.js";
import { reference } from "../peers/javascript.js";
import { DESOLVE, DOPRI5, SCIPY_ODEINT, SCIPY_SOLVE_IVP } from "../peers/peers.js";
import { axisValues, NON_STIFF, STIFF } from "../workloads.js";

const ERRORS = [1e-4, 1e-7];
const CHECKED_ROWS = QUICK ? 2 : 12;
const OUR_RTOLS = [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10];
const PEER_RTOLS = [1e-2, ...OUR_RTOLS];
/** Only to choose among a peer's ladders. */
const TRIAL_SECONDS = 0.03;
const RUNG_SECONDS = SAMPLE_SECONDS / 2;

/**
 * A contestant has, for each of ERRORS, the `brackets` of rungs on either side of it. `sample` times one of its
 * rungs once.
 */
async function ourSide(workload, truth) {
  const model = await modelOf(workload);
  const options = (rows, rtol) => ({ ...trajectories(workload, rows), rtol });
  const rungs = [];
  for (const rtol of OUR_RTOLS) {
    rungs.push({ rtol, error: typicalError(await answersOf(model, options(CHECKED_ROWS, rtol)), truth) });
  }
  const sample = async (rung) => {
    const work = sweeping(model, (rows) => options(rows, rung.rtol));
    rung.side ??= await sideFor(work, RUNG_SECONDS);
    return rung.side();
  };
  return {
    name: "**episweep**",
    brackets: ERRORS.map((error) => bracket(rungs, error, ({ rtol }) => 1 / rtol)),
    sample,
  };
}

/** At each of ERRORS, a peer gets whichever ladder of absolute tolerances is the fastest there. */
function peerSide(peer, { id, times: stops, floors }, values, truth) {
  const climb = (rungs, seconds) =>
    peer.ladder(id, budget(seconds), values, stops, ...["rtol", "atol"].map((key) => rungs.map((rung) => rung[key])));
  const rungs = floors.flatMap((floor) => PEER_RTOLS.map((rtol) => ({ floor, rtol, atol: floor * rtol })));
  climb(rungs, TRIAL_SECONDS).forEach(({ answers, seconds }, i) => {
    Object.assign(rungs[i], { seconds, error: typicalError(answers, truth) });
  });
  const ladders = floors.map((floor) => rungs.filter((rung) => rung.floor === floor));
  const brackets = ERRORS.map((error) => {
    const cost = (pair) => interpolate(pair, error)?.seconds ?? Number.MAX_VALUE;
    return ladders
      .map((ladder) => bracket(ladder, error, ({ seconds }) => seconds))
      .sort((a, b) => cost(a) - cost(b))[0];
  });
  return { name: peer.name, brackets, sample: (rung) => climb([rung], RUNG_SECONDS)[0] };
}

/** Times the rungs in every contestant's brackets, by turns. */
async function timeBrackets(contestants) {
  const entries = contestants.flatMap(({ brackets, sample }) =>
    [...new Set(brackets.flat())].map((rung) => ({ rung, side: () => sample(rung) })),
  );
  const timings = await inTurn(
    entries.map(({ side }) => side),
    4,
  );
  for (const [k, { rung }] of entries.entries()) Object.assign(rung, timings[k]);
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
    const ours = await ourSide(workload, truth);
    const others = peers
      .filter(([peer]) => table.admits(peer))
      .map(([peer, target]) => ({ ...peerSide(peer, workload, values, truth), target }));
    await timeBrackets([ours, ...others]);
    ERRORS.forEach((error, i) => {
      const own = interpolate(ours.brackets[i], error);
      table.row(workload.title, error.toExponential(), ...describe(own, ours.name, error));
      for (const { name, target, brackets } of others) {
        const theirs = interpolate(brackets[i], error);
        const cells = describe(theirs, name, error);
        const ratio = theirs.seconds / own.seconds;
        table.row("", "", ...cells, times(ratio), ...atLeast(ratio, target));
      }
    });
  }
  table.end();
}

export const adaptive = () => compare(NON_STIFF, [[DOPRI5, 3], [SCIPY_ODEINT, 200], [SCIPY_SOLVE_IVP, 200], [DESOLVE]]);
export const stiff = () => compare([STIFF], [[DESOLVE, 3], [SCIPY_ODEINT]]);
