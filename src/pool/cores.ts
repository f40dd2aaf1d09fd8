import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";

/** A container's share of the processors, which Node 20 does not see. */
function quota(): number {
  try {
    const [allowed, period] = readFileSync("/sys/fs/cgroup/cpu.max", "utf8").split(" ").map(Number);
    return Math.ceil(allowed / period);
  } catch {
    return Number.NaN;
  }
}

/** The number of threads to use: as asked, else the cores that this process may use. */
export function workerCount(asked?: number): number {
  if (asked === undefined) {
    const { SLURM_CPUS_PER_TASK, SLURM_CPUS_ON_NODE } = process.env;
    const bounds = [availableParallelism(), quota(), Number(SLURM_CPUS_PER_TASK ?? SLURM_CPUS_ON_NODE)];
    return Math.min(...bounds.filter((bound) => bound >= 1));
  }
  if (!Number.isInteger(asked) || asked < 1 || asked > LIMITS.workers) {
    throw new InputError(
      `--workers must be a whole number from 1 to ${LIMITS.workers}, not ${asked}.`,
      "Leave it out to use every core.",
    );
  }
  return asked;
}
