import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPointTable } from "../../src/design/table.js";
import { closeSpool } from "../../src/design/table-spool.js";
import { parseModel } from "../../src/index.js";
import { scratchFolder } from "../store/support.js";

const path = join(scratchFolder(), "points.csv");

test.each([
  ["carried text in a code page", Buffer.from("beta,place\n1,C\xf4te\n", "latin1"), true],
  ["the same far down", Buffer.from(`beta,place\n${"1,a\n".repeat(99_999)}1,C\xf4te\n`, "latin1"), true],
  ["carried text in UTF-8", Buffer.from("beta,place\n1,Côte\n"), false],
  ["a code page in a comment alone", Buffer.from("# C\xf4te\nbeta,gamma\n1,2\n", "latin1"), false],
])("a table says whether its code page was assumed: %s", async (_, bytes, isNoted) => {
  writeFileSync(path, bytes);
  const { spool, notes } = await readPointTable(parseModel("beta = 1; gamma = 1"), path);
  closeSpool(spool);
  expect(notes.some((note) => note.includes('Windows-1252. If "ô"'))).toBe(isNoted);
});
