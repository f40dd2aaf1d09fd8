import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { RunError } from "../common/errors.js";

export const PAGE_ROWS = 2048;

/**
 * A table's rows, parsed once into a temporary file, from which any thread can read any row. The file has no name, so
 * it goes with the process, however that ends. Plain data.
 */
export interface Spool {
  descriptor: number;
  count: number;
  /** Columns of parameter values. */
  inputs: number;
  /** For each carried column, whether it holds only numbers. */
  isNumeric: boolean[];
  /** Where each page starts, and the last one ends. A page has its numbers column by column, then its text as JSON. */
  offsets: number[];
}

function scratchFailure(error: unknown): RunError {
  const reason = (error as Error).message;
  return new RunError(`Could not keep the table in ${tmpdir()}: ${reason}\n  Set TMPDIR to a folder with room for it.`);
}

export function openSpool(inputs: number, carried: number): Spool {
  try {
    const folder = mkdtempSync(join(tmpdir(), "episweep-"));
    const descriptor = openSync(join(folder, "table"), "w+");
    try {
      rmSync(folder, { recursive: true });
    } catch {
      // A network file system keeps an open file, and so its folder, until it is closed.
    }
    return { descriptor, count: 0, inputs, isNumeric: new Array(carried).fill(true), offsets: [0] };
  } catch (error) {
    throw scratchFailure(error);
  }
}

export function closeSpool({ descriptor }: Spool): void {
  closeSync(descriptor);
}

/** Only the last page may have fewer than `PAGE_ROWS` rows. */
export function appendPage(spool: Spool, numbers: readonly Float64Array[], texts: readonly string[][]): void {
  const pieces = numbers.map(({ buffer, byteLength }) => new Uint8Array(buffer, 0, byteLength));
  const page = Buffer.concat([...pieces, Buffer.from(JSON.stringify(texts))]);
  try {
    writeFileSync(spool.descriptor, page);
  } catch (error) {
    throw scratchFailure(error);
  }
  spool.count += numbers[0].length;
  spool.offsets.push(spool.offsets[spool.offsets.length - 1] + page.length);
}

type SpoolColumn = Float64Array | string[];

function readPage(spool: Spool, page: number, withCarried: boolean): SpoolColumn[] {
  const rows = Math.min(PAGE_ROWS, spool.count - page * PAGE_ROWS);
  const numberBytes = 8 * rows * spool.inputs;
  const bytes = Buffer.allocUnsafeSlow(withCarried ? spool.offsets[page + 1] - spool.offsets[page] : numberBytes);
  if (readSync(spool.descriptor, bytes, 0, bytes.length, spool.offsets[page]) < bytes.length) {
    throw scratchFailure(new Error("it could not be read back."));
  }
  const inputs = Array.from({ length: spool.inputs }, (_, i) => new Float64Array(bytes.buffer, 8 * rows * i, rows));
  const texts: string[][] = withCarried ? JSON.parse(bytes.toString("utf8", numberBytes)) : [];
  const toNumber = (cell: string) => (cell === "" ? Number.NaN : Number(cell.replace(",", ".")));
  return [...inputs, ...texts.map((cells, i) => (spool.isNumeric[i] ? Float64Array.from(cells, toNumber) : cells))];
}

export interface SpoolRows {
  inputs: Float64Array[];
  carried: SpoolColumn[];
}

/** Rows from `start` on, beginning again at the first after the last, as a table does at each point of a grid. */
export function readSpool(spool: Spool, start: number, count: number, withCarried: boolean): SpoolRows {
  const inputs = Array.from({ length: spool.inputs }, () => new Float64Array(count));
  const kinds = withCarried ? spool.isNumeric : [];
  const carried = kinds.map((isNumeric) => (isNumeric ? new Float64Array(count) : new Array<string>(count)));
  const columns: (Float64Array | (string | number)[])[] = [...inputs, ...carried];
  const distinct = Math.min(count, spool.count);
  for (let done = 0; done < distinct; ) {
    const row = (start + done) % spool.count;
    const from = row % PAGE_ROWS;
    const page = readPage(spool, Math.floor(row / PAGE_ROWS), withCarried);
    const length = Math.min(page[0].length - from, distinct - done);
    columns.forEach((column, i) => {
      for (let at = 0; at < length; at++) column[done + at] = page[i][from + at];
    });
    done += length;
  }
  for (const column of columns) for (let done = distinct; done < count; done *= 2) column.copyWithin(done, 0, done);
  return { inputs, carried };
}
