import { readVarInt, readZigZagBigInt } from "hyparquet/src/thrift.js";
import { FormatFault } from "../errors.js";
import { readBits, unpackBits, viewOf } from "../pages/bits.js";

/** Fills `target` from the encoding that mixes runs of one value with bit-packed groups of eight. */
export function decodeHybrid(bytes: Uint8Array, width: number, target: Int32Array): void {
  if (width > 32) throw new FormatFault(`corrupt: a page has values of ${width} bits`);
  const view = viewOf(bytes);
  const reader = { view, offset: 0 };
  const count = target.length;
  const valueBytes = (width + 7) >> 3;
  for (let filled = 0; filled < count; ) {
    const header = readVarInt(reader);
    const length = header >>> 1;
    const end = Math.min(count, filled + (header & 1 ? 8 * length : length)) | 0;
    if (header & 1) {
      unpackBits(view, reader.offset, width, target, filled, end);
      reader.offset += length * width;
    } else {
      let value = 0;
      for (let byte = 0; byte < valueBytes; byte++) value |= view.getUint8(reader.offset++) << (8 * byte);
      for (let i = filled; i < end; i++) target[i] = value;
    }
    filled = end;
  }
}

/** Whether hybrid-encoded levels are one run of `value`, as in a page without nulls. */
export function isOneRun(bytes: Uint8Array, count: number, value: number): boolean {
  const reader = { view: viewOf(bytes), offset: 0 };
  return count === 0 || (readVarInt(reader) === 2 * count && bytes[reader.offset] === value);
}

/**
 * Decodes DELTA_BINARY_PACKED into `target`, at one or two words for each value, low word first.
 * Returns how many bytes it took.
 */
export function decodeDeltas(bytes: Uint8Array, wordsPerValue: 1 | 2, target: Int32Array): number {
  const view = viewOf(bytes);
  const reader = { view, offset: 0 };
  const blockLength = readVarInt(reader);
  const miniblocks = readVarInt(reader);
  const miniblockLength = blockLength / miniblocks;
  if (
    readVarInt(reader) * wordsPerValue !== target.length ||
    miniblocks <= 0 ||
    miniblockLength <= 0 ||
    miniblockLength % 8 !== 0
  ) {
    throw new FormatFault("corrupt: a page's deltas do not agree with its header");
  }
  let [low, high] = wordsOf(readZigZagBigInt(reader));
  let at = 0;
  const store = (): void => {
    target[at++] = low;
    if (wordsPerValue === 2) target[at++] = high;
  };
  if (target.length > 0) store();
  while (at < target.length) {
    const [leastLow, leastHigh] = wordsOf(readZigZagBigInt(reader));
    const widthsAt = reader.offset;
    reader.offset += miniblocks;
    for (let miniblock = 0; miniblock < miniblocks && at < target.length; miniblock++) {
      const width = view.getUint8(widthsAt + miniblock);
      if (width > 64) throw new FormatFault(`corrupt: a page has deltas of ${width} bits`);
      for (let i = 0, bit = 8 * reader.offset; i < miniblockLength && at < target.length; i++, bit += width) {
        const sum = (low >>> 0) + (leastLow >>> 0) + (readBits(view, bit, Math.min(width, 32)) >>> 0);
        low = sum | 0;
        high =
          (high + leastHigh + (width > 32 ? readBits(view, bit + 32, width - 32) : 0) + Math.floor(sum / 2 ** 32)) | 0;
        store();
      }
      reader.offset += (miniblockLength / 8) * width;
    }
  }
  return reader.offset;
}

function wordsOf(value: bigint): [low: number, high: number] {
  return [Number(BigInt.asIntN(32, value)), Number(BigInt.asIntN(32, value >> 32n))];
}
