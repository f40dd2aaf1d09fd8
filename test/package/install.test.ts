import { spawn } from "node:child_process";
import {
  chmodSync,
  cpSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeEach, describe, expect, test } from "vitest";
import { packagePath, VERSION } from "../../src/common/package.js";
import { ended, scratchFolder } from "../store/support.js";

const folder = scratchFolder();
const manifest = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
const TIMEOUT = 900_000;

/** Standard output. On Windows npm is a batch file, which needs cmd. */
async function run(cwd: string, program: string, words: string[], env: NodeJS.ProcessEnv = {}): Promise<string> {
  const shell = program === "npm" && process.platform === "win32";
  const { code, stdout, stderr } = await ended(spawn(program, words, { cwd, shell, env: { ...process.env, ...env } }));
  if (code !== 0) throw new Error(`${program} ${words.join(" ")} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

/** The sources alone. Packing builds, which in the checkout would rewrite dist/ under the other tests. */
function sourceCopy(name: string): string {
  const sources =
    "package.json package-lock.json tsconfig.json .gitignore README.md LICENSE src scripts test docs".split(" ");
  const wanted = new Set([...sources, ...manifest.files]);
  for (const entry of readdirSync(packagePath("")).filter((entry) => wanted.has(entry) && entry !== "dist")) {
    cpSync(packagePath(entry), join(folder, name, entry), { recursive: true });
  }
  return join(folder, name);
}

function pathsIn(root: string): string[] {
  const paths = readdirSync(root, { recursive: true, encoding: "utf8" }).map((path) => join(root, path));
  return [root, ...paths].filter((path) => !lstatSync(path).isSymbolicLink());
}

/** Root may write whatever the modes say, so the times are compared as well. */
async function whileReadOnly(root: string, work: () => Promise<void>): Promise<void> {
  const modes = pathsIn(root).map((path) => [path, lstatSync(path).mode] as const);
  const times = () => pathsIn(root).map((path) => `${path} ${lstatSync(path).mtimeMs}`);
  const before = times();
  for (const [path, mode] of modes) chmodSync(path, mode & 0o555);
  try {
    await work();
  } finally {
    for (const [path, mode] of modes) chmodSync(path, mode);
  }
  expect(times()).toEqual(before);
}

/** Installs into a new project, and runs the main job there with a cold cache and no other program in reach. */
async function installAndUse(name: string, specifier: string): Promise<void> {
  const project = join(folder, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true }));
  await run(project, "npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", specifier]);
  expect((await run(project, "npm", ["exec", "--no", "--", "episweep", "--version"])).trim()).toBe(VERSION);

  cpSync(packagePath("test/package/consumer.mts"), join(project, "consumer.mts"));
  const compiler = packagePath("node_modules/typescript/bin/tsc");
  await run(project, process.execPath, [
    compiler,
    ..."--strict --module nodenext --target es2022 consumer.mts".split(" "),
  ]);

  await whileReadOnly(join(project, "node_modules"), async () => {
    const node = (...words: string[]) =>
      run(project, process.execPath, words, { PATH: "", EPISWEEP_CACHE: join(project, "cache") });
    const command = join("node_modules", "episweep", manifest.bin.episweep);
    const flags = "--grid beta=0.05:1:1000 --grid theta=0:1:1000 --out rows.parquet --report map.html --json";
    const summary = JSON.parse(await node(command, "sweep", "sita", ...flags.split(" ")));
    expect(summary).toMatchObject({ points: 1e6, failed: 0 });
    // R0 = beta/(theta + 0.12).
    expect(summary.measures.R0.max).toBeCloseTo(1 / 0.12, 9);

    const { worstError, ...counts } = JSON.parse(await node("consumer.mjs"));
    expect(counts).toEqual({ points: 120_000, failed: 0, isRefused: true });
    expect(worstError).toBeLessThan(1e-9);
    for (const report of ["map.html", "library.html"]) {
      expect(readFileSync(join(project, report), "utf8")).toContain("R0 &gt; 1");
    }
  });
}

test("the lock file names no registry", () => {
  const { packages } = JSON.parse(readFileSync(packagePath("package-lock.json"), "utf8"));
  expect(Object.keys(packages).filter((name) => packages[name].resolved)).toEqual([]);
});

test("every script is one plain call of node or of an installed tool, as any shell can make", () => {
  for (const script of Object.values(manifest.scripts))
    expect(script).toMatch(/^(node|tsc|biome|vitest)( [\w=:./-]+)*$/);
});

describe("an install outside the checkout", { timeout: TIMEOUT }, () => {
  beforeEach(({ skip }) =>
    skip(process.env.EPISWEEP_FULL_TESTS !== "1", "It needs the npm registry. Set EPISWEEP_FULL_TESTS=1."),
  );

  test("works from a lean tarball", async () => {
    const source = sourceCopy("packed");
    symlinkSync(packagePath("node_modules"), join(source, "node_modules"), "junction");
    const [{ filename, size, files }] = JSON.parse(await run(source, "npm", ["pack", "--json", "--silent"]));
    const paths: string[] = files.map(({ path }: { path: string }) => path);
    expect(paths).toContain("dist/index.d.ts");
    expect(paths.filter((path) => /^(src|test|docs|scripts)\/|\.map$/.test(path))).toEqual([]);
    expect(size).toBeLessThan(1e6);
    await installAndUse("from-tarball", join(source, filename));
  });

  test("works from a git URL", async () => {
    const source = sourceCopy("repository");
    const author = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
    for (const words of [["init"], ["add", "."], [...author, "commit", "-m", "Sources"]])
      await run(source, "git", words);
    await installAndUse("from-git", `git+${pathToFileURL(source).href}`);
  });
});
