// Each page's examples run in their order, in an empty folder, as a reader would try them.
import { spawn } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../src/common/package.js";
import { ended, MAIN, scratchFolder } from "../store/support.js";
import { type Block, blocksOf, PAGES } from "./pages.js";

const root = scratchFolder();
mkdirSync(join(root, "node_modules"));
symlinkSync(packagePath(""), join(root, "node_modules", "episweep"), "junction");

/** These need a registry, a cluster or other languages, and have tests of their own or none. */
function isElsewhere({ language, code }: Block): boolean {
  return ["python", "r", "sql"].includes(language) || (language === "sh" && /^npm |--slurm /m.test(code));
}

/** Splits a line as any shell would, so that no shell is needed. */
function wordsOf(line: string): string[] {
  const words = line.replace(/\s#.*/, "").match(/(?:'[^']*'|"[^"]*"|\S)+/g) ?? [];
  return words.map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"));
}

async function node(cwd: string, words: string[]): Promise<string> {
  const { code, stdout, stderr } = await ended(spawn(process.execPath, words, { cwd }));
  expect(code, `${words.join(" ")}\n${stderr}`).toBe(0);
  return stdout;
}

async function runLine(folder: string, line: string): Promise<string> {
  const [command, file] = line.split(/ > (?=\S+$)/);
  const [program, ...words] = wordsOf(command);
  expect(program, line).toBe("episweep");
  const output = await node(folder, [MAIN, ...words]);
  if (file) writeFileSync(join(folder, file), output);
  return output;
}

/** Gives what the block prints. A model is saved under the name that the paragraph before it gives. */
async function runBlock(folder: string, { language, code, lead }: Block): Promise<string> {
  if (language === "sh") {
    let output = "";
    for (const line of code.replaceAll("\\\n", " ").split("\n").filter(Boolean)) output += await runLine(folder, line);
    return output;
  }
  const file = language === "js" ? "example.mjs" : (/`([\w-]+\.epi)`/.exec(lead)?.[1] ?? "model.epi");
  writeFileSync(join(folder, file), code);
  return node(folder, language === "js" ? [file] : [MAIN, "check", file]);
}

const isRun = (block: Block) => ["sh", "epi", "js"].includes(block.language) && !isElsewhere(block);

test("every block says what it is, so that none escapes these tests", () => {
  const unknown = PAGES.flatMap(blocksOf).filter(
    (block) => !isRun(block) && !isElsewhere(block) && !["text", "csv", "json"].includes(block.language),
  );
  expect(unknown).toEqual([]);
});

test.each(PAGES.filter((page) => blocksOf(page).some(isRun)))("the examples of %s run", async (page) => {
  const folder = join(root, page.replace("/", "-"));
  mkdirSync(folder);
  let printed = "";
  for (const block of blocksOf(page)) {
    if (isRun(block)) printed += await runBlock(folder, block);
    // A text block after a command quotes its output.
    else if (block.language === "text" && printed) expect(printed).toContain(block.code);
  }
});
