import Benchmark from "benchmark";
import { QUICK } from "./settings.js";

/**
 * @typedef {object} Timing
 * @property {number} seconds The fastest sample. Other load on the machine only ever slows one down.
 * @property {number} spread By what share the slowest sample's rate falls short of that.
 * @property {number} [median]
 * @property {number[]} [samples] In the order taken.
 */

const FEWEST_ROWS = 64;

/** @returns {Timing} */
function summarise(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const [fastest, slowest] = [sorted[0], sorted.at(-1)];
  return { seconds: fastest, spread: 1 - fastest / slowest, median: sorted[Math.floor(sorted.length / 2)], samples };
}

/**
 * How many times as long `a` takes as `b`: the median over the rounds of `inTurn`. It suits two of our own sweeps, which
 * other load slows alike, and one lucky sample does not move it.
 */
export function pairedRatio(a, b) {
  return summarise(a.samples.map((seconds, round) => seconds / b.samples[round])).median;
}

/** Seconds per call of `work`, which is asynchronous and long enough to time in one call. */
export function timeCalls(work, samples = 3) {
  return new Promise((resolve, reject) => {
    new Benchmark({
      defer: true,
      fn: (deferred) => work().then(() => deferred.resolve(), reject),
      minSamples: QUICK ? 1 : samples,
      // Without these, it would fill five seconds with further calls.
      minTime: 1e-6,
      maxTime: Number.NEGATIVE_INFINITY,
      onError: ({ target }) => reject(target.error),
      onComplete: ({ target }) => resolve(summarise(target.stats.sample)),
    }).run();
  });
}

async function stopwatch(work, rows) {
  const start = performance.now();
  await work(rows);
  return (performance.now() - start) / 1000;
}

/** The number of rows that keep `work(rows)` busy for about `seconds`, beyond its fixed costs. Warms it up too. */
export async function rowsFor(work, seconds) {
  await work(FEWEST_ROWS);
  if (QUICK) return FEWEST_ROWS;
  const fixed = await stopwatch(work, FEWEST_ROWS);
  // A shorter trial would be mostly noise and warming up.
  const enough = Math.max(seconds / 6, Math.min(seconds / 2, 0.15), fixed / 2);
  for (let rows = 4 * FEWEST_ROWS; ; ) {
    const extra = (await stopwatch(work, rows)) - fixed;
    if (extra >= enough) return Math.ceil(((rows - FEWEST_ROWS) * seconds) / extra) + FEWEST_ROWS;
    rows = Math.ceil(rows * Math.min(8, (1.5 * enough) / Math.max(extra, 1e-6)));
  }
}

/** Seconds per row of `work(rows)`, which resolves to the number of rows that it really did. */
export async function timeRows(work, rows, samples) {
  let done = 0;
  const { seconds, spread } = await timeCalls(async () => {
    done = await work(rows);
  }, samples);
  return { seconds: seconds / done, spread };
}

/** Seconds per row of `work`, in calls of about `seconds` each. */
export async function timeFor(work, seconds) {
  return timeRows(work, await rowsFor(work, seconds));
}

/** One sample of `work` at these rows, as a side for `inTurn`. */
export const sampling = (work, rows) => () => timeRows(work, rows, 1);

/**
 * Times the sides of a comparison by turns, so that a machine whose speed drifts treats them alike. A side gives a
 * timing, with whatever else it has to tell.
 */
export async function inTurn(sides, rounds = 5) {
  const samples = sides.map(() => []);
  for (let round = 0; round < (QUICK ? 1 : rounds); round++) {
    for (const [k, side] of sides.entries()) samples[k].push(await side());
  }
  return samples.map((taken) => ({ ...taken[0], ...summarise(taken.map(({ seconds }) => seconds)) }));
}

/** A side whose calls take about `seconds` each. */
export const sideFor = async (work, seconds) => sampling(work, await rowsFor(work, seconds));
