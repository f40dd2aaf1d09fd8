import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError, RunError } from "../../src/common/errors.js";
import { blockAt, blockCount, planBlocks } from "../../src/pool/blocks.js";
import { workerCount } from "../../src/pool/cores.js";
import { type PoolOptions, runInOrder } from "../../src/pool/pool.js";
import { prepare } from "./probe-task.js";

type Probed = { values: Float64Array; isMainThread: boolean };

/** An estimate that keeps every call off the main thread. */
const LONG = 1e8;

function probe(setup: object, count: number, cost: number, options: PoolOptions = { workers: 2 }) {
  return runInOrder<object, Probed>({ module: "../test/pool/probe-task.js", prepare, setup }, { count, cost }, options);
}

async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

const counter = () => new Int32Array(new SharedArrayBuffer(4));

describe("runInOrder", () => {
  it.each([1, 3])("gives results in order from %d workers", async (workers) => {
    const results = await all(probe({ milliseconds: 2 }, 40, LONG, { workers }));
    expect(results.map(({ values }) => [...values])).toEqual(results.map((_, i) => [i, i * i]));
    expect(results.filter(({ isMainThread }) => !isMainThread)).toHaveLength(40);
  });

  it("starts a job on the main thread, and hands over when the workers are ready", async () => {
    const places = [];
    for await (const { isMainThread, values } of probe({ milliseconds: 1 }, 1e6, 1e6)) {
      expect(values[0]).toBe(places.length);
      places.push(isMainThread);
      if (!isMainThread) break;
    }
    expect([places[0], places.at(-1)]).toEqual([true, false]);
  });

  it("computes only a few results ahead of its reader, and none after it has left", async () => {
    const calls = counter();
    for await (const _ of probe({ calls }, 1000, LONG)) {
      await sleep(150);
      break;
    }
    expect(calls[0]).toBeGreaterThan(0);
    expect(calls[0]).toBeLessThanOrEqual(8);
  });

  it("stops a worker in the middle of its work when aborted", async () => {
    const controller = new AbortController();
    const calls = counter();
    const first = probe({ calls, hangAt: 0 }, 10, LONG, { workers: 1, signal: controller.signal }).next();
    while (Atomics.load(calls, 0) === 0) await sleep(5);
    controller.abort(new Error("Enough."));
    await expect(first).rejects.toThrow("Enough.");
  });

  it("reports a dead worker, and passes an InputError on as one", async () => {
    await expect(all(probe({ dieAt: 5 }, 10, LONG))).rejects.toThrow(RunError);
    const error = await all(probe({ refuseAt: 5 }, 10, LONG)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.mend).toBe("Take another.");
  });
});

describe("planBlocks", () => {
  it("covers every row once, in blocks of bounded size", () => {
    const sizes = [
      fc.integer({ min: 1, max: 1e12 }),
      fc.integer({ min: 1, max: 1e9 }),
      fc.integer({ min: 1, max: 1e7 }),
    ];
    const property = fc.property(sizes[0], sizes[1], sizes[2], (count, cost, width) => {
      const layout = planBlocks(count, cost, width);
      const last = blockAt(layout, blockCount(layout) - 1);
      expect(Number.isInteger(layout.blockSize)).toBe(true);
      expect(layout.blockSize).toBeLessThanOrEqual(Math.min(65_536, 2 ** 21 / width + 1));
      expect([last.start + last.count, last.count > 0]).toEqual([count, true]);
    });
    fc.assert(property, { seed: 1 });
  });
});

it.each([0, -1, 1.5, Number.NaN, 1e6])("refuses %d workers", (workers) => {
  expect(() => workerCount(workers)).toThrow(InputError);
});
