import { setImmediate as breathe } from "node:timers/promises";
import type { Points } from "../../engine/types.js";
import type { Rate } from "./types.js";

const SAMPLES = 5;

/** The points, `times` over. */
export function repeated({ count, columns }: Points, times: number): Points {
  const tile = (column: Float64Array): Float64Array => {
    const tiled = new Float64Array(count * times);
    for (let k = 0; k < times; k++) tiled.set(column, k * count);
    return tiled;
  };
  return { count: count * times, columns: columns.map(tile) };
}

/** Readies a piece of work of some size, and gives the function to time. That says how many units it did. */
export type Work = (size: number) => () => number | Promise<number>;

/** Times work for about `seconds`. Finding the size of one sample also lets the engine optimise the code. */
export async function rateOf(work: Work, seconds: number, signal?: AbortSignal, mostSize = 2 ** 14): Promise<Rate> {
  const time = async (run: ReturnType<Work>): Promise<{ units: number; taken: number }> => {
    await breathe();
    signal?.throwIfAborted();
    const began = performance.now();
    const units = await run();
    return { units, taken: (performance.now() - began) / 1000 };
  };
  let run = work(1);
  await time(run);
  for (let size = 2; size <= mostSize && (await time(run)).taken < seconds / SAMPLES / 1.5; size *= 2) run = work(size);
  const rates: number[] = [];
  while (rates.length < SAMPLES) {
    const { units, taken } = await time(run);
    rates.push(units / taken);
  }
  rates.sort((a, b) => a - b);
  const perSecond = rates[SAMPLES >> 1];
  return { perSecond, spread: (rates[SAMPLES - 1] - rates[0]) / 2 / perSecond };
}
