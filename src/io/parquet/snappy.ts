import { FormatFault } from "../errors.js";
import { viewOf } from "../pages/bits.js";

/** A copy of 64 bytes takes a tag of three. */
export const GREATEST_SNAPPY_EXPANSION = 22;

/** From here on, one native copy beats a loop. */
const LONG_LITERAL = 64;

/**
 * Fills exactly the whole of `target`. Pages of floats are mostly long literals, which the libraries copy byte by byte
 * and into memory of their own.
 */
export function decompressSnappy(source: Uint8Array, target: Uint8Array): void {
  const input = viewOf(source);
  const output = viewOf(target);
  const sourceEnd = source.length;
  const targetEnd = target.length;
  let read = 0;
  let written = 0;
  // The stream starts with its length, which the end is checked against anyway.
  while (source[read++] >= 0x80);
  while (read < sourceEnd) {
    const tag = source[read++];
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === 0) {
      if (length > 60) {
        const lengthBytes = length - 60;
        length = 1;
        for (let i = 0; i < lengthBytes; i++) length = (length + (source[read++] << (8 * i))) | 0;
      }
      if (length <= 0 || length > sourceEnd - read || length > targetEnd - written) throw corrupt();
      if (length >= LONG_LITERAL) target.set(source.subarray(read, read + length), written);
      else if (read + length + 8 > sourceEnd || written + length + 8 > targetEnd) {
        for (let i = 0; i < length; i++) target[written + i] = source[read + i];
      } else {
        for (let i = 0; i < length; i += 8) {
          output.setInt32(written + i, input.getInt32(read + i, true), true);
          output.setInt32(written + i + 4, input.getInt32(read + i + 4, true), true);
        }
      }
      read += length;
    } else {
      let distance = source[read];
      if (kind === 1) {
        length = ((tag >> 2) & 7) + 4;
        distance |= (tag >> 5) << 8;
        read += 1;
      } else {
        distance = kind === 2 ? input.getUint16(read, true) : input.getInt32(read, true);
        read += kind === 2 ? 2 : 4;
      }
      if (distance <= 0 || distance > written || length > targetEnd - written) throw corrupt();
      const from = written - distance;
      if (distance < 4 || written + length + 4 > targetEnd) {
        for (let i = 0; i < length; i++) target[written + i] = target[from + i];
      } else {
        for (let i = 0; i < length; i += 4) output.setInt32(written + i, output.getInt32(from + i, true), true);
      }
    }
    written += length;
  }
  if (read !== sourceEnd || written !== targetEnd) throw corrupt();
}

function corrupt(): FormatFault {
  return new FormatFault("corrupt snappy data");
}
