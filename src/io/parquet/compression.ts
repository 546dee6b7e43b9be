import { brotliDecompressSync } from "node:zlib";
import type { CompressionCodec } from "hyparquet";
import { type Codecs, checkExpansion } from "../codecs/codecs.js";
import { FormatFault, messageOf } from "../errors.js";
import type { ReadStatistics } from "../event-file.js";
import { viewOf } from "../pages/bits.js";
import type { Lease } from "../pages/lease.js";
import { decompressSnappy, GREATEST_SNAPPY_EXPANSION } from "./snappy.js";

const SHARED_CODECS = { GZIP: "gzip", ZSTD: "zstd", LZ4: "lz4", LZ4_RAW: "lz4" } as const;

export type ReadableCodec = Exclude<CompressionCodec, "LZO">;

export function isReadableCodec(codec: CompressionCodec | undefined): codec is ReadableCodec {
  return codec !== undefined && codec !== "LZO";
}

export class Decompressor {
  constructor(
    private readonly codecs: Codecs,
    private readonly statistics: ReadStatistics,
  ) {}

  /** Gives exactly `length` bytes, at the start of a buffer from `lease`. */
  decompress(codec: ReadableCodec, stored: Uint8Array, length: number, lease: Lease): Uint8Array {
    if (length === 0) return lease.bytes(0);
    const began = performance.now();
    const bytes = this.decode(codec, stored, length, lease);
    this.statistics.decompressSeconds += (performance.now() - began) / 1000;
    if (bytes.length !== length) throw wrongLength(length);
    return bytes;
  }

  private decode(codec: ReadableCodec, stored: Uint8Array, length: number, lease: Lease): Uint8Array {
    if (codec === "UNCOMPRESSED") return lease.copyOf(stored);
    if (codec === "BROTLI") return lease.copyOf(decompressBrotli(stored, length));
    if (codec !== "SNAPPY") checkExpansion(SHARED_CODECS[codec], stored.length, length);
    else if (length > stored.length * GREATEST_SNAPPY_EXPANSION) throw wrongLength(length);
    const target = lease.bytes(length);
    if (codec === "SNAPPY") decompressSnappy(stored, target);
    else {
      const blocks = (codec === "LZ4" && hadoopBlocks(stored, target)) || [{ stored, target }];
      for (const block of blocks) this.codecs.decompress(SHARED_CODECS[codec], block.stored, block.target);
    }
    return target;
  }
}

function wrongLength(length: number): FormatFault {
  return new FormatFault(`corrupt: a page does not hold the ${length} bytes that its header states`);
}

function decompressBrotli(stored: Uint8Array, length: number): Uint8Array {
  try {
    return brotliDecompressSync(stored, { maxOutputLength: length });
  } catch (error) {
    throw new FormatFault(`corrupt brotli data (${messageOf(error)})`);
  }
}

interface Block {
  readonly stored: Uint8Array;
  readonly target: Uint8Array;
}

/** Under the name LZ4, some writers put two lengths before each block, as Hadoop does, and others one bare block. */
function hadoopBlocks(stored: Uint8Array, target: Uint8Array): Block[] | undefined {
  const view = viewOf(stored);
  const blocks: Block[] = [];
  let read = 0;
  let written = 0;
  while (read + 8 <= stored.length) {
    const writtenEnd = written + view.getUint32(read);
    const readEnd = read + 8 + view.getUint32(read + 4);
    blocks.push({ stored: stored.subarray(read + 8, readEnd), target: target.subarray(written, writtenEnd) });
    read = readEnd;
    written = writtenEnd;
  }
  return read === stored.length && written === target.length ? blocks : undefined;
}
