import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { contentHash, readCache, writeCache } from "../common/cache.js";
import { packagePath } from "../common/package.js";
import type { KernelSource } from "./writer.js";

let solverFiles: Map<string, string> | undefined;

/** The hand-written sources and options, by the path that the compiler asks for. */
function readSolverFiles(): Map<string, string> {
  const sources = readdirSync(packagePath("assembly"), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => `assembly/${file.replaceAll("\\", "/")}`);
  return new Map(["asconfig.json", ...sources.sort()].map((file) => [file, readFileSync(packagePath(file), "utf8")]));
}

/** A decorator on a function is no TypeScript, so the linter could not read it: the sources end a comment with it. */
function withDecorators(source: string): string {
  return source.replaceAll("@inline */", "*/ @inline");
}

async function runCompiler({ entry, model }: KernelSource, files: ReadonlyMap<string, string>): Promise<Uint8Array> {
  const { default: asc } = await import("assemblyscript/asc");
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main(
    [`assembly/${entry}`, "--config", "asconfig.json", "--outFile", "kernel.wasm"],
    {
      readFile: (name) => {
        const path = name.replaceAll("\\", "/").replace(/^\.\//, "");
        const source = path === "assembly/model.ts" ? model : files.get(path);
        return source === undefined ? null : withDecorators(source);
      },
      writeFile: (_name, contents) => {
        if (contents instanceof Uint8Array) binary = contents;
      },
      listFiles: () => [],
    },
  );
  if (error || !binary)
    throw new Error(`The kernel did not compile: ${error?.message}\n${stderr.toString().slice(0, 2000)}`);
  return binary;
}

async function loadOrCompile(
  source: KernelSource,
  files: ReadonlyMap<string, string>,
  name: string,
  folder?: string,
): Promise<Uint8Array> {
  const cached = (folder === undefined ? undefined : readCache(name, folder)) ?? readCache(name);
  if (cached) return cached;
  const binary = await runCompiler(source, files);
  writeCache(name, binary);
  return binary;
}

/** The modules of this process, which keep the machine code that the engine has optimised. */
const recent = new Map<string, Promise<{ binary: Uint8Array; module: WebAssembly.Module }>>();
const MOST_RECENT = 32;

/** Compiles a kernel, or finds it in the cache. A copy is kept in `folder`, for machines that share it. */
export async function compileKernel(source: KernelSource, folder?: string): Promise<WebAssembly.Module> {
  solverFiles ??= readSolverFiles();
  const { version } = createRequire(import.meta.url)("assemblyscript/package.json") as { version: string };
  const name = `${contentHash(version, source.entry, source.model, ...solverFiles.values())}.kernel`;
  let kernel = recent.get(name);
  if (!kernel) {
    kernel = loadOrCompile(source, solverFiles, name, folder).then((binary) => ({
      binary,
      module: new WebAssembly.Module(binary as Uint8Array<ArrayBuffer>),
    }));
    recent.set(name, kernel);
    if (recent.size > MOST_RECENT) recent.delete(recent.keys().next().value as string);
  }
  const { binary, module } = await kernel;
  if (folder !== undefined && !readCache(name, folder)) writeCache(name, binary, folder);
  return module;
}
