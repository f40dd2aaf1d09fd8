import { type ChildProcess, spawn } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll } from "vitest";
import { packagePath } from "../../src/common/package.js";

/** A folder that lasts as long as the test file. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "episweep-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export interface Ended {
  code: number | null;
  stdout: string;
  stderr: string;
}

export const MAIN = packagePath("dist/cli/main.js");

export function ended(child: ChildProcess): Promise<Ended> {
  const texts = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name]?.setEncoding("utf8").on("data", (text) => {
      texts[name] += text;
    });
  }
  return new Promise((done) => child.on("close", (code) => done({ code, ...texts })));
}

/** Starts the built command as a process of its own. */
export function start(words: readonly string[], env: NodeJS.ProcessEnv = {}): ChildProcess {
  return spawn(process.execPath, [MAIN, ...words], { env: { ...process.env, FORCE_COLOR: "0", ...env } });
}

export function episweep(words: readonly string[], env?: NodeJS.ProcessEnv): Promise<Ended> {
  return ended(start(words, env));
}

/** The standard output of a command that must end with 0. */
export async function succeed(words: readonly string[], env?: NodeJS.ProcessEnv): Promise<string> {
  const { code, stdout, stderr } = await episweep(words, env);
  if (code !== 0) throw new Error(`episweep ${words.join(" ")} ended with ${code}:\n${stderr}`);
  return stdout;
}

/** Seconds of work in few rows, so that it can be stopped halfway. */
export const SLOW_SWEEP = "sweep sir --grid beta=0.05:1:8 -n 1024 --dt 0.025 --measure R0 --measure max(I)".split(" ");

export function partsIn(run: string): string[] {
  return existsSync(join(run, "parts")) ? readdirSync(join(run, "parts")).sort() : [];
}

/** The bytes that `export` writes for a run directory. */
export async function exported(run: string, extension = "csv"): Promise<Buffer> {
  const file = `${resolve(run)}.exported.${extension}`;
  await succeed(["export", run, "--out", file]);
  return readFileSync(file);
}

export async function until(holds: () => boolean | Promise<boolean>, milliseconds = 5): Promise<void> {
  while (!(await holds())) await sleep(milliseconds);
}

/** A summary without its time, which alone may differ between runs. */
export function timeless(json: string): object {
  return { ...JSON.parse(json), seconds: 0 };
}

/** The rows of a query, read by DuckDB. */
export async function query(sql: string): Promise<unknown[][]> {
  const { DuckDBInstance } = await import("@duckdb/node-api");
  const database = await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" });
  const connection = await database.connect();
  try {
    return (await connection.runAndReadAll(sql)).getRowsJS();
  } finally {
    connection.closeSync();
    database.closeSync();
  }
}
