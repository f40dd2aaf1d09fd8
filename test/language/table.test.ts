import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { cellNumber, fileChunks, readTable, streamTable } from "../../src/language/table.js";
import { refusal } from "./helpers.js";

/** The numbers under a header. */
function column(text: string, name: string): number[] {
  const { format, rows } = readTable(Buffer.from(text), "t.csv");
  expect(rows[0].cells).toContain(name);
  return rows.slice(1).map((row) => cellNumber(format, row, rows[0].cells.indexOf(name)));
}

it.each([
  ["commas", "beta,n\n0.5,1\n1.25,2\n"],
  ["semicolons and decimal commas", "beta;n\n0,5;1\n1,25;2"],
  ["semicolons and decimal points", "beta;n\n0.5;1\n1.250;2"],
  ["tabs and decimal commas", "n\tbeta\n1\t0,5\n2\t1,250"],
  ["blanks", "  n   beta\n  1   0.5\n  2   1.25"],
  ["blanks and decimal commas", "name beta\nlow 0,5\nhigh 1,25"],
  ["quoted decimal commas", 'beta,n\n"0,5",1\n"1,25",2'],
  ["one column", "beta\n0.5\n1.25"],
  ["one column with decimal commas", "beta\n0,5\n1,25"],
  ["one column under a title", "My points\n\nbeta\n0.5\n1.25"],
  ["a sep= line", "sep=|\nbeta|n\n0.5|1\n1.25|2"],
  ["a title", "Points for 2024,,\n,,\nbeta,n,\n0.5,1,\n1.25,2,\n,,\n"],
  ["a title with a comma", "Points, final run\nbeta,n\n0.5,1\n1.25,2"],
  ["a title with a comma over semicolons", "Points, final\nExported;2024-01-01\n\nbeta;n;m\n0,5;1;1\n1,25;2;2"],
  ["stray spaces and empty rows", "\n beta ,\tn\n\n 0.5\u00a0,\t1\n 1.25 ,\t2 \n"],
  ["empty first columns", ",,beta,n\n,,0.5,1\n,,1.25,2"],
  ["write.csv", '"","beta","n"\n"1",0.5,1\n"2",1.25,2'],
  ["write.table", '"beta" "n"\n"7" 0.5 1\n"3" 1.25 2'],
  ["write.table without quotes", "beta\tn\n1\t0.5\t1\n2\t1.25\t2"],
  ["write.table of one column", '"beta"\n"1" 0.5\n"2" 1.25'],
  ["comments", "# made by hand, twice\nbeta,n\n0.5,1\n#0.7,1\n1.25,2"],
  ["a header in a comment", "# beta n\n5.0e-01 1\n1.25e+00 2"],
  ["labels that start with #", "run,beta\n#1,0.5\n#2,1.25"],
  ["labels with a number", "name,beta\nRun 1,0.5\nRun 2,1.25"],
  ["quotes and line ends in a cell", 'note,beta\n"a, ""b""\nc",0.5\nd,1.25'],
  ["percent signs", "beta,n\n50%,1\n125 %,2"],
])("reads %s", (_, text) => expect(column(text, "beta")).toEqual([0.5, 1.25]));

it("unquotes cells", () => {
  expect(readTable(Buffer.from('a,b\n"x, ""y""",5" pipe\n'), "t").rows[1].cells).toEqual(['x, "y"', '5" pipe']);
});

it.each([
  ['a,n\n1,"1,000"', "Row 2, column 2", "1000 or 1"],
  ["a;n\n0,5;1.000", "Row 2, column 2", "1000 or 1"],
  ["a;n\n1;1,250", "Row 2, column 2", "1250 or 1.25"],
  ["a;n\n1;1.234,5", "Row 2, column 2", "thousands"],
  ["a,n\n1,12 500", "Row 2, column 2", "thousands"],
  ["n\n12 500\n13 000", "Row 2, column 1", "thousands"],
  ["n\n12,500\n13,000", "Row 2, column 1", "12500 or 12.5"],
  ["a,n\n5,1,000\n7,2,000", "Row 2, column 3", "has 3 cells"],
  ["a,n\n1,2\n2,3\n3,0,5", "Row 4, column 3", "decimal comma"],
  ["a,n\n1,2\n\n3", "Row 4, column 2", "empty"],
  ["n,a\n1,2\n#N/A,3", "Row 3, column 1", "not a number"],
  ["a,n\n1,0x10", "Row 2, column 2", "not a number"],
  ["a,n\n1,1e999", "Row 2, column 2", "too large"],
  ["a,n\n1,01.03.2020", "Row 2, column 2", "date"],
  ['a,n\n"1,2\n3,4', "t.csv:2:1", "never closed"],
  ["\n,,\n", "t.csv", "empty"],
])("refuses %j", (text, where, words) => {
  const { message } = refusal(() => column(text, "n"));
  expect(message).toContain(where);
  expect(message).toContain(words);
});

it("streams a file of many chunks", () => {
  const folder = mkdtempSync(join(tmpdir(), "episweep-table-"));
  try {
    const path = join(folder, "points.csv");
    writeFileSync(path, `name;x\r\n${Array.from({ length: 50_000 }, (_, i) => `é${i};${i},5\r\n`).join("")}`);
    const { format, rows } = streamTable(fileChunks(path), path);
    expect(rows.next().value.cells).toEqual(["name", "x"]);
    let sum = 0;
    for (const row of rows) sum += row.cells[0] === `é${row.line - 2}` ? cellNumber(format, row, 1) : Number.NaN;
    expect(sum).toBe(50_000 ** 2 / 2);
    expect(refusal(() => streamTable(fileChunks(folder), folder)).message).toContain("Cannot read");
  } finally {
    rmSync(folder, { recursive: true });
  }
});

it("gives the numbers that were written, or a message, in every dialect", () => {
  const number = fc.oneof(
    fc.nat(2000),
    fc.integer({ min: -9999, max: 9999 }).map((n) => n / 1000),
  );
  const tables = fc.integer({ min: 1, max: 3 }).chain((width) => {
    return fc.array(fc.array(number, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 5 });
  });
  const dialects = fc.constantFrom(",.", ";.", ";,", "\t.", "\t,", " .", " ,");
  let read = 0;
  const property = fc.property(
    tables,
    dialects,
    fc.constantFrom("", "Some title\n\n"),
    (rows, [delimiter, mark], title) => {
      const lines = [["x", "y", "z"].slice(0, rows[0].length), ...rows].map((cells) => cells.join(delimiter));
      try {
        expect(column(title + lines.join("\n").replaceAll(".", mark), "x")).toEqual(rows.map(([x]) => x));
        read++;
      } catch (error) {
        if (!(error instanceof InputError) || delimiter === ",") throw error;
      }
    },
  );
  fc.assert(property, { seed: 3, numRuns: 3000 });
  expect(read).toBeGreaterThan(2000);
});
