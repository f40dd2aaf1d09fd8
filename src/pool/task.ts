import { pathToFileURL } from "node:url";
import { packagePath } from "../common/package.js";

/** Readies one thread, and gives the function that does one piece of work there. */
export type Prepare<Setup, Input, Result> = (
  setup: Setup,
) => ((input: Input) => Result | Promise<Result>) | Promise<(input: Input) => Result | Promise<Result>>;

/**
 * Work that any thread can do. A result must follow from `setup` and the input alone, and its typed arrays must be
 * fresh: they are moved to the main thread, not copied.
 */
export interface Task<Setup, Input, Result> {
  /** The module that exports `prepare` under that name, as a path within dist/: `studies/sweep/task.js`. */
  module: string;
  prepare: Prepare<Setup, Input, Result>;
  /** Structured-cloneable. Each worker gets it once. */
  setup: Setup;
}

/** A task as it travels to a worker. */
export type PortableTask = Pick<Task<unknown, never, unknown>, "module" | "setup">;

export function portable({ module, setup }: PortableTask): PortableTask {
  return { module, setup };
}

/** Readies a task on this thread. Workers always load built code, also where the caller runs from src/. */
export async function startTask<Input, Result>(
  task: PortableTask & { prepare?: Prepare<never, Input, Result> },
): Promise<(input: Input) => Result | Promise<Result>> {
  const prepare = task.prepare ?? (await import(pathToFileURL(packagePath(`dist/${task.module}`)).href)).prepare;
  return prepare(task.setup);
}
