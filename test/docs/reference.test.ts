// The pages that list things, against the things that they list.
import { expect, test } from "vitest";
import { LIMITS } from "../../src/common/limits.js";
import { VERSION } from "../../src/common/package.js";
import { succeed } from "../store/support.js";
import { PAGES, textOf } from "./pages.js";

function amountOf(text: string): number {
  const [base, exponent = 1] = text
    .replace(/,| MiB/g, "")
    .split("^")
    .map(Number);
  return base ** exponent * (text.endsWith("MiB") ? 2 ** 20 : 1);
}

test("the page of limits has every limit, with its value", () => {
  const rows = [...textOf("docs/limits.md").matchAll(/\| (\d[^|]*?) *\| `(\w+)` *\|$/gm)];
  expect(Object.fromEntries(rows.map(([, amount, name]) => [name, amountOf(amount)]))).toEqual(LIMITS);
});

test("the library's page has every export", () => {
  const lists = [...textOf("src/index.ts").matchAll(/\{([^}]*)\}/g)];
  // The last word of each entry, as in "type Model" or "bundledModels as models".
  const names = lists.flatMap(([, list]) => list.match(/\w+(?=\s*(,|$))/g) ?? []);
  expect(names).toEqual(expect.arrayContaining(["loadModel", "models", "SweepRun"]));
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(textOf("docs/library.md")))).toEqual([]);
});

test("the page of commands has every command, and the manual every flag", async () => {
  const listing = (await succeed(["--help"])).split(/^Commands:|^Examples:/m)[1];
  const commands = (listing.match(/(?<=^ {2})\w+/gm) ?? []).filter((name) => name !== "help");
  expect(commands).toContain("sweep");
  expect(commands.filter((name) => !textOf("docs/commands.md").includes(`\`${name} `))).toEqual([]);

  const manual = PAGES.map(textOf).join("\n");
  for (const command of commands) {
    const flags = (await succeed([command, "--help"])).match(/(?<=^ {2})--[\w-]+/gm) ?? [];
    expect(flags).toContain("--json");
    expect(flags.filter((flag) => !manual.includes(flag))).toEqual([]);
  }
});

test("the README names the tarball of this version", () => {
  expect(new Set(textOf("README.md").match(/episweep-[\d.]+tgz/g))).toEqual(new Set([`episweep-${VERSION}.tgz`]));
});
