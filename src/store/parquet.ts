import type { ColumnChunk, SchemaElement } from "hyparquet";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { ParquetWriter } from "hyparquet-writer/src/parquet-writer.js";
import type { Chunk, Frame, Metadata } from "./format.js";
import { writeTypedColumn } from "./parquet-column.js";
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

function movedColumn({ file_offset, meta_data }: ColumnChunk, distance: number): ColumnChunk {
  const by = BigInt(distance);
  return {
    file_offset: file_offset + by,
    meta_data: meta_data && {
      ...meta_data,
      data_page_offset: meta_data.data_page_offset + by,
      dictionary_page_offset:
        meta_data.dictionary_page_offset === undefined ? undefined : meta_data.dictionary_page_offset + by,
    },
  };
}

function writeFreeText(writer: ByteWriter, field: Field, column: Column): ColumnChunk {
  const own = new ByteWriter();
  const file = new ParquetWriter({ writer: own, schema: schemaOf([field]) });
  const columnData = [{ name: field.name, data: textsOf(field, column, null), offsetIndex: false }];
  file.write({ columnData, rowGroupSize: column.length, pageSize: 0 });
  const chunk = movedColumn(file.row_groups[0].columns[0], writer.offset - MAGIC.length);
  writer.appendBytes(own.getBytes().subarray(MAGIC.length));
  return chunk;
}

/** Each chunk is one row group. */
export function encoder(fields: readonly Field[]): (rows: Rows) => Chunk {
  return ({ count, columns }) => {
    const writer = new ByteWriter(8 * count * fields.length + 1024);
    const chunks = fields.map((field, i) => {
      const column = columns[i];
      return ArrayBuffer.isView(column)
        ? writeTypedColumn(writer, field, column)
        : writeFreeText(writer, field, column);
    });
    const size = chunks.reduce((sum, { meta_data }) => sum + (meta_data?.total_uncompressed_size ?? 0n), 0n);
    return {
      bytes: writer.getBytes().slice(),
      group: { columns: chunks, total_byte_size: size, num_rows: BigInt(count) },
    };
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
      file.row_groups.push({ ...group, columns: group.columns.map((column) => movedColumn(column, offset)) });
      file.num_rows += group.num_rows;
    },
    tail() {
      file.finish();
      return writer.getBytes().subarray(MAGIC.length);
    },
  };
}
