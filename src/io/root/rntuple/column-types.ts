import { joinByteStreams, unpackBits, viewOf } from "../../pages/bits.js";
import type { Lease } from "../../pages/lease.js";
import {
  bitValues,
  bytesPerValue,
  type FixedType,
  fixedValues,
  numberValues,
  type PageValues,
} from "../../pages/page-values.js";
import type { StoredType } from "../../schema.js";
import type { ColumnRecord } from "./descriptor.js";

export interface ColumnType {
  /** An index column holds where each collection ends, counted from the start of its cluster. */
  readonly holds: StoredType | "index";
  accepts(column: ColumnRecord): boolean;
  /** `bytes` has just the length of `count` elements, and is not kept. */
  decode(bytes: Uint8Array, count: number, column: ColumnRecord, lease: Lease): PageValues;
}

function fixed(type: FixedType, layout: "plain" | "split" = "plain"): ColumnType {
  const width = bytesPerValue(type);
  return {
    holds: type === "float16" ? "float32" : type,
    accepts: ({ bits }) => bits === 8 * width,
    decode(bytes, count, _, lease): PageValues {
      const buffer = inOrder(bytes, width, layout, lease);
      if (layout === "split" && type.startsWith("int")) undoZigzag(buffer, width, count);
      return fixedValues(type, buffer, count);
    },
  };
}

/** Split index columns store differences. */
function index(width: 4 | 8, layout: "plain" | "split"): ColumnType {
  return {
    holds: "index",
    accepts: ({ bits }) => bits === 8 * width,
    decode(bytes, count, _, lease): PageValues {
      const words = new Uint32Array(inOrder(bytes, width, layout, lease), 0, bytes.length / 4);
      const ends = lease.float64s(count);
      if (width === 4) ends.set(words);
      else for (let i = 0; i < count; i++) ends[i] = words[2 * i] + words[2 * i + 1] * 2 ** 32;
      if (layout === "split") for (let i = 1; i < count; i++) ends[i] += ends[i - 1];
      return numberValues(ends);
    },
  };
}

const bit: ColumnType = {
  holds: "bool",
  accepts: ({ bits }) => bits === 1,
  decode: (bytes, count, _, lease) => bitValues(bytes, count, lease),
};

/** The leading bits of a float. */
const truncated: ColumnType = {
  holds: "float32",
  accepts: ({ bits }) => bits >= 10 && bits <= 31,
  decode(bytes, count, { bits }, lease): PageValues {
    const words = unpacked(bytes, count, bits, lease);
    for (let i = 0; i < count; i++) words[i] <<= 32 - bits;
    return fixedValues("float32", words.buffer, count);
  },
};

/** Equal steps across a range. The result is a double, which a `float` field then rounds. */
const quantised: ColumnType = {
  holds: "float64",
  accepts: ({ bits, range }) => bits >= 1 && bits <= 32 && range !== undefined,
  decode(bytes, count, { bits, range: { min, max } = { min: 0, max: 0 } }, lease): PageValues {
    const steps = unpacked(bytes, count, bits, lease);
    const values = lease.float64s(count);
    for (let i = 0; i < count; i++) values[i] = min + ((steps[i] >>> 0) * (max - min)) / (2 ** bits - 1);
    return numberValues(values);
  },
};

/** By the numbers of the specification. Characters are signed, as ROOT converts a TTree's signed bytes to them. */
const COLUMN_TYPES = new Map<number, ColumnType>([
  [0x00, bit],
  [0x01, fixed("uint8")],
  [0x02, fixed("int8")],
  [0x03, fixed("int8")],
  [0x04, fixed("uint8")],
  [0x05, fixed("int16")],
  [0x06, fixed("uint16")],
  [0x07, fixed("int32")],
  [0x08, fixed("uint32")],
  [0x09, fixed("int64")],
  [0x0a, fixed("uint64")],
  [0x0b, fixed("float16")],
  [0x0c, fixed("float32")],
  [0x0d, fixed("float64")],
  [0x0e, index(4, "plain")],
  [0x0f, index(8, "plain")],
  [0x11, fixed("int16", "split")],
  [0x12, fixed("uint16", "split")],
  [0x13, fixed("int32", "split")],
  [0x14, fixed("uint32", "split")],
  [0x15, fixed("int64", "split")],
  [0x16, fixed("uint64", "split")],
  [0x17, fixed("float16", "split")],
  [0x18, fixed("float32", "split")],
  [0x19, fixed("float64", "split")],
  [0x1a, index(4, "split")],
  [0x1b, index(8, "split")],
  [0x1c, truncated],
  [0x1d, quantised],
]);

export function columnTypeOf(column: ColumnRecord): ColumnType | undefined {
  const type = COLUMN_TYPES.get(column.type);
  return type?.accepts(column) ? type : undefined;
}

/** Gives a buffer that starts with the elements, each in one piece. */
function inOrder(bytes: Uint8Array, width: number, layout: "plain" | "split", lease: Lease): ArrayBufferLike {
  if (layout === "plain") return lease.copyOf(bytes).buffer;
  const joined = lease.bytes(bytes.length);
  joinByteStreams(bytes, width, joined);
  return joined.buffer;
}

function unpacked(bytes: Uint8Array, count: number, bits: number, lease: Lease): Int32Array {
  const words = lease.int32s(count);
  unpackBits(viewOf(bytes), 0, bits, words, 0, count);
  return words;
}

function undoZigzag(buffer: ArrayBufferLike, width: number, count: number): void {
  if (width < 8) {
    const numbers = width === 2 ? new Uint16Array(buffer, 0, count) : new Int32Array(buffer, 0, count);
    for (let i = 0; i < count; i++) numbers[i] = (numbers[i] >>> 1) ^ -(numbers[i] & 1);
    return;
  }
  const words = new Int32Array(buffer, 0, 2 * count);
  for (let i = 0; i < words.length; i += 2) {
    const sign = -(words[i] & 1);
    words[i] = ((words[i] >>> 1) | (words[i + 1] << 31)) ^ sign;
    words[i + 1] = (words[i + 1] >>> 1) ^ sign;
  }
}
