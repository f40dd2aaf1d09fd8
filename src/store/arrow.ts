import { type Batch, batchType, Column, field, float64, Table, tableToIPC, utf8 } from "@uwdata/flechette";
import type { Chunk, Frame, Metadata } from "./format.js";
import { type Column as Cells, type Field, type Rows, textsOf } from "./rows.js";

/** The marker and the length that stand before each message. An empty message ends the stream. */
const PREFIX_BYTES = 8;
/** "ARROW1", padded at the start of a file. At its end it follows the length of the footer. */
const MAGIC_BYTES = 8;
const TRAILER_BYTES = 10;
/** The footer's field that lists the record batches, and the size of each entry (Arrow's File.fbs). */
const BATCHES_FIELD = 3;
const ENTRY_BYTES = 24;

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
const messageLength = (bytes: Uint8Array, at: number) => PREFIX_BYTES + viewOf(bytes).getInt32(at + 4, true);
const typeOf = ({ type }: Field) => (type === "number" ? float64() : utf8());

function textBuffers(texts: readonly string[]) {
  const offsets = new Int32Array(texts.length + 1);
  let size = 0;
  for (let row = 0; row < texts.length; row++) {
    if (row === 0 || texts[row] !== texts[row - 1]) size = Buffer.byteLength(texts[row]);
    offsets[row + 1] = offsets[row] + size;
  }
  return { offsets, values: new TextEncoder().encode(texts.join("")) };
}

function batchOf(of: Field, cells: Cells): Batch<unknown> {
  const texts = of.type === "text" ? textsOf(of, cells, "") : undefined;
  const length = cells.length;
  const validity = new Uint8Array(Math.ceil(length / 8));
  let nullCount = 0;
  for (let row = 0; row < length; row++) {
    if (texts ? texts[row] === "" : Number.isNaN(cells[row])) nullCount++;
    else validity[row >> 3] |= 1 << (row & 7);
  }
  // NaNs differ in their bits from machine to machine, so none is left under a null.
  const numbers = () => (nullCount > 0 ? (cells as Float64Array).map((x) => (Number.isNaN(x) ? 0 : x)) : cells);
  const type = typeOf(of);
  const buffers = texts ? textBuffers(texts) : { values: numbers() };
  return new (batchType(type))({ length, nullCount, type, validity, ...buffers });
}

function encode(fields: readonly Field[], batches: Batch<unknown>[][], metadata?: Metadata): Uint8Array {
  const schema = {
    fields: fields.map((of) => field(of.name, typeOf(of))),
    metadata: new Map(Object.entries(metadata ?? {})),
  };
  const columns = fields.map((of, i) => new Column(batches[i], typeOf(of)));
  return tableToIPC(new Table(schema, columns), { format: metadata ? "file" : "stream" }) as Uint8Array;
}

/** Each chunk is one record batch: a stream without its schema and its end. */
export function encoder(fields: readonly Field[]): (rows: Rows) => Chunk {
  return ({ columns }) => {
    const stream = encode(
      fields,
      fields.map((of, i) => [batchOf(of, columns[i])]),
    );
    return { bytes: stream.slice(messageLength(stream, 0), -PREFIX_BYTES) };
  };
}

/** Follows the FlatBuffer from its root to the first entry of the list of record batches. */
function firstEntry(footer: DataView): number {
  const root = footer.getInt32(0, true);
  const fieldOffsets = root - footer.getInt32(root, true);
  const pointer = root + footer.getUint16(fieldOffsets + 4 + 2 * BATCHES_FIELD, true);
  return pointer + footer.getInt32(pointer, true) + 4;
}

/** The library writes only whole tables. So it writes one of empty batches, whose footer then gets the real places. */
export function frame(fields: readonly Field[], metadata: Metadata): Frame {
  const places: { offset: number; header: number; body: number }[] = [];
  const hollowFile = (batches: number) =>
    encode(
      fields,
      fields.map((of) => new Array(batches).fill(batchOf(of, new Float64Array(0)))),
      metadata,
    );
  const empty = hollowFile(0);
  return {
    head: empty.subarray(0, MAGIC_BYTES + messageLength(empty, MAGIC_BYTES)),
    place({ bytes }, offset) {
      const header = messageLength(bytes, 0);
      places.push({ offset, header, body: bytes.length - header });
    },
    tail() {
      const file = hollowFile(places.length);
      const start = file.length - TRAILER_BYTES - viewOf(file).getInt32(file.length - TRAILER_BYTES, true);
      const footer = viewOf(file.subarray(start));
      places.forEach(({ offset, header, body }, index) => {
        const entry = firstEntry(footer) + index * ENTRY_BYTES;
        footer.setBigInt64(entry, BigInt(offset), true);
        footer.setInt32(entry + 8, header, true);
        footer.setBigInt64(entry + 16, BigInt(body), true);
      });
      return Buffer.concat([Uint8Array.of(255, 255, 255, 255, 0, 0, 0, 0), file.subarray(start)]);
    },
  };
}
