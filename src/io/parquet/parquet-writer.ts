import { gzipSync } from "node:zlib";
import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { writeColumn } from "hyparquet-writer/src/column.js";
import type { EventWriter, OutputBranch } from "../event-writer.js";
import { isFloat, type StoredType } from "../schema.js";
import { BranchBuffer } from "../writing/branch-buffer.js";
import { checkNamesDiffer } from "../writing/branch-names.js";
import { type ClusterSink, ClusterWriter } from "../writing/cluster-writer.js";
import { OutputFile } from "../writing/output-file.js";

export type ParquetCompression = "none" | "snappy" | "zlib" | "zstd";

export interface ParquetOptions {
  /** The default is snappy. */
  readonly compression?: ParquetCompression;
  /** Events per row group. Row groups of very wide events end sooner, to bound memory. */
  readonly clusterSize?: number;
}

// The writer has its own copy of hyparquet, whose types differ from those of ours.
type SchemaElement = ParquetWriter["schema"][number];
type RowGroup = ParquetWriter["row_groups"][number];
type Compressors = ConstructorParameters<typeof ParquetWriter>[0]["compressors"];
type PageData = Parameters<typeof writeColumn>[0]["pageData"];
type Value = number | bigint | boolean | string | null;

const codecs: Record<ParquetCompression, ParquetWriter["codec"]> = {
  none: "UNCOMPRESSED",
  snappy: "SNAPPY",
  zlib: "GZIP",
  zstd: "ZSTD",
};

const parquetTypes: Record<StoredType, Pick<SchemaElement, "type" | "converted_type">> = {
  bool: { type: "BOOLEAN" },
  int8: { type: "INT32", converted_type: "INT_8" },
  uint8: { type: "INT32", converted_type: "UINT_8" },
  int16: { type: "INT32", converted_type: "INT_16" },
  uint16: { type: "INT32", converted_type: "UINT_16" },
  int32: { type: "INT32" },
  uint32: { type: "INT32", converted_type: "UINT_32" },
  int64: { type: "INT64" },
  uint64: { type: "INT64", converted_type: "UINT_64" },
  float32: { type: "FLOAT" },
  float64: { type: "DOUBLE" },
  string: { type: "BYTE_ARRAY", converted_type: "UTF8" },
};

const pageSize = 2 ** 20;

/** Each branch is a top-level column, and only `optional` branches may hold nulls. */
export async function createParquetWriter(
  path: string,
  branches: readonly OutputBranch[],
  { compression = "snappy", clusterSize }: ParquetOptions = {},
): Promise<EventWriter> {
  checkNamesDiffer(path, branches);
  const root: SchemaElement = { name: "events", num_children: branches.length };
  const bytes = new ByteWriter();
  const parquet = new ParquetWriter({
    writer: bytes,
    schema: [root, ...branches.flatMap(schemaOf)],
    codec: codecs[compression],
    compressors: await loadCompressors(compression),
    createdBy: "selgen",
  });
  const file = new OutputFile(path);
  const drain = (): void => {
    file.append(bytes.getBytes());
    bytes.index = 0;
  };
  const buffers = branches.map((branch) => new BranchBuffer(branch, path, branch.optional ?? false));
  const sink: ClusterSink = {
    buffers,
    async store(entries) {
      parquet.row_groups.push(writeRowGroup(parquet, buffers, entries));
      parquet.num_rows += BigInt(entries);
      drain();
    },
    async finish(notes) {
      parquet.kvMetadata = [...notes].map(([key, value]) => ({ key, value }));
      await parquet.finish();
      drain();
    },
  };
  return new ClusterWriter(file, sink, clusterSize);
}

async function loadCompressors(compression: ParquetCompression): Promise<Compressors> {
  if (compression !== "zstd") return { GZIP: (page) => gzipSync(page, { level: 1 }) };
  const { default: zstd } = await import("@foxglove/wasm-zstd");
  await zstd.isLoaded;
  return { ZSTD: (page) => zstd.compress(page) };
}

/** The elements from a branch's column down to its values. */
function schemaOf({ name, type, list, optional }: OutputBranch): SchemaElement[] {
  const values: SchemaElement = { name, ...parquetTypes[type], repetition_type: optional ? "OPTIONAL" : "REQUIRED" };
  if (!list) return [values];
  return [
    { name, repetition_type: "REQUIRED", converted_type: "LIST", num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    { ...values, name: "element" },
  ];
}

/** The library's own `write` wants an array for each list; its column writer takes the flat values that we hold. */
function writeRowGroup(parquet: ParquetWriter, buffers: readonly BranchBuffer[], entries: number): RowGroup {
  const { writer, codec, compressors } = parquet;
  const start = writer.offset;
  const columns = buffers.map((buffer) => {
    const { name, type, list, optional } = buffer.branch;
    const schemaPath = [parquet.schema[0], ...schemaOf(buffer.branch)];
    const element = schemaPath[schemaPath.length - 1];
    // Measured floats seldom repeat, so looking for a dictionary would only cost time.
    const encoding = isFloat(type) ? ("PLAIN" as const) : undefined;
    const settings = { codec, compressors, pageSize, encoding, columnIndex: false, offsetIndex: false };
    const column = { ...settings, columnName: name, element, schemaPath, stats: optional || !(list || isFloat(type)) };
    return writeColumn({ writer, column, pageData: list ? listPage(buffer) : scalarPage(buffer) }).chunk;
  });
  return {
    columns,
    num_rows: BigInt(entries),
    total_byte_size: columns.reduce((sum, chunk) => sum + (chunk.meta_data?.total_uncompressed_size ?? 0n), 0n),
    total_compressed_size: BigInt(writer.offset - start),
  };
}

function valueAt({ branch, numbers, strings, nulls }: BranchBuffer, index: number): Value {
  if (nulls.size > 0 && nulls.has(index)) return null;
  if (branch.type === "string") return strings[index];
  return branch.type === "bool" ? numbers[index] !== 0 : numbers[index];
}

function scalarPage(buffer: BranchBuffer): PageData {
  const values = new Array<Value>(buffer.length);
  for (let index = 0; index < buffer.length; index++) values[index] = valueAt(buffer, index);
  const { optional } = buffer.branch;
  const definitionLevels = optional ? values.map((value) => Number(value !== null)) : [];
  return { values, definitionLevels, repetitionLevels: [], maxDefinitionLevel: optional ? 1 : 0 };
}

/** An empty list takes one slot, with no value and both levels at 0. */
function listPage(buffer: BranchBuffer): PageData {
  const { entries, offsets } = buffer;
  const maxDefinitionLevel = buffer.branch.optional ? 2 : 1;
  let slots = 0;
  for (let entry = 0; entry < entries; entry++) slots += Math.max(1, offsets[entry + 1] - offsets[entry]);
  const values = new Array<Value>(slots).fill(null);
  const definitionLevels = new Array<number>(slots).fill(0);
  const repetitionLevels = new Array<number>(slots).fill(0);
  for (let entry = 0, slot = 0; entry < entries; entry++) {
    const from = offsets[entry];
    if (from === offsets[entry + 1]) slot++;
    for (let index = from; index < offsets[entry + 1]; index++, slot++) {
      values[slot] = valueAt(buffer, index);
      definitionLevels[slot] = values[slot] === null ? 1 : maxDefinitionLevel;
      if (index > from) repetitionLevels[slot] = 1;
    }
  }
  return { values, definitionLevels, repetitionLevels, maxDefinitionLevel };
}
