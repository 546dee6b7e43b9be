import type { CompressionCodec } from "hyparquet";
import { CompressionCodecs } from "hyparquet/src/constants.js";
import { ThriftCursor } from "./thrift.js";

// Row groups are nearly all of a footer, and the library takes several times as long to decode every field of them.
// The field numbers are those of parquet.thrift.

const FILE = { rowGroups: 4 } as const;
const GROUP = { columns: 1, rows: 3 } as const;
const CHUNK = { filePath: 1, metadata: 3, cryptoMetadata: 8 } as const;
const METADATA = {
  codec: 4,
  count: 5,
  length: 7,
  dataOffset: 9,
  dictionaryOffset: 11,
  statistics: 12,
  sizes: 16,
} as const;
const STATISTICS = { nullCount: 3 } as const;
const SIZES = { definitionHistogram: 3 } as const;
const EMPTY_LIST_OF_STRUCTS = 0x0c;

/** One column of one row group. What the footer does not state is NaN or undefined. */
export class ChunkRecord {
  isDescribed = false;
  isEncrypted = false;
  filePath: string | undefined;
  codec: CompressionCodec | undefined;
  count = Number.NaN;
  length = Number.NaN;
  dataOffset = Number.NaN;
  dictionaryOffset = Number.NaN;
  nullCount = Number.NaN;
  definitionHistogram: readonly number[] | undefined;
}

export interface RowGroup {
  rows: number;
  chunks: readonly ChunkRecord[];
}

/** Takes the row groups out of a footer. The library, which allocates each list at its stated size, may parse the rest. */
export function takeRowGroups(footer: Uint8Array): { groups: RowGroup[]; rest: Uint8Array } {
  const cursor = new ThriftCursor(footer);
  let groups: RowGroup[] = [];
  let parts = [footer];
  for (let id = cursor.nextField(0); id > 0; id = cursor.nextField(id)) {
    const start = cursor.position;
    if (id === FILE.rowGroups) {
      groups = cursor.list(() => readGroup(cursor));
      parts = [footer.subarray(0, start), Uint8Array.of(EMPTY_LIST_OF_STRUCTS), footer.subarray(cursor.position)];
    } else cursor.skip();
  }
  return { groups, rest: Buffer.concat(parts) };
}

function readGroup(cursor: ThriftCursor): RowGroup {
  const group: RowGroup = { rows: Number.NaN, chunks: [] };
  for (let id = cursor.nextField(0); id > 0; id = cursor.nextField(id)) {
    if (id === GROUP.columns) group.chunks = cursor.list(() => readChunk(cursor));
    else if (id === GROUP.rows) group.rows = cursor.integer();
    else cursor.skip();
  }
  if (!(group.rows >= 0)) throw new Error("a row group does not say how many rows it has");
  return group;
}

function readChunk(cursor: ThriftCursor): ChunkRecord {
  const chunk = new ChunkRecord();
  for (let id = cursor.nextField(0); id > 0; id = cursor.nextField(id)) {
    chunk.isEncrypted ||= id === CHUNK.cryptoMetadata;
    if (id === CHUNK.filePath) chunk.filePath = cursor.text();
    else if (id === CHUNK.metadata) readMetadata(cursor, chunk);
    else cursor.skip();
  }
  return chunk;
}

function readMetadata(cursor: ThriftCursor, chunk: ChunkRecord): void {
  chunk.isDescribed = true;
  for (let id = cursor.nextField(0); id > 0; id = cursor.nextField(id)) {
    if (id === METADATA.codec) chunk.codec = CompressionCodecs[cursor.integer()];
    else if (id === METADATA.count) chunk.count = cursor.integer();
    else if (id === METADATA.length) chunk.length = cursor.integer();
    else if (id === METADATA.dataOffset) chunk.dataOffset = cursor.integer();
    else if (id === METADATA.dictionaryOffset) chunk.dictionaryOffset = cursor.integer();
    else if (id === METADATA.statistics) readStatistics(cursor, chunk);
    else if (id === METADATA.sizes) readSizes(cursor, chunk);
    else cursor.skip();
  }
}

function readStatistics(cursor: ThriftCursor, chunk: ChunkRecord): void {
  for (let id = cursor.nextField(0); id > 0; id = cursor.nextField(id)) {
    if (id === STATISTICS.nullCount) chunk.nullCount = cursor.integer();
    else cursor.skip();
  }
}

function readSizes(cursor: ThriftCursor, chunk: ChunkRecord): void {
  for (let id = cursor.nextField(0); id > 0; id = cursor.nextField(id)) {
    if (id === SIZES.definitionHistogram) chunk.definitionHistogram = cursor.list(() => cursor.integer());
    else cursor.skip();
  }
}
