import { Workers } from "../../pool/workers.js";
import type { Course, Rung } from "./ladder.js";
import type { BenchSetup } from "./task.js";
import { rateOf, repeated } from "./timing.js";
import type { BenchRun } from "./types.js";

/** As a sweep's blocks are: long beside the cost of a message. */
const BLOCK_SECONDS = 0.01;

/** 1, 2, 4, … and the most. */
export function workerCounts(most: number): number[] {
  const powers = Array.from({ length: Math.ceil(Math.log2(most)) }, (_, k) => 2 ** k);
  return [...powers, most];
}

/** Times each rung on a pool of this many threads, once they have started. */
export async function timeOnPool(
  { points, seconds, signal }: Course,
  rungs: readonly Rung[],
  threads: number,
): Promise<BenchRun[]> {
  const setup: BenchSetup = rungs.map(({ plan, run }) => ({
    computation: plan,
    points: repeated(points, Math.ceil((BLOCK_SECONDS * run.trajectoriesPerSecond) / points.count)),
  }));
  const pool = new Workers<number>({ module: "studies/bench/task.js", setup }, threads, 2);
  try {
    const runs: BenchRun[] = [];
    for (const [setting, { run }] of rungs.entries()) {
      const solving = (rounds: number) => async () => {
        const counts = await Promise.all(Array.from({ length: 2 * rounds * threads }, () => pool.run(setting)));
        return counts.reduce((a, b) => a + b);
      };
      const { perSecond, spread } = await rateOf(solving, 2 * seconds, signal);
      const stepsPerSecond = (run.stepsPerSecond * perSecond) / run.trajectoriesPerSecond;
      runs.push({ ...run, workers: threads, trajectoriesPerSecond: perSecond, stepsPerSecond, spread });
    }
    return runs;
  } finally {
    await pool.stop();
  }
}
