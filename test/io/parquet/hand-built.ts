import { writeFileSync } from "node:fs";
import type { CompressionCodec, SchemaElement } from "hyparquet";
import { ByteWriter } from "hyparquet-writer";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";

interface Page {
  repetitions: number[];
  definitions: number[];
  values: number[];
  crc?: number;
}

interface Options {
  codec?: CompressionCodec;
  compress?: (body: Buffer) => Uint8Array;
  nullCount?: bigint;
}

/** The list `x` of nullable int32: definition level 0 is an empty list, 1 a null and 2 a value. */
const SCHEMA: SchemaElement[] = [
  { name: "root", num_children: 1 },
  { name: "x", repetition_type: "REQUIRED", converted_type: "LIST", num_children: 1 },
  { name: "list", repetition_type: "REPEATED", num_children: 1 },
  { name: "element", repetition_type: "OPTIONAL", type: "INT32" },
];

function int32s(values: number[]) {
  return Buffer.from(Int32Array.from(values).buffer);
}

/** Each level as a run of one. */
function encodeLevels(levels: number[]) {
  return Buffer.concat([int32s([2 * levels.length]), Buffer.from(levels.flatMap((level) => [2, level]))]);
}

/** Writes version 1 pages just as given, for layouts that no library at hand produces. */
export function writeListPages(path: string, rows: number, pages: Page[], options: Options = {}) {
  const { codec = "UNCOMPRESSED", compress = (body) => body, nullCount } = options;
  const writer = new ByteWriter();
  writer.appendBytes(Buffer.from("PAR1"));
  for (const { repetitions, definitions, values, crc } of pages) {
    const body = Buffer.concat([encodeLevels(repetitions), encodeLevels(definitions), int32s(values)]);
    const stored = compress(body);
    writePageHeader(writer, {
      type: "DATA_PAGE",
      uncompressed_page_size: body.length,
      compressed_page_size: stored.length,
      crc,
      data_page_header: {
        num_values: definitions.length,
        encoding: "PLAIN",
        definition_level_encoding: "RLE",
        repetition_level_encoding: "RLE",
      },
    });
    writer.appendBytes(stored);
  }
  const size = BigInt(writer.offset - 4);
  const chunk = {
    type: "INT32" as const,
    encodings: ["PLAIN" as const],
    path_in_schema: ["x", "list", "element"],
    codec,
    num_values: BigInt(pages.flatMap((page) => page.definitions).length),
    total_uncompressed_size: size,
    total_compressed_size: size,
    data_page_offset: 4n,
    statistics: nullCount === undefined ? undefined : { null_count: nullCount },
  };
  const group = { columns: [{ file_offset: 4n, meta_data: chunk }], total_byte_size: size, num_rows: BigInt(rows) };
  writeMetadata(writer, {
    version: 1,
    schema: SCHEMA,
    num_rows: BigInt(rows),
    row_groups: [group],
    metadata_length: 0,
  });
  writer.appendBytes(Buffer.from("PAR1"));
  writeFileSync(path, new Uint8Array(writer.getBuffer()));
  return path;
}
