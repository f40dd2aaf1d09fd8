import { afterEach, expect, it, vi } from "vitest";
import { ProgressBar } from "../../src/report/text/progress.js";

afterEach(() => vi.unstubAllEnvs());

/** What a bar writes as it is told the points done, out of 10,000, at each time in seconds. */
function shown(isTTY: boolean, ...updates: [seconds: number, done: number][]): string[] {
  vi.stubEnv("TERM", "xterm");
  const written: string[] = [];
  let now = 0;
  const bar = new ProgressBar({ isTTY, write: (text) => written.push(text) }, () => now);
  for (const [seconds, done] of updates) {
    now = seconds;
    bar.update({ done, total: 10_000 });
  }
  return written;
}

it("shows nothing for a short run", () => {
  expect(shown(true, [0, 0], [0.3, 10_000])).toEqual([]);
});

it.each([
  [true, [expect.stringContaining("Working"), "\r\x1b[K"]],
  [false, []],
])("says at once that work has begun and wipes that off, only in a terminal (%s)", (isTTY, expected) => {
  vi.stubEnv("TERM", "xterm");
  const written: string[] = [];
  const bar = new ProgressBar({ isTTY, write: (text) => written.push(text) });
  bar.begin();
  bar.clear();
  expect(written).toEqual(expected);
});

it("takes the rate and the time left from this run's work alone", () => {
  expect(shown(true, [0, 4000], [2, 5000])).toEqual([
    expect.stringMatching(/█{12}░{12} 50 % {2}500 points\/s {2}10 s left/),
  ]);
});

it("gives a log file a plain line now and then", () => {
  expect(shown(false, [0, 0], [2, 100], [40, 2000], [41, 2050])).toEqual(["20 %  50 points/s  2 min 40 s left\n"]);
});
