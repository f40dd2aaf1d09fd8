import fc from "fast-check";
import { expect, it } from "vitest";
import { fillUnit } from "../../src/design/sequences.js";
import { writeDecimal } from "../../src/store/decimal.js";
import { DecimalMemo } from "../../src/store/decimal-memo.js";

const space = Buffer.alloc(26);
const out = new DataView(space.buffer, space.byteOffset, space.length);
const written = (value: number) => space.toString("latin1", 1, writeDecimal(Float64Array.of(value), 0, out, 1));
const miswritten = (values: Iterable<number>) => [...values].filter((value) => written(value) !== String(value));

/** A number with the doubles on either side of it. */
function withNeighbours(value: number): number[] {
  const bits = new BigInt64Array(Float64Array.of(value).buffer)[0];
  return [...new Float64Array(BigInt64Array.of(bits - 1n, bits, bits + 1n).buffer)];
}

it("writes any double as JavaScript does, but for the sign of -0", () => {
  const doubles = fc.sample(fc.double({ noNaN: true }), { seed: 1, numRuns: 20_000 });
  expect(miswritten(doubles.filter((value) => value !== 0))).toEqual([]);
  expect([written(0), written(-0), written(-Infinity)]).toEqual(["0", "-0", "-Infinity"]);
});

it("does so at and beside every power of two and of ten", () => {
  const twos = Array.from({ length: 2097 }, (_, at) => 2 ** (at - 1073));
  const tens = Array.from({ length: 631 }, (_, at) => Number(`1e${at - 322}`));
  expect(miswritten([...twos, ...tens].flatMap(withNeighbours))).toEqual([]);
});

it("does so for every number of digits, at the usual sizes", () => {
  const shares = new Float64Array(100_000);
  fillUnit({ kind: "random", seed: 1, n: shares.length }, "x", 0, 0, shares);
  const values = [...shares].map((share, at) =>
    Number(((share - 0.5) * 10 ** ((at % 41) - 18)).toPrecision(1 + (at % 17))),
  );
  expect(miswritten([...values.flatMap(withNeighbours), ...values.map(Math.fround)])).toEqual([]);
});

it("gives the same text from its memo, also for more values than that holds", () => {
  const doubles = fc.sample(fc.double({ noNaN: true }), { seed: 2, numRuns: 12_000 });
  const distinct = [...doubles, 0, -0, 1, -1.2345678901234567e-6, 0.1];
  const values = Float64Array.from([...distinct.flatMap((value) => [value, value]), ...distinct]);
  const memo = new DecimalMemo();
  const texts = Array.from(values, (_, row) => space.toString("latin1", 1, memo.write(values, row, out, 1)));
  expect(texts).toEqual(Array.from(values, (value) => (Object.is(value, -0) ? "-0" : String(value))));
});
