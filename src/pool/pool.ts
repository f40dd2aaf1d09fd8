import { setImmediate as breathe } from "node:timers/promises";
import { workerCount } from "./cores.js";
import { portable, startTask, type Task } from "./task.js";
import { Workers } from "./workers.js";

export interface PoolOptions {
  /** Threads that compute. Default: the cores that this process may use. */
  workers?: number;
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface Workload {
  /** The task is called with each index below this. */
  count: number;
  /** Estimated nanoseconds of one call. It only decides where the calls run. */
  cost: number;
}

/** Work that ends sooner than this is done before threads would pay for their start. */
const WORTH_THREADS_MILLISECONDS = 150;
/** The main thread takes on nothing longer, so that it stays able to react. */
const SHORT_MILLISECONDS = 60;

function unlessAborted<T>(promise: Promise<T>, signal?: AbortSignal): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort, { once: true });
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** A failure is reported when its turn comes, not as an unhandled rejection before that. */
function awaitedLater<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

/**
 * Gives `task`'s result for 0, 1, 2, … in that order. Only a few are computed ahead, so a slow reader holds the
 * workers back. A tiny job stays on the main thread, as do the first calls of a larger one while its threads start.
 */
export async function* runInOrder<Setup, Result>(
  task: Task<Setup, number, Result>,
  { count, cost }: Workload,
  { workers: asked, signal }: PoolOptions = {},
): AsyncGenerator<Result, void> {
  const threads = Math.min(workerCount(asked), count);
  let each = cost / 1e6;
  const workers = new Workers<Result>(portable(task), threads, each < SHORT_MILLISECONDS * 2 ? 2 : 1);
  let next = 0;
  try {
    let workHere: ((index: number) => Result | Promise<Result>) | undefined;
    let [started, ready] = [false, false];
    for (let spent = 0; next < count && !ready; next++) {
      signal?.throwIfAborted();
      if (each * (count - next) > WORTH_THREADS_MILLISECONDS) {
        if (each > SHORT_MILLISECONDS) break;
        if (!started) awaitedLater(workers.run().finally(() => (ready = true)));
        started = true;
      }
      workHere ??= await startTask(task);
      const began = performance.now();
      const result = await workHere(next);
      // The first call runs cold code, so it counts for little.
      spent += (performance.now() - began) / (next === 0 ? 4 : 1);
      each = spent / (next + 1);
      yield result;
      await breathe();
    }
    const ahead: Promise<Result>[] = [];
    while (next < count || ahead.length > 0) {
      signal?.throwIfAborted();
      while (next < count && ahead.length < 4 * threads) ahead.push(awaitedLater(workers.run(next++)));
      yield await unlessAborted(ahead.shift() as Promise<Result>, signal);
    }
  } finally {
    await workers.stop();
  }
}
