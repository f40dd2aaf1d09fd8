import type { Piscina } from "piscina";
import { InputError, RunError } from "../common/errors.js";
import { packagePath } from "../common/package.js";
import type { PortableTask } from "./task.js";
import type { Reply } from "./worker.js";

/** Threads end when nobody has asked for anything for this long, as after an abandoned iteration. */
const IDLE_MILLISECONDS = 5000;

/** The worker threads of one task. They start on demand, and never keep an idle process alive. */
export class Workers<Result> {
  private pool: Promise<Piscina> | undefined;
  private readonly waiting = new Set<(error: unknown) => void>();
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly task: PortableTask,
    private readonly threads: number,
    /** Pieces of work handed to a thread at once. With 2 it never waits for the main thread between them. */
    private readonly depth: number,
  ) {}

  private async open(): Promise<Piscina> {
    const { Piscina } = await import("piscina");
    const pool = new Piscina({
      filename: packagePath("dist/pool/worker.js"),
      workerData: this.task,
      minThreads: this.threads,
      maxThreads: this.threads,
      concurrentTasksPerWorker: this.depth,
      stricterFIFO: true,
      recordTiming: false,
      // The parent's flags, such as --input-type or --inspect, can stop a worker from starting.
      execArgv: [],
      // Rows leave only short-lived garbage, so a small nursery costs no time and keeps each thread light.
      resourceLimits: { maxYoungGenerationSizeMb: 12 },
    });
    pool.on("error", (error) => {
      for (const reject of this.waiting) reject(error);
    });
    return pool;
  }

  private async send(input: number | undefined): Promise<Reply<Result>> {
    clearTimeout(this.idleTimer);
    this.pool ??= this.open();
    const opening = this.pool;
    let fail: (error: unknown) => void = () => {};
    try {
      return await new Promise((resolve, reject) => {
        fail = reject;
        this.waiting.add(reject);
        opening.then((pool) => pool.run(input)).then(resolve, reject);
      });
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      throw new RunError(`A worker thread died: ${reason}\n  If memory is short, try fewer --workers.`, {
        cause: error,
      });
    } finally {
      this.waiting.delete(fail);
      if (this.waiting.size === 0 && this.pool === opening)
        this.idleTimer = setTimeout(() => this.stop(), IDLE_MILLISECONDS).unref();
    }
  }

  /** The result of one piece of work. With no index, it resolves once a thread is ready. */
  async run(index?: number): Promise<Result> {
    const { result, inputError, runError } = await this.send(index);
    if (inputError) throw new InputError(inputError.problem, inputError.mend, inputError.place);
    if (runError) throw new RunError(runError);
    return result as Result;
  }

  /** Ends the threads at once, also in the middle of their work. */
  async stop(): Promise<void> {
    const pool = this.pool;
    this.pool = undefined;
    clearTimeout(this.idleTimer);
    await (await pool)?.destroy();
  }
}
