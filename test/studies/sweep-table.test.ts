import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { PAGE_ROWS } from "../../src/design/table-spool.js";
import { InputError, loadModel, type SweepOptions, sweep } from "../../src/index.js";
import { scratchFolder } from "../store/support.js";
import { rowsOf } from "./rows.js";

const folder = scratchFolder();
const sir = await loadModel("sir");
const near = (value: number) => expect.closeTo(value, 10);

async function sweepTable(content: string | Uint8Array, options: SweepOptions = {}) {
  const table = join(folder, "points.csv");
  writeFileSync(table, content);
  const run = sweep(sir, { ...options, table });
  return { rows: await rowsOf(run), notes: ((await run.summary()) as { warnings: string[] }).warnings.join("\n") };
}

describe("--table", () => {
  it("gives one point for each row, and carries other columns with a note", async () => {
    const { rows, notes } = await sweepTable('id,beta,gamma,place,lp\n007,0.3,0.1,"Oslo, N",-1.5\n8,0.2,0.4,,\n');
    expect(rows).toEqual([
      { id: "007", beta: 0.3, gamma: 0.1, place: "Oslo, N", lp: -1.5, R0: near(3), status: "ok" },
      { id: "8", beta: 0.2, gamma: 0.4, place: "", lp: Number.NaN, R0: near(0.5), status: "ok" },
    ]);
    expect(notes).toContain("only carried to the output: id, place, lp.");
  });

  it.each([
    ["a spreadsheet's semicolons", "\ufeffPosterior\r\n\r\nbeta;gamma\r\n0,3;0,1\r\n0,2;0,4\r\n;\r\n"],
    ["UTF-16", Buffer.from("\ufeffbeta\tgamma\n0.3\t0.1\n0.2\t0.4\n", "utf16le")],
    ["R's row names", '"","beta","gamma"\n"1",0.3,0.1\n"2",0.2,0.4\n'],
    ["another letter case", "Beta,GAMMA\n0.3,0.1\n0.2,0.4\n"],
    ["an earlier output", "beta,gamma,R0,status\n0.3,0.1,9,ok\n0.2,0.4,9,ok\n"],
  ])("reads %s", async (_, content) => {
    expect((await sweepTable(content)).rows).toMatchObject([{ R0: near(3) }, { R0: near(0.5) }]);
  });

  it.each([2, PAGE_ROWS - 1, PAGE_ROWS, 2 * PAGE_ROWS + 1])("leaves out the total of %i rows", async (count) => {
    const lines = Array.from({ length: count }, (_, row) => `run ${row},${row + 1},0.5`);
    const total = `Total,${(count * (count + 1)) / 2},${count / 2}`;
    const { rows, notes } = await sweepTable(["name,beta,gamma", ...lines, total].join("\n"));
    expect(rows.map(({ name, R0 }) => `${name},${Math.round(Number(R0)) / 2},0.5`)).toEqual(lines);
    expect(notes).toMatch(new RegExp(`Row ${count + 2} .*"Total".* left out`));
  });

  it("keeps a last row that is only called a total, with a note", async () => {
    const { rows, notes } = await sweepTable("lockdown,beta\nnone,0.3\npartial,0.2\ntotal,0.05\n");
    expect(rows[2]).toMatchObject({ lockdown: "total", R0: near(0.5) });
    expect(notes).toContain("read as a point");
  });

  it("gives every row to each point of a grid, and can be reduced", async () => {
    const grid = { gamma: [0.1, 0.5] };
    const crossed = await sweepTable("beta\n0.1\n0.2\n0.6\n", { grid });
    expect(crossed.rows.map(({ R0 }) => R0)).toEqual([1, 2, 6, 0.2, 0.4, 1.2].map(near));
    expect((await sweepTable("beta\n0.1\n0.2\n0.6\n", { grid, reduce: true })).rows).toMatchObject([
      { gamma: 0.1, "R0.mean": near(3), "R0.q50": near(2) },
      { gamma: 0.5, "R0.mean": near(0.6), "R0.q50": near(0.4) },
    ]);
  });

  it.each<[string, string, SweepOptions?]>([
    ["beta,gamma\n0.3,0.1\n0.2,NA\n", "Row 3, column 2"],
    ["0.3,0.1\n0.2,0.4\n", "no header"],
    ["beta\n", "no rows"],
    ["bta\n0.3\n", '"beta"'],
    ["beta,beta\n0.3,0.2\n", "two columns"],
    ["beta,I\n0.3,5\n", "I(0)"],
    ["beta\n0.3\n", "again by --table", { set: { beta: 1 } }],
    ["beta\n0.3\n", "does not go with -n", { n: 5 }],
  ])("refuses %j", async (content, mend, options) => {
    const error = await sweepTable(content, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(mend);
  });
});
