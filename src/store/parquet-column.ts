/**
 * Parquet columns straight from typed arrays, out of the library's page headers and run-length coder. Its own column
 * writer boxes every value several times, which costs ten times as much as computing R0.
 */
import type { ColumnChunk, Statistics } from "hyparquet";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { hashOfDouble } from "./double-hash.js";
import type { Field } from "./rows.js";

interface Dictionary {
  /** In Parquet's plain encoding. */
  entries: Uint8Array;
  size: number;
  positions: Int32Array;
}

const bytesOf = ({ buffer, byteOffset, byteLength }: Float64Array) => new Uint8Array(buffer, byteOffset, byteLength);

/** The values that are not null, and the page's opening, which tells the rows that have one. */
function withoutNulls(column: Float64Array): { values: Float64Array; levels: Uint8Array } {
  const writer = new ByteWriter();
  writer.appendUint32(0);
  let values = column;
  if (column.includes(Number.NaN)) {
    const isPresent = new Int32Array(column.length);
    values = new Float64Array(column.length);
    let count = 0;
    for (let row = 0; row < column.length; row++) {
      if (Number.isNaN(column[row])) continue;
      isPresent[row] = 1;
      values[count++] = column[row];
    }
    values = values.subarray(0, count);
    writeRleBitPackedHybrid(writer, isPresent, 1);
  } else {
    // One run of ones.
    writer.appendVarInt(2 * column.length);
    writer.appendUint8(1);
  }
  writer.view.setUint32(0, writer.offset - 4, true);
  return { values, levels: writer.getBytes() };
}

function boundsOf(values: Float64Array): Statistics {
  let least = Infinity;
  let most = -Infinity;
  for (let row = 0; row < values.length; row++) {
    if (values[row] < least) least = values[row];
    if (values[row] > most) most = values[row];
  }
  // The format wants a zero bound to take in both zeros.
  return values.length === 0 ? {} : { min_value: least === 0 ? -0 : least, max_value: most === 0 ? 0 : most };
}

/** The distinct values by their bits, found by open addressing. Nothing where over half of them differ. */
function numberDictionary(values: Float64Array): Dictionary | undefined {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const shift = Math.clz32(values.length);
  /** For each slot, 1 more than the first row with its value. */
  const slots = new Int32Array(2 ** (32 - shift));
  const distinct = new Float64Array(values.length >> 1);
  const positions = new Int32Array(values.length);
  let size = 0;
  for (let row = 0; row < values.length; row++) {
    const low = words[2 * row];
    const high = words[2 * row + 1];
    let slot = hashOfDouble(low, high) >>> shift;
    while (slots[slot] > 0 && (words[2 * slots[slot] - 2] !== low || words[2 * slots[slot] - 1] !== high)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    if (slots[slot] > 0) positions[row] = positions[slots[slot] - 1];
    else if (size === distinct.length) return undefined;
    else {
      slots[slot] = row + 1;
      distinct[size] = values[row];
      positions[row] = size++;
    }
  }
  return { entries: bytesOf(distinct.subarray(0, size)), size, positions };
}

function categoryDictionary(categories: readonly string[], codes: Float64Array): Dictionary {
  const writer = new ByteWriter();
  for (const category of categories) {
    writer.appendUint32(Buffer.byteLength(category));
    writer.appendBytes(Buffer.from(category));
  }
  return { entries: writer.getBytes(), size: categories.length, positions: new Int32Array(codes) };
}

function packedPositions({ size, positions }: Dictionary): Uint8Array {
  const width = Math.max(1, Math.ceil(Math.log2(size)));
  const writer = new ByteWriter();
  writer.appendUint8(width);
  writeRleBitPackedHybrid(writer, positions, width);
  return writer.getBytes();
}

const sizes = (bytes: number) => ({ compressed_page_size: bytes, uncompressed_page_size: bytes });

/** Writes numbers or categories as one page, uncompressed, as computed doubles hardly compress. */
export function writeTypedColumn(writer: ByteWriter, field: Field, column: Float64Array | Uint8Array): ColumnChunk {
  const { name, categories, repeats } = field;
  const { values, levels } = withoutNulls(column instanceof Float64Array ? column : new Float64Array(column));
  const triesDictionary = repeats && values.length > 0;
  const dictionary = categories ? categoryDictionary(categories, values) : triesDictionary && numberDictionary(values);
  const start = writer.offset;
  if (dictionary) {
    const dictionary_page_header = { num_values: dictionary.size, encoding: "PLAIN" } as const;
    writePageHeader(writer, { type: "DICTIONARY_PAGE", ...sizes(dictionary.entries.length), dictionary_page_header });
    writer.appendBytes(dictionary.entries);
  }
  const dataStart = writer.offset;
  const encoding = dictionary ? "RLE_DICTIONARY" : "PLAIN";
  const body = dictionary ? packedPositions(dictionary) : bytesOf(values);
  writePageHeader(writer, {
    type: "DATA_PAGE",
    ...sizes(levels.length + body.length),
    data_page_header: {
      num_values: column.length,
      encoding,
      definition_level_encoding: "RLE",
      repetition_level_encoding: "RLE",
    },
  });
  writer.appendBytes(levels);
  writer.appendBytes(body);
  return {
    file_offset: BigInt(start),
    meta_data: {
      type: categories ? "BYTE_ARRAY" : "DOUBLE",
      encodings: dictionary ? ["PLAIN", "RLE", encoding] : ["PLAIN", "RLE"],
      path_in_schema: [name],
      codec: "UNCOMPRESSED",
      num_values: BigInt(column.length),
      total_compressed_size: BigInt(writer.offset - start),
      total_uncompressed_size: BigInt(writer.offset - start),
      data_page_offset: BigInt(dataStart),
      dictionary_page_offset: dictionary ? BigInt(start) : undefined,
      statistics: { ...(!categories && boundsOf(values)), null_count: BigInt(column.length - values.length) },
    },
  };
}
