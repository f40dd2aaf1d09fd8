import { type AsyncBuffer, type ColumnMetaData, type FileMetaData, parquetRead } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { readRleBitPackedHybrid } from "hyparquet/src/encoding.js";
import type { Column, Field, Rows } from "./rows.js";

/** The reverse of `writeTypedColumn`, and for the same reason: the library's own reader boxes every value. */
function readTypedColumn(bytes: ArrayBuffer, { categories }: Field, meta: ColumnMetaData): Float64Array {
  const reader = { view: new DataView(bytes), offset: 0 };
  const doubles = (length: number) => new Float64Array(bytes.slice(reader.offset, reader.offset + length));
  const count = Number(meta.num_values);
  const present = count - Number(meta.statistics?.null_count);
  const first = parquetHeader(reader);
  const hasDictionary = first.type === "DICTIONARY_PAGE";
  // The dictionary of categories is their list, so a position in it is the value.
  const entries = hasDictionary && !categories ? doubles(first.compressed_page_size) : undefined;
  if (hasDictionary) {
    reader.offset += first.compressed_page_size;
    parquetHeader(reader);
  }
  const isPresent = new Uint8Array(count);
  readRleBitPackedHybrid(reader, 1, isPresent);
  if (!hasDictionary) return withNulls(doubles(8 * present), isPresent);
  const positions = new Int32Array(present);
  const width = reader.view.getUint8(reader.offset++);
  readRleBitPackedHybrid(reader, width, positions, bytes.byteLength - reader.offset);
  return withNulls(entries ? lookUp(entries, positions) : new Float64Array(positions), isPresent);
}

function lookUp(entries: Float64Array, positions: Int32Array): Float64Array {
  const values = new Float64Array(positions.length);
  for (let row = 0; row < positions.length; row++) values[row] = entries[positions[row]];
  return values;
}

function withNulls(values: Float64Array, isPresent: Uint8Array): Float64Array {
  if (values.length === isPresent.length) return values;
  const column = new Float64Array(isPresent.length);
  for (let row = 0, next = 0; row < column.length; row++) column[row] = isPresent[row] ? values[next++] : Number.NaN;
  return column;
}

async function readFreeText(file: AsyncBuffer, metadata: FileMetaData, name: string): Promise<string[]> {
  const texts = new Array<string>(Number(metadata.num_rows));
  await parquetRead({
    file,
    metadata,
    columns: [name],
    onChunk({ columnData, rowStart }) {
      for (let row = 0; row < columnData.length; row++) texts[rowStart + row] = columnData[row] ?? "";
    },
  });
  return texts;
}

/** One row group of a file that src/store/parquet.ts wrote. */
export async function readGroup(
  file: AsyncBuffer,
  metadata: FileMetaData,
  index: number,
  fields: readonly Field[],
): Promise<Rows> {
  const group = metadata.row_groups[index];
  const alone = { ...metadata, num_rows: group.num_rows, row_groups: [group] };
  const readColumn = async (field: Field, place: number): Promise<Column> => {
    if (field.type === "text" && !field.categories) return readFreeText(file, alone, field.name);
    const meta = group.columns[place].meta_data as ColumnMetaData;
    const start = Number(meta.dictionary_page_offset ?? meta.data_page_offset);
    return readTypedColumn(await file.slice(start, start + Number(meta.total_compressed_size)), field, meta);
  };
  return { count: Number(group.num_rows), columns: await Promise.all(fields.map(readColumn)) };
}
