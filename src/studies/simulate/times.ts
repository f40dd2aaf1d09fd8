import { InputError } from "../../common/errors.js";

const MOST_INTERVALS = 1000;
const FEWEST_INTERVALS = 200;

const tidy = (time: number) => Number(time.toPrecision(15));

/** A power of ten, or half of one, that cuts the run into 200 to 1000 intervals; or the nearest multiple of `dt`. */
function defaultInterval(until: number, dt: number | undefined): number {
  const power = 10 ** Math.ceil(Math.log10(until / MOST_INTERVALS) - 1e-9);
  const round = until / power < FEWEST_INTERVALS ? power / 2 : power;
  return tidy(dt !== undefined && dt > 0 ? dt * Math.max(1, Math.round(round / dt)) : round);
}

/** Times from 0 in steps of `every`, and then `until` itself. There may be at most `most`. */
export function outputTimes(until: number, every: number | undefined, dt: number | undefined, most: number): number[] {
  if (!(Number.isFinite(until) && until > 0)) {
    throw new InputError(`--until must be a number above 0, not ${until}.`, "Give the end time, as in --until 100");
  }
  if (every !== undefined && !(Number.isFinite(every) && every > 0)) {
    throw new InputError(
      `--every must be a number above 0, not ${every}.`,
      "Give the time between rows, as in --every 1",
    );
  }
  const interval = every ?? defaultInterval(until, dt);
  const intervals = Math.max(1, Math.ceil(until / interval - 1e-9));
  if (intervals + 1 > most) {
    throw new InputError(
      `That makes ${intervals + 1} output times, and this job has room for ${most}.`,
      most > 2
        ? `Use --every ${Number(((1.05 * until) / (most - 1)).toPrecision(2))} or more, or fewer scenarios.`
        : "Use fewer scenarios, or sweep with measures such as 'at(I, 50)'.",
    );
  }
  return [...Array.from({ length: intervals }, (_, step) => tidy(step * interval)), until];
}
