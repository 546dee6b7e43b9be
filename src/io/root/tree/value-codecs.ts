import { endianness } from "node:os";
import type { Column } from "../../column.js";
import type { StoredType } from "../../schema.js";

/** Decodes `count` values that start `step` bytes apart, from `from` on, into a column from index `to` on. */
type DecodeValues = (view: DataView, from: number, step: number, count: number, into: Column, to: number) => void;

/** How one kind of number is stored. */
export interface ValueCodec {
  readonly type: StoredType;
  readonly size: number;
  readonly decode: DecodeValues;
}

type NumberArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** Small enough to stay in the processor's cache between the three passes over it. */
const scratch = new ArrayBuffer(16 * 1024);
const SHORTEST_BULK_RUN = 128;
const isLittleEndian = endianness() === "LE";

/** Long runs are swapped and widened by native code, which is three times as fast as the loop that takes the rest. */
function withBulkPath(type: StoredType, items: NumberArray, loop: DecodeValues): ValueCodec {
  const size = items.BYTES_PER_ELEMENT;
  const decodeInBulk: DecodeValues = (view, from, _step, count, { values }, to) => {
    for (let done = 0; done < count; done += items.length) {
      const length = Math.min(items.length, count - done);
      const bytes = Buffer.from(scratch, 0, length * size);
      bytes.set(new Uint8Array(view.buffer, view.byteOffset + from + done * size, bytes.length));
      if (isLittleEndian) swap(bytes, size);
      values.set(items.subarray(0, length), to + done);
    }
  };
  const decode: DecodeValues = (view, from, step, count, into, to) => {
    if (count >= SHORTEST_BULK_RUN && step === size) decodeInBulk(view, from, step, count, into, to);
    else loop(view, from, step, count, into, to);
  };
  return { type, size, decode };
}

function swap(bytes: Buffer, size: number): void {
  if (size === 2) bytes.swap16();
  else if (size === 4) bytes.swap32();
  else if (size === 8) bytes.swap64();
}

// Each type has a loop of its own, so that the engine compiles its accessor in line.
export const PLAIN_CODECS: Record<Exclude<StoredType, "string">, ValueCodec> = {
  bool: {
    type: "bool",
    size: 1,
    decode(view, from, step, count, { values }, to) {
      // 1 for any byte but 0, without a jump that trigger bits would make hard to predict.
      for (let i = 0; i < count; i++) values[to + i] = (view.getUint8(from + i * step) + 255) >> 8;
    },
  },
  int8: withBulkPath("int8", new Int8Array(scratch), (view, from, step, count, { values }, to) => {
    for (let i = 0; i < count; i++) values[to + i] = view.getInt8(from + i * step);
  }),
  uint8: withBulkPath("uint8", new Uint8Array(scratch), (view, from, step, count, { values }, to) => {
    for (let i = 0; i < count; i++) values[to + i] = view.getUint8(from + i * step);
  }),
  int16: withBulkPath("int16", new Int16Array(scratch), (view, from, step, count, { values }, to) => {
    for (let i = 0; i < count; i++) values[to + i] = view.getInt16(from + i * step);
  }),
  uint16: withBulkPath("uint16", new Uint16Array(scratch), (view, from, step, count, { values }, to) => {
    for (let i = 0; i < count; i++) values[to + i] = view.getUint16(from + i * step);
  }),
  int32: withBulkPath("int32", new Int32Array(scratch), (view, from, step, count, { values }, to) => {
    for (let i = 0; i < count; i++) values[to + i] = view.getInt32(from + i * step);
  }),
  uint32: withBulkPath("uint32", new Uint32Array(scratch), (view, from, step, count, { values }, to) => {
    for (let i = 0; i < count; i++) values[to + i] = view.getUint32(from + i * step);
  }),
  float32: withBulkPath("float32", new Float32Array(scratch), (view, from, step, count, { values }, to) => {
    for (let i = 0; i < count; i++) values[to + i] = view.getFloat32(from + i * step);
  }),
  float64: withBulkPath("float64", new Float64Array(scratch), (view, from, step, count, { values }, to) => {
    for (let i = 0; i < count; i++) values[to + i] = view.getFloat64(from + i * step);
  }),
  int64: {
    type: "int64",
    size: 8,
    decode(view, from, step, count, into, to) {
      for (let i = 0, at = from; i < count; i++, at += step)
        into.setWide(to + i, view.getInt32(at), view.getUint32(at + 4));
    },
  },
  uint64: {
    type: "uint64",
    size: 8,
    decode(view, from, step, count, into, to) {
      for (let i = 0, at = from; i < count; i++, at += step)
        into.setWide(to + i, view.getUint32(at), view.getUint32(at + 4));
    },
  },
};
