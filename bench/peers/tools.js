// Finding, building and running the peers' programs.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { cpus } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { AGE_DATA } from "../workloads.js";

export const peerFile = (path) => fileURLToPath(new URL(path, import.meta.url));

const BUILDS = peerFile("../../node_modules/.cache/episweep-bench");
// GCC otherwise stops at 256-bit vectors on some processors that have wider ones.
const WIDEST_VECTORS = process.arch === "x64" ? ["-mprefer-vector-width=512"] : [];
const OPTIMISE = ["-O3", "-march=native", "-DNDEBUG", ...WIDEST_VECTORS];
const AGE_LISTS = Object.entries(AGE_DATA).map(([name, numbers]) => [name, numbers.join(",")]);

const ONE_THREAD = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", MKL_NUM_THREADS: "1", NUMBA_NUM_THREADS: "1" };
const ENVIRONMENT = { ...process.env, ...ONE_THREAD, ...Object.fromEntries(AGE_LISTS) };
/** Some machines pin OpenBLAS to old kernels for the sake of old builds. That would slow NumPy 2, which needs no pin. */
const UNPINNED = { ...ENVIRONMENT, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };

/** Remembers the result of `find`, which is slow. */
export function once(find) {
  let found;
  return () => {
    found ??= [find()];
    return found[0];
  };
}

/** What a command prints, or nothing where it is missing or fails. */
export function probe(command, args, input = "") {
  const { status, stdout } = spawnSync(command, args, { input, encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/** Of the Pythons on the PATH, the one with the newest version of a package. */
export function findPython(name) {
  const script = `from importlib.metadata import version; print(version("${name}"), version("numpy"))`;
  const [newest] = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, process.platform === "win32" ? "python.exe" : "python3"))
    .filter(existsSync)
    .map((command) => ({ command, versions: probe(command, ["-c", script]) }))
    .filter(({ versions }) => versions)
    .sort((a, b) => b.versions.localeCompare(a.versions, "en", { numeric: true }));
  if (!newest) return undefined;
  const [version, numpy] = newest.versions.split(" ");
  return { command: newest.command, version, env: Number.parseInt(numpy, 10) >= 2 ? UNPINNED : ENVIRONMENT };
}

/** Compiles a file of native/ for one model, unless the same build is kept from an earlier run. Gives its path. */
export function build(compiler, source, model, { flags = [], suffix = "" } = {}) {
  const defines = [`-D${model.toUpperCase()}`, ...AGE_LISTS.map(([name, list]) => `-D${name}=${list}`)];
  const args = [...OPTIMISE, ...defines, ...flags, peerFile(`native/${source}`), "-lm"];
  const hash = createHash("sha256").update([probe(compiler, ["--version"]), cpus()[0].model, ...args].join("\n"));
  for (const file of readdirSync(peerFile("native"))) hash.update(readFileSync(peerFile(`native/${file}`)));
  const path = join(BUILDS, `${model}_${hash.digest("hex").slice(0, 16)}${suffix}`);
  if (!existsSync(path)) {
    mkdirSync(BUILDS, { recursive: true });
    execFileSync(compiler, [...args, "-o", `${path}.tmp`], { stdio: "pipe" });
    renameSync(`${path}.tmp`, path);
  }
  return path;
}

/** Runs a peer, and gives each of its measurements as seconds per row, with the answers. */
export function run(command, args, env = ENVIRONMENT) {
  const options = { env, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 26 };
  // Solvers print their complaints about loose tolerances among the results.
  const lines = execFileSync(command, args.map(String), options).match(/^\{"seconds".*$/gm);
  return lines.map((line) => {
    const { seconds, answers } = JSON.parse(line);
    return { seconds, answers: answers.map(Number) };
  });
}
