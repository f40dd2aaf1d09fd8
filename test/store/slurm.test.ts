import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { Cluster, clusterObstacle } from "./cluster.js";
import { episweep, exported, partsIn, SLOW_SWEEP, scratchFolder, succeed, timeless, until } from "./support.js";

const folder = scratchFolder();
const summaryIn = (run: string) => timeless(readFileSync(join(run, "summary.json"), "utf8"));
const statusOf = async (run: string) => JSON.parse(await succeed(["status", run, "--json"]));

it("says so where there is no sbatch, and leaves a script that does a task's share", async () => {
  const run = join(folder, "no sbatch/");
  const words = ["sweep", "sir", "--grid", "beta=0.1:1:1000", "--out", run, "--slurm", "2"];
  const { code, stderr } = await episweep(words, { PATH: folder });
  expect([code, stderr]).toEqual([1, expect.stringContaining("sbatch was not found")]);
  expect(stderr).toContain(join(run, "slurm", "array.sh"));
  for (const task of ["2", "1"]) {
    expect(existsSync(join(run, "summary.json"))).toBe(false);
    execFileSync("/bin/sh", [join(run, "slurm", "array.sh")], { env: { ...process.env, SLURM_ARRAY_TASK_ID: task } });
  }
  expect(summaryIn(run)).toMatchObject({ points: 1000, failed: 0 });
});

const obstacle = process.env.EPISWEEP_FULL_TESTS ? undefined : clusterObstacle();
if (obstacle) process.stderr.write(`The tests on a real Slurm are skipped: ${obstacle}.\n`);

describe.skipIf(obstacle)("on a real Slurm", { timeout: 400_000 }, () => {
  let cluster: Cluster;
  beforeAll(() => {
    expect(clusterObstacle()).toBeUndefined();
    cluster = new Cluster();
    return cluster.start();
  });
  afterAll(() => cluster?.stop());

  const submit = async (...words: string[]) => JSON.parse(await succeed([...words, "--json"], cluster.env)).jobs;

  it("resumes a cancelled task, and gives the bytes of an unbroken run", async () => {
    // Long enough for a task to be cancelled halfway.
    const sweep = [...SLOW_SWEEP, "--until", "1000"];
    const run = join(folder, `it's a "run" $HOME %j/`);
    const jobs = await submit(...sweep, "--out", run, "--slurm", "3", "--sbatch", "--hold --comment='two words'");
    expect(await cluster.run("squeue", "-h", "-j", jobs.summary, "-o", "%k")).toBe("two words");

    await cluster.run("scontrol", "release", `${jobs.array}_2`);
    await until(() => partsIn(run).length > 0);
    await cluster.run("scancel", `${jobs.array}_2`);
    await cluster.run("scontrol", "release", `${jobs.array}_1,${jobs.array}_3,${jobs.summary}`);
    await cluster.drain();
    expect(await statusOf(run)).toMatchObject({ complete: false });
    expect(existsSync(join(run, "summary.json"))).toBe(false);
    expect(readFileSync(join(run, "slurm", `${jobs.array}_2.log`), "utf8")).toContain("Finished work is kept");

    expect(await submit("resume", run, "--slurm", "3")).toMatchObject({ tasks: 1 });
    await cluster.drain();
    const unbroken = await succeed([...sweep, "--out", join(folder, "unbroken.csv"), "--json"]);
    expect(summaryIn(run)).toEqual(timeless(unbroken));
    expect((await exported(run)).equals(readFileSync(join(folder, "unbroken.csv")))).toBe(true);
  });

  it("runs a Sobol analysis, without compiling on the nodes", async () => {
    const [run, cache] = [join(folder, "sobol\\indices/"), join(folder, "node-cache")];
    const words = ["sensitivity", "sir", "-n", "4096"];
    await submit(...words, "--out", run, "--slurm", "2", "--sbatch", `--export=ALL,EPISWEEP_CACHE=${cache}`);
    await cluster.drain();
    expect(summaryIn(run)).toEqual(timeless(await succeed([...words, "--json"])));
    const cached = existsSync(cache) ? readdirSync(cache) : [];
    expect(cached.filter((name) => readdirSync(join(run, "kernels")).includes(name))).toEqual([]);
  });

  it("passes on why sbatch refuses", async () => {
    const words = ["sweep", "sir", "--grid", "beta=0.1:1:9", "--out", join(folder, "refused/"), "--slurm", "2"];
    const { code, stderr } = await episweep([...words, "--sbatch", "--partition=none"], cluster.env);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/sbatch refused .*invalid partition/i)]);
  });
});
