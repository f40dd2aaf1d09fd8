import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { readArray, readSeries } from "../../src/language/data.js";
import { refusal } from "./helpers.js";

const place = { file: "m.epi", line: 3, column: 10, length: 5, text: 'C[a,b] = table("d.csv")' };
const array = (text: string, shape: number[]) => [...readArray(Buffer.from(text), "d.csv", shape, place)];
const series = (text: string) => readSeries(Buffer.from(text), "d.csv", place);

describe("arrays", () => {
  it.each([
    "9,3,2.5\n4,7,1",
    "a,b,c\n9,3,2.5\n4,7,1",
    "young,9,3,2.5\nold,4,7,1",
    "age,0-19,20-64,65+\n0-19,9,3,2.5\n65+,4,7,1",
    "age,0,20,65+\n0,9,3,2.5\n65+,4,7,1",
    "age,5,20,65\n5,9,3,2.5\n65,4,7,1",
    ",0,1,2\n0,9,3,2.5\n1,4,7,1",
    "0,1,2\n9,3,2.5\n4,7,1",
    '"","V1","V2","V3"\n"1",9,3,2.5\n"2",4,7,1',
    '"V1" "V2" "V3"\n"1" 9 3 2.5\n"2" 4 7 1',
    '"1" "2" "3"\n"1" 9 3 2.5\n"2" 4 7 1',
    "Contacts per day;;\n\n9;3;2,5\n4;7;1",
    "Contacts per day\n9 3 2.5\n4 7 1",
    "Contacts, 2020\n9,3,2.5\n4,7,1",
  ])("reads the matrix %j", (text) => expect(array(text, [2, 3])).toEqual([9, 3, 2.5, 4, 7, 1]));

  it.each([
    "100\n250\n80",
    "100,250,80",
    "100 250 80",
    "N\n100\n250\n80",
    "a,b,c\n100,250,80",
    "1,2,3\n100,250,80",
    "N,100,250,80",
    "young,100\nadult,250\nold,80",
    "Group 1,100\nGroup 2,250\nGroup 3,80",
    "1,100\n2,250\n3,80",
    "age,N\n5,100\n20,250\n65,80",
    "age,N\n0,100\n1-4,250\n5,80",
    ",0\n0,100\n1,250\n2,80",
    '"","x"\n"1",100\n"2",250\n"3",80',
    "group,N,note\na,100,census\nb,250,\nc,80,guess",
  ])("reads the vector %j", (text) => expect(array(text, [3])).toEqual([100, 250, 80]));

  it("reads a column with decimal commas", () => expect(array("p\n0,5\n0,25\n1,5", [3])).toEqual([0.5, 0.25, 1.5]));

  it("reads a row of two whole numbers", () => expect(array("3,5", [2])).toEqual([3, 5]));

  it("counts rows by all indices but the last", () => {
    expect(array("place,age,x,y\nA,a,1,2\nA,b,3,4\nB,a,5,6\nB,b,7,8", [2, 2, 2])).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  });

  it.each([
    ["9,3,2\n4,7,1\n2,2,5", [2, 2], "m.epi:3:10: d.csv has 3 rows of 3 numbers, but 2 rows of 2 numbers were expected"],
    ["a,b,c\n2,3,2\n4,7,1", [2, 2], "2 rows of 3 numbers"],
    ["9,3,2\n4,7,1", [3, 2], "transpose"],
    ["0,1,2\n1,0,3\n2,3,0", [2, 2], "3 rows of 3 numbers"],
    ["0,25\n0,75", [2], "could part two cells"],
    ["1\n2\n3\n4", [3], "4 rows of 1 number, but 3 numbers"],
    ["a,b\n1,2", [2, 2], "1 row of 2 numbers"],
    ["1,2\n3,x", [2, 2], "d.csv:2:3: Row 2, column 2"],
    ["group,N\na,NA\nb,2", [2], "Row 2, column 2"],
    ["group,N\na,1\nb,2\nTotal,3", [2], "totals"],
    [",b,a\na,1,2\nb,3,4", [2, 2], "same order"],
    ["200,500\n300,250", [2], "could part two cells"],
    ["1,000\n2,000\n3,000", [3], "thousands"],
    ["under 65,80\nover 65,20", [2], "could part two cells"],
  ])("refuses %j as %j", (text, shape, words) => expect(refusal(() => array(text, shape)).message).toContain(words));
});

describe("series", () => {
  it.each([
    "0,1\n10,2",
    "Mobility\n0,1\n10,2",
    "day;value\n0;1,0\n10;2,0",
    "value,time\n1,0\n2,10",
    '"","t","x"\n"1",0,1\n"2",10,2',
    "date,day,x\n2020-03-01,0,1\n2020-03-11,10,2",
    "t,x,note\n0,100%,start\n10,200%,end",
  ])("reads %j", (text) => expect(series(text)).toEqual({ times: [0, 10], values: [1, 2] }));

  it.each([
    ["t,x\n0,1\n9,2\n5,3", "d.csv:4:1: Row 4, column 1: the time 5 comes after 9 in row 3"],
    ["t,x\n0,1\n0,2", "steps()"],
    ["date,x\n2020-03-01,1\n2020-03-02,2", "is a date"],
    ["date,x,y\n1/3/2020,1,5\n2/3/2020,2,6", "is a date"],
    ["t,x\n0,1\n1,\n2,3", "Row 3, column 2: the cell is empty"],
    ["t,x,y\n0,1,2", "m.epi:3:10: d.csv has 1 row of 3 numbers"],
    ["t,x", "0 rows"],
  ])("refuses %j", (text, words) => expect(refusal(() => series(text)).message).toContain(words));
});

it("gives numbers or a message for any file", () => {
  const pieces = fc.constantFrom(...'0 1 25 000 . , , ; " # - % x t sep= NA'.split(" "), " ", "\t", "\n", "\n");
  const texts = fc.array(pieces, { maxLength: 20, size: "max" }).map((parts) => parts.join(""));
  const property = fc.property(texts, fc.constantFrom([], [1], [2], [2, 2]), (text, shape) => {
    for (const read of [() => array(text, shape), () => series(text).values]) {
      try {
        expect(read().every(Number.isFinite)).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
  });
  fc.assert(property, { seed: 4, numRuns: 10_000 });
});
