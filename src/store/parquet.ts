import type { RowGroup, SchemaElement } from "hyparquet";
import { ByteWriter, type ColumnSource, ParquetWriter } from "hyparquet-writer";
import type { Chunk, Frame, Metadata } from "./format.js";
import { type Column, type Field, type Rows, textsOf } from "./rows.js";

const MAGIC = new TextEncoder().encode("PAR1");

function schemaOf(fields: readonly Field[]): SchemaElement[] {
  const columns = fields.map(
    ({ name, type }): SchemaElement => ({
      name,
      repetition_type: "OPTIONAL",
      ...(type === "number" ? { type: "DOUBLE" } : { type: "BYTE_ARRAY", converted_type: "UTF8" }),
    }),
  );
  return [{ name: "root", num_children: fields.length }, ...columns];
}

function withNulls(numbers: Column): ColumnSource["data"] {
  const values = numbers as Float64Array;
  if (!values.includes(Number.NaN)) return values;
  const cells = new Array<number | null>(values.length);
  for (let row = 0; row < values.length; row++) cells[row] = Number.isNaN(values[row]) ? null : values[row];
  return cells;
}

function sourceOf(field: Field, column: Column): ColumnSource {
  const { name, type, repeats } = field;
  if (type === "text") return { name, data: textsOf(field, column, null) };
  // Computed doubles hardly compress, so the attempt would only cost time.
  return { name, data: withNulls(column), ...(!repeats && { encoding: "PLAIN", codec: "UNCOMPRESSED" }) };
}

function moved(group: RowGroup, distance: number): RowGroup {
  const by = BigInt(distance);
  const columns = group.columns.map(({ file_offset, meta_data }) => ({
    file_offset: file_offset + by,
    meta_data: meta_data && {
      ...meta_data,
      data_page_offset: meta_data.data_page_offset + by,
      dictionary_page_offset:
        meta_data.dictionary_page_offset === undefined ? undefined : meta_data.dictionary_page_offset + by,
    },
  }));
  return { ...group, columns };
}

/** Each chunk is one row group. */
export function encoder(fields: readonly Field[]): (rows: Rows) => Chunk {
  const schema = schemaOf(fields);
  return ({ count, columns }) => {
    const writer = new ByteWriter(8 * count * fields.length + 1024);
    const file = new ParquetWriter({ writer, schema });
    const columnData = fields.map((field, i) => ({ ...sourceOf(field, columns[i]), offsetIndex: false }));
    file.write({ columnData, rowGroupSize: count, pageSize: 0 });
    return { bytes: writer.getBytes().slice(MAGIC.length), group: moved(file.row_groups[0], -MAGIC.length) };
  };
}

export function frame(fields: readonly Field[], metadata: Metadata): Frame {
  const writer = new ByteWriter();
  const kvMetadata = Object.entries(metadata).map(([key, value]) => ({ key, value }));
  const file = new ParquetWriter({ writer, schema: schemaOf(fields), kvMetadata });
  return {
    head: MAGIC,
    place({ group }, offset) {
      if (!group) return;
      file.row_groups.push(moved(group, offset));
      file.num_rows += group.num_rows;
    },
    tail() {
      file.finish();
      return writer.getBytes().subarray(MAGIC.length);
    },
  };
}
