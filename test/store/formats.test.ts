import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { RecordBatchReader, tableFromIPC } from "apache-arrow";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { encoder } from "../../src/store/csv.js";
import { fromJson, toJson } from "../../src/store/json.js";
import { formatOf, Output, writeTable } from "../../src/store/output.js";
import { type Table, tableOf } from "../../src/store/rows.js";
import { splitWords } from "../../src/store/shell.js";
import { query, scratchFolder } from "./support.js";

const folder = scratchFolder();
const csvOf = (table: Table) => Buffer.from(encoder(table.fields)(table).bytes).toString();

describe("CSV", () => {
  it("writes numbers that read back to the same bits", () => {
    const property = fc.property(
      fc.array(fc.double({ noNaN: true }), { minLength: 1 }),
      fc.boolean(),
      (list, repeats) => {
        const values = [...list, 0, -0, -1.2345678901234567e-6, ...list];
        const table = { ...tableOf([["x", values]]), fields: [{ name: "x", type: "number" as const, repeats }] };
        expect(csvOf(table).trimEnd().split("\n").map(Number)).toEqual(values);
      },
    );
    fc.assert(property, { seed: 1 });
  });

  it("quotes what needs it, and keeps a spreadsheet from running text", () => {
    const texts = ['a,"b"', "two\nlines", "=1+1", "@SUM(A1)", "-2+3", "-2.5", "βeta"];
    const lines = ['"a,""b"""', '"two\nlines"', "'=1+1", "'@SUM(A1)", "'-2+3", "-2.5", "βeta"];
    expect(csvOf(tableOf([["note", texts]]))).toBe(`${lines.join("\n")}\n`);
  });
});

it("Parquet keeps any numbers and nulls, with and without a dictionary", async () => {
  const cell = fc.oneof(fc.double(), fc.constantFrom(0, -0, 1.5, Number.NaN));
  const lists = fc.sample(fc.array(cell, { minLength: 1, maxLength: 300, size: "max" }), { seed: 2, numRuns: 6 });
  for (const list of [...lists, [Number.NaN], [7]]) {
    const values = Float64Array.from([...list, ...list, ...list]);
    const fields = [true, false].map((repeats) => ({ name: `x${repeats}`, type: "number" as const, repeats }));
    await writeTable(join(folder, "any.parquet"), { fields, columns: [values, values], count: values.length });
    const expected = [...values].map((value) => fields.map(() => (Number.isNaN(value) ? null : value)));
    expect(await query(`from '${join(folder, "any.parquet")}'`)).toEqual(expected);
  }
});

describe("a file of several chunks", () => {
  const count = 70_000;
  const rows = Array.from({ length: count }, (_, i) => [
    i % 7,
    i % 1000 === 3 ? null : i / 3,
    i % 5 === 0 ? null : `né ${i}`,
    i % 11 === 0 ? null : ["ok", "diverged"][i % 2],
  ]);
  const table: Table = {
    count,
    fields: [
      { name: "C[1,2]", type: "number", repeats: true },
      { name: "max(I).mean", type: "number" },
      { name: "note", type: "text" },
      { name: "status", type: "text", categories: ["ok", "diverged"] },
    ],
    columns: [
      Float64Array.from(rows, (row) => row[0] as number),
      Float64Array.from(rows, (row) => (row[1] ?? Number.NaN) as number),
      rows.map((row) => (row[2] ?? "") as string),
      Float64Array.from(rows, (row, i) => (row[3] === null ? Number.NaN : i % 2)),
    ],
  };
  const names = table.fields.map(({ name }) => name);
  const written = async (name: string) => {
    await writeTable(join(folder, name), table, { "episweep.model": "β = 1" });
    return join(folder, name);
  };

  it.each(["rows.csv", "rows.parquet"])("is read back from %s by DuckDB, nulls and all", async (name) => {
    const file = await written(name);
    expect((await query(`describe from '${file}'`)).map(([column]) => column)).toEqual(names);
    const read = await query(`select * replace ("C[1,2]"::double as "C[1,2]") from '${file}'`);
    expect(JSON.stringify(read)).toBe(JSON.stringify(rows));
  });

  it("gives Parquet readers true bounds to skip row groups by", async () => {
    const file = await written("bounds.parquet");
    const bounds = await query(`select stats_min_value::double, stats_max_value::double, stats_null_count::int
      from parquet_metadata('${file}') where path_in_schema = 'max(I).mean' order by row_group_id`);
    expect(bounds).toEqual([
      [-0, 65_535 / 3, 66],
      [65_536 / 3, 69_999 / 3, 4],
    ]);
  });

  it("carries metadata in Parquet", async () => {
    const file = await written("meta.parquet");
    expect(await query(`select decode(key), decode(value) from parquet_kv_metadata('${file}')`)).toEqual([
      ["episweep.model", "β = 1"],
    ]);
  });

  it("is read back from Arrow by apache-arrow, through its footer", async () => {
    const bytes = readFileSync(await written("rows.arrow"));
    expect(RecordBatchReader.from(bytes).open().isFile()).toBe(true);
    const found = tableFromIPC(bytes);
    expect([found.batches.length, found.schema.metadata.get("episweep.model")]).toEqual([2, "β = 1"]);
    const columns = names.map((name) => [...(found.getChild(name) ?? [])]);
    expect(JSON.stringify(rows.map((_, i) => columns.map((column) => column[i])))).toBe(JSON.stringify(rows));
  });
});

describe("Output", () => {
  it("replaces a file only by a complete one, and leaves nothing else behind", async () => {
    const own = join(folder, "replace");
    mkdirSync(own);
    const file = join(own, "x.csv");
    writeFileSync(file, "old");
    const output = await Output.open(file, [{ name: "x", type: "number" }]);
    await output.write({ bytes: Buffer.from("1\n") });
    await output.discard();
    expect([readdirSync(own), readFileSync(file, "utf8")]).toEqual([["x.csv"], "old"]);
    await writeTable(
      file,
      tableOf([
        ["x", [1, Number.NaN]],
        ["y", [2, 3]],
      ]),
    );
    expect([readdirSync(own), readFileSync(file, "utf8")]).toEqual([["x.csv"], "x,y\n1,2\n,3\n"]);
  });

  it("refuses an unknown extension and a missing folder", () => {
    expect(() => formatOf("rows.xlsx")).toThrow(/End it in \.csv/);
    expect(() => formatOf(join(folder, "absent", "rows.csv"))).toThrow(/there is no folder/);
  });
});

it("keeps typed arrays and every number in JSON", () => {
  const value = {
    list: [NaN, -0, -Infinity, 0.1, null],
    part: Float64Array.of(1, 2, 3).subarray(1),
    codes: Uint8Array.of(7),
  };
  expect(fromJson(toJson(value))).toEqual(value);
});

it("splits options for sbatch at spaces outside quotes, and expands nothing", () => {
  expect(splitWords(` -c 2  --comment="it's $HOME" -J 'a b'`)).toEqual([
    "-c",
    "2",
    "--comment=it's $HOME",
    "-J",
    "a b",
  ]);
  expect(() => splitWords("-J 'open")).toThrow(/quote/);
});
