import { FormatFault } from "../errors.js";
import { type Codecs, checkExpansion } from "./codecs.js";
import type { Codec } from "./decoder.js";

/** Two letters for the algorithm, a method byte, then the stored and decoded lengths in three bytes each. */
const HEADER_BYTES = 9;
const LZ4_CHECKSUM_BYTES = 8;

const ALGORITHMS = new Map<string, Codec>([
  ["ZL", "zlib"],
  ["CS", "deflate"],
  ["XZ", "xz"],
  ["ZS", "zstd"],
  ["L4", "lz4"],
]);

interface Block {
  readonly codec: Codec;
  readonly stored: Uint8Array;
  readonly length: number;
}

/**
 * Decodes ROOT's compressed form of `length` bytes: a run of blocks of up to 16 MiB each.
 * `allocate` gives the memory for the result, and is asked only once the block headers bear the length out.
 */
export function decompressBlocks(
  codecs: Codecs,
  stored: Uint8Array,
  length: number,
  allocate: (length: number) => Uint8Array = (size) => new Uint8Array(size),
): Uint8Array {
  const blocks = splitBlocks(stored, length);
  const target = allocate(length);
  let position = 0;
  for (const block of blocks) {
    const payload = block.codec === "lz4" ? verifiedLz4(codecs, block.stored) : block.stored;
    codecs.decompress(block.codec, payload, target.subarray(position, position + block.length));
    position += block.length;
  }
  return target;
}

function splitBlocks(stored: Uint8Array, expected: number): Block[] {
  const blocks: Block[] = [];
  let total = 0;
  for (let at = 0; total < expected && at + HEADER_BYTES <= stored.length; ) {
    const tag = String.fromCharCode(stored[at], stored[at + 1]);
    const codec = ALGORITHMS.get(tag);
    if (!codec) throw new FormatFault(`corrupt, or compressed with the unknown algorithm ${JSON.stringify(tag)}`);
    const storedLength = uint24(stored, at + 3);
    const length = uint24(stored, at + 6);
    const end = at + HEADER_BYTES + storedLength;
    if (end > stored.length || length === 0) throw new FormatFault("corrupt: a compressed block has a wrong length");
    checkExpansion(codec, storedLength, length);
    blocks.push({ codec, stored: stored.subarray(at + HEADER_BYTES, end), length });
    total += length;
    at = end;
  }
  if (total !== expected) {
    throw new FormatFault(`corrupt: the compressed blocks hold ${total} bytes where ${expected} are expected`);
  }
  return blocks;
}

function uint24(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);
}

function verifiedLz4(codecs: Codecs, stored: Uint8Array): Uint8Array {
  const payload = stored.subarray(LZ4_CHECKSUM_BYTES);
  if (Buffer.compare(codecs.xxhash64(payload), stored.subarray(0, LZ4_CHECKSUM_BYTES)) === 0) return payload;
  throw new FormatFault("corrupt lz4 data: its checksum does not match");
}
