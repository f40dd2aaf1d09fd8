import { isMainThread } from "node:worker_threads";
import { InputError } from "../../dist/common/errors.js";

/** A task for the pool's tests: it counts its calls in shared memory, takes uneven time, and fails where told. */
export function prepare({ calls, milliseconds = 0, dieAt, refuseAt, hangAt }) {
  return (index) => {
    if (calls) Atomics.add(calls, 0, 1);
    if (index === dieAt) process.exit(3);
    if (index === refuseAt) throw new InputError("Not this one.", "Take another.");
    const until = index === hangAt ? Number.POSITIVE_INFINITY : performance.now() + milliseconds * (index % 3);
    while (performance.now() < until);
    return { values: Float64Array.of(index, index ** 2), isMainThread };
  };
}
