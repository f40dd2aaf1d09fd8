import { spawn } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { packagePath } from "../../src/common/package.js";
import {
  ended,
  episweep,
  exported,
  MAIN,
  partsIn,
  query,
  SLOW_SWEEP,
  scratchFolder,
  start,
  succeed,
  timeless,
  until,
} from "./support.js";

const folder = scratchFolder();
const at = (name: string) => join(folder, name);
const isUnix = process.platform !== "win32";

let unbroken: object;
beforeAll(async () => {
  unbroken = timeless(await succeed([...SLOW_SWEEP, "--out", at("unbroken.parquet"), "--json"]));
});

async function expectUnbroken(run: string): Promise<void> {
  expect(timeless(readFileSync(join(run, "summary.json"), "utf8"))).toEqual(unbroken);
  expect((await exported(run, "parquet")).equals(readFileSync(at("unbroken.parquet")))).toBe(true);
}

/** Starts a command, and signals it some milliseconds after it has added a part to the run. */
async function stopAtWork(words: string[], run: string, signal: NodeJS.Signals, delay = 0) {
  const before = partsIn(run).length;
  const child = start(words);
  const end = ended(child);
  await until(() => partsIn(run).length > before || child.exitCode !== null);
  await sleep(delay);
  child.kill(signal);
  return end;
}

describe("a run that is killed", () => {
  const delays = fc.sample(fc.integer({ min: 0, max: 120 }), { numRuns: 4, seed: 6, unbiased: true });

  it("at random moments and resumed gives the bytes and statistics of an unbroken one", async () => {
    const run = at("killed/");
    const again = [...SLOW_SWEEP, "--out", run];
    for (const [round, delay] of delays.entries()) {
      const words = round % 2 === 0 ? again : ["resume", run];
      const { code } = await stopAtWork([...words, "--workers", `${1 + (round % 3)}`], run, "SIGKILL", delay);
      if (round === 0) expect(code).toBeNull();
      const { done, parts } = JSON.parse(await succeed(["status", run, "--json"]));
      expect(parts.damaged).toBe(0);
      expect(await query(`select count(*)::int from read_parquet('${run}parts/*')`)).toEqual([[done]]);
    }
    expect(timeless(await succeed([...again, "--json"]))).toEqual(unbroken);
    await expectUnbroken(run);
    expect(readdirSync(join(run, "drafts"))).toEqual([]);
  });

  it("gives the Sobol indices of an unbroken one", async () => {
    const words = "sensitivity sir -n 1024 --dt 0.025 --measure R0 --measure max(I) --json".split(" ");
    const run = at("sobol/");
    expect((await stopAtWork([...words, "--out", run], run, "SIGKILL")).code).toBeNull();
    expect(timeless(await succeed(["resume", run, "--json"]))).toEqual(timeless(await succeed(words)));
  });
});

it("shards that start together, one of them twice, give the bytes of an unbroken run", async () => {
  const run = at("shards/");
  const share = (shard: string) => succeed([...SLOW_SWEEP, "--out", run, "--shard", shard, "--workers", "1"]);
  await Promise.all(["3/3", "1/3", "3/3"].map(share));
  expect(await succeed(["status", run])).toContain("Incomplete");
  expect((await episweep(["export", run, "--out", at("no.csv")])).code).toBe(2);
  await succeed(["resume", run, "--shard", "2/3"]);
  await expectUnbroken(run);
});

describe.runIf(isUnix)("an interruption", () => {
  it("by SIGINT or SIGTERM keeps finished work, says how to resume, and exits with 130", async () => {
    const run = at("two words/");
    for (const signal of ["SIGINT", "SIGTERM"] as const) {
      const { code, stderr } = await stopAtWork([...SLOW_SWEEP, "--out", run], run, signal);
      expect([code, stderr]).toEqual([130, expect.stringContaining(`episweep resume '${run}'`)]);
      expect(readdirSync(join(run, "drafts"))).toEqual([]);
    }
    await succeed(["resume", run]);
    await expectUnbroken(run);
  });

  it("by a hangup passes over a run that writes to no terminal, as under nohup", async () => {
    const run = at("nohup/");
    expect((await stopAtWork([...SLOW_SWEEP, "--out", run], run, "SIGHUP")).code).toBe(0);
    await expectUnbroken(run);
  });

  it("leaves an existing file as it was, and no draft", async () => {
    const drafts = () => readdirSync(folder).filter((name) => name.endsWith(".tmp"));
    writeFileSync(at("kept.csv"), "old");
    const child = start([...SLOW_SWEEP, "--out", at("kept.csv")]);
    const end = ended(child);
    await until(() => drafts().length > 0);
    child.kill("SIGINT");
    expect(await end).toMatchObject({ code: 130, stderr: expect.stringContaining("Nothing was written") });
    expect([readFileSync(at("kept.csv"), "utf8"), drafts()]).toEqual(["old", []]);
  });
});

describe("a fault", () => {
  it.runIf(existsSync("/dev/full"))("of a full disk is named", async () => {
    const { code, stderr } = await episweep(["sweep", "sir", "--out", "/dev/full"]);
    expect([code, stderr]).toEqual([1, "error: Could not write /dev/full: the disk is full.\n"]);
  });

  it.runIf(isUnix)("in writing a part ends the run with its reason, and the run resumes", async () => {
    const run = at("no-room/");
    await succeed([...SLOW_SWEEP, "--out", run, "--shard", "1/8"]);
    // A limit on the size of files fails writes halfway, as a full disk does, and needs no mount.
    const limited = ["-c", 'trap "" XFSZ; ulimit -f 2; exec "$@"', "sh", process.execPath, MAIN, "resume", run];
    const { code, stderr } = await ended(spawn("/bin/sh", limited));
    expect([code, stderr]).toEqual([1, expect.stringMatching(/Could not write .*largest size.*\n.*episweep resume/)]);
    expect(readdirSync(join(run, "drafts"))).toEqual([]);
    await succeed(["resume", run]);
    await expectUnbroken(run);
  });

  it("that ends a worker is reported, and the run resumes", async () => {
    const run = at("dead-worker/");
    const preload = pathToFileURL(packagePath("test/store/end-a-worker.js"));
    const env = { NODE_OPTIONS: `--import ${preload}`, WATCHED_FOLDER: join(run, "parts") };
    const { code, stderr } = await episweep([...SLOW_SWEEP, "--out", run], env);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/worker thread died[\s\S]*episweep resume/)]);
    await succeed(["resume", run]);
    await expectUnbroken(run);
  });
});
