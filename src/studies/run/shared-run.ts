/** Batches that may wait for a reader before the run is held back. */
const MOST_WAITING = 4;
/** A reader that takes nothing for this long may itself be waiting for the result, so the run goes on without it. */
const PATIENCE_MILLISECONDS = 2000;

/** One run, which can be iterated for its batches, awaited for its result, or both in any order. */
export class SharedRun<Batch, Result> {
  private source: AsyncGenerator<Batch, Result> | undefined;
  private ended: { value: Result } | { error: unknown } | undefined;
  private pulling: Promise<void> | undefined;
  private finishing: Promise<Result> | undefined;
  private wasIterated = false;
  /** What the reader has not yet taken. Absent where there is no reader. */
  private waiting: Batch[] | undefined;
  private onTaken = () => {};

  /** `start(false)` need give no batches. */
  constructor(private readonly start: (withBatches: boolean) => AsyncGenerator<Batch, Result>) {}

  private pull(): Promise<void> {
    this.source ??= this.start(this.waiting !== undefined);
    this.pulling ??= this.source.next().then(
      (step) => {
        this.pulling = undefined;
        if (step.done) this.ended = { value: step.value };
        else this.waiting?.push(step.value);
      },
      (error) => {
        this.ended = { error };
      },
    );
    return this.pulling;
  }

  async *batches(): AsyncGenerator<Batch, void> {
    if (this.wasIterated || this.source) {
      throw new TypeError("A run gives its batches once, from its start. Iterate before awaiting its summary.");
    }
    this.wasIterated = true;
    const waiting: Batch[] = [];
    this.waiting = waiting;
    try {
      while (waiting.length > 0 || !this.ended) {
        if (waiting.length === 0) await this.pull();
        else yield waiting.shift() as Batch;
        this.onTaken();
      }
      if ("error" in this.ended) throw this.ended.error;
    } finally {
      this.waiting = undefined;
      this.onTaken();
      if (!this.finishing) await this.abandon();
    }
  }

  /** Stops the workers and drops any unfinished file. The result, if it is asked for later, takes a new run. */
  private async abandon(): Promise<void> {
    const source: AsyncGenerator<Batch, unknown> | undefined = this.source;
    if (this.ended) return;
    this.source = undefined;
    await source?.return(undefined);
  }

  private async readerTakes(): Promise<boolean> {
    let timer: NodeJS.Timeout | undefined;
    return new Promise<boolean>((resolve) => {
      this.onTaken = () => resolve(true);
      timer = setTimeout(resolve, PATIENCE_MILLISECONDS, false);
    }).finally(() => clearTimeout(timer));
  }

  private async finish(): Promise<Result> {
    // Lets a loop that begins right after this call have the batches.
    await new Promise(setImmediate);
    let stalledAt = Number.POSITIVE_INFINITY;
    while (!this.ended) {
      const count = this.waiting?.length ?? 0;
      if (count <= MOST_WAITING || count >= stalledAt) await this.pull();
      else if (!(await this.readerTakes())) stalledAt = count;
    }
    if ("error" in this.ended) throw this.ended.error;
    return this.ended.value;
  }

  result(): Promise<Result> {
    this.finishing ??= this.finish();
    return this.finishing;
  }
}
