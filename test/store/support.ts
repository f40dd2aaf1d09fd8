import { type ChildProcess, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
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
  return new Promise((resolve) => child.on("close", (code) => resolve({ code, ...texts })));
}

/** Starts the built command as a process of its own. */
export function start(words: readonly string[], env: NodeJS.ProcessEnv = {}): ChildProcess {
  return spawn(process.execPath, [MAIN, ...words], { env: { ...process.env, FORCE_COLOR: "0", ...env } });
}

export function episweep(words: readonly string[], env?: NodeJS.ProcessEnv): Promise<Ended> {
  return ended(start(words, env));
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
