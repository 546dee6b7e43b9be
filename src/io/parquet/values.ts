import type { Encoding } from "hyparquet/src/types.js";
import type { Column } from "../column.js";
import { FormatFault } from "../errors.js";
import { joinByteStreams, viewOf } from "../pages/bits.js";
import type { Lease } from "../pages/lease.js";
import {
  bitValues,
  bytesPerValue,
  type FixedType,
  fixedValues,
  numberValues,
  type PageValues,
  stringValues,
} from "../pages/page-values.js";
import { decodeDeltas, decodeHybrid } from "./integer-encodings.js";
import type { Storage } from "./leaves.js";

/** The values of a page, without its nulls. `bytes` lies in a buffer from `lease`, all of which may be overwritten. */
export interface EncodedValues {
  readonly bytes: Uint8Array;
  readonly count: number;
  readonly encoding: Encoding | undefined;
  readonly lease: Lease;
}

export function decodeValues(encoded: EncodedValues, { kind, divisor }: Storage): PageValues {
  if (kind === "bool") return decodeBooleans(encoded);
  if (kind === "string") return stringValues(decodeStrings(encoded));
  const copy = fixedValues(kind, decodeNumbers(encoded, kind), encoded.count);
  if (divisor === undefined) return copy;
  return (from, to, into, at) => {
    copy(from, to, into, at);
    for (let i = at; i < at + to - from; i++) into.values[i] /= divisor;
    into.hasResidues = false;
  };
}

export function decodeIndices(
  { bytes, count, lease }: EncodedValues,
  dictionary: Column,
  { kind }: Storage,
): PageValues {
  const indices = lease.int32s(count);
  decodeHybrid(bytes.subarray(1), bytes[0] ?? 0, indices);
  const { values, residues, strings, length } = dictionary;
  if (kind === "string") return stringValues(Array.from(indices, (index) => strings[index] ?? outsideDictionary()));
  return (from, to, into, at) => {
    const run = indices.subarray(from, to);
    gather(values, length, run, into.values, at);
    if (dictionary.hasResidues) gather(residues, length, run, into.useResidues(), at);
  };
}

function gather(table: Float64Array, length: number, indices: Int32Array, target: Float64Array, at: number): void {
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (index < 0 || index >= length) outsideDictionary();
    target[at + i] = table[index];
  }
}

function outsideDictionary(): never {
  throw new FormatFault("corrupt: a page refers to a value that its dictionary lacks");
}

/** Gives a buffer that starts with the numbers, little-endian. */
function decodeNumbers({ bytes, count, encoding, lease }: EncodedValues, type: FixedType): ArrayBufferLike {
  const width = bytesPerValue(type);
  if (encoding === "PLAIN") {
    checkLength(bytes, count * width);
    new Uint8Array(bytes.buffer).copyWithin(0, bytes.byteOffset, bytes.byteOffset + count * width);
    return bytes.buffer;
  }
  if (encoding === "BYTE_STREAM_SPLIT") {
    if (bytes.length !== count * width) throw new FormatFault("corrupt: a page's byte streams have the wrong length");
    const joined = lease.bytes(bytes.length);
    joinByteStreams(bytes, width, joined);
    return joined.buffer;
  }
  if (encoding !== "DELTA_BINARY_PACKED" || type.startsWith("float")) throw unsupported(encoding, type);
  const words = lease.int32s((count * width) / 4);
  decodeDeltas(bytes, width === 8 ? 2 : 1, words);
  return words.buffer;
}

function decodeBooleans({ bytes, count, encoding, lease }: EncodedValues): PageValues {
  if (encoding === "PLAIN") {
    checkLength(bytes, count / 8);
    return bitValues(bytes, count, lease);
  }
  if (encoding !== "RLE") throw unsupported(encoding, "bool");
  const bits = lease.int32s(count);
  // Four bytes state the length of the rest.
  decodeHybrid(bytes.subarray(4), 1, bits);
  return numberValues(bits);
}

function decodeStrings(encoded: EncodedValues): string[] {
  const { encoding, count, lease } = encoded;
  const bytes = Buffer.from(encoded.bytes.buffer, encoded.bytes.byteOffset, encoded.bytes.length);
  let position = 0;
  const take = (length: number): Buffer => {
    checkLength(bytes, position + (length >>> 0));
    position += length;
    return bytes.subarray(position - length, position);
  };
  const takeLengths = (): Int32Array => {
    const lengths = lease.int32s(count);
    position += decodeDeltas(bytes.subarray(position), 1, lengths);
    return lengths;
  };
  if (encoding === "PLAIN") {
    checkLength(bytes, 4 * count);
    return Array.from({ length: count }, () => take(viewOf(take(4)).getUint32(0, true)).toString());
  }
  if (encoding === "DELTA_LENGTH_BYTE_ARRAY") return Array.from(takeLengths(), (length) => take(length).toString());
  if (encoding !== "DELTA_BYTE_ARRAY") throw unsupported(encoding, "string");
  const prefixLengths = takeLengths();
  let previous = Buffer.alloc(0);
  return Array.from(takeLengths(), (suffixLength, i) => {
    checkLength(previous, prefixLengths[i] >>> 0);
    previous = Buffer.concat([previous.subarray(0, prefixLengths[i]), take(suffixLength)]);
    return previous.toString();
  });
}

export function checkLength(bytes: Uint8Array, needed: number): void {
  if (needed > bytes.length) throw shortPage();
}

export function shortPage(): FormatFault {
  return new FormatFault("corrupt: a page is shorter than its contents");
}

function unsupported(encoding: Encoding | undefined, type: string): FormatFault {
  return new FormatFault(`${type} values in ${encoding ? `the ${encoding}` : "an unknown"} encoding cannot be read`);
}
