import { countText } from "../../common/count-text.js";
import type { Progress } from "../../studies/run/study.js";
import { durationText, percentText } from "./terminal.js";

interface Stream {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

const QUIET_SECONDS = 0.7;
const REDRAW_SECONDS = 0.1;
/** A log file gets a plain line now and then. */
const LOG_SECONDS = 30;
const BAR_WIDTH = 24;

/** Shows how far a long run has come, with its rate and the time left. A short run leaves nothing. */
export class ProgressBar {
  private first: { done: number; time: number } | undefined;
  private due = 0;
  private isShown = false;
  private readonly redraws: boolean;

  constructor(
    private readonly stream: Stream,
    private readonly seconds = () => performance.now() / 1000,
  ) {
    this.redraws = stream.isTTY === true && process.env.TERM !== "dumb";
  }

  /** Compiling holds up every timer, so this cannot wait to see whether the run is a long one. */
  begin(): void {
    if (this.redraws) this.show("Working… The first run of a model compiles it.");
  }

  private show(line: string): void {
    this.stream.write(`\r${line.slice(0, (this.stream.columns || 80) - 1)}\x1b[K`);
    this.isShown = true;
  }

  update({ done, total }: Progress): void {
    const time = this.seconds();
    if (!this.first) {
      this.first = { done, time };
      this.due = time + (this.redraws ? QUIET_SECONDS : LOG_SECONDS);
    }
    if (time < this.due || done <= this.first.done) return;
    this.due = time + (this.redraws ? REDRAW_SECONDS : LOG_SECONDS);
    const rate = (done - this.first.done) / (time - this.first.time);
    const speed = rate < 100 ? Number(rate.toPrecision(2)) : countText(Number(rate.toPrecision(3)));
    const left = durationText(Math.ceil((total - done) / rate));
    const text = `${percentText(done, total)}  ${speed} points/s  ${left} left`;
    if (!this.redraws) {
      this.stream.write(`${text}\n`);
      return;
    }
    const bar = "█".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "░");
    this.show(`${bar} ${text}`);
  }

  clear(): void {
    if (this.isShown) this.stream.write("\r\x1b[K");
    this.isShown = false;
  }
}
