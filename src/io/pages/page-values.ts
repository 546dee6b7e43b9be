import type { Column } from "../column.js";
import { halfToDouble, unpackBits, viewOf } from "./bits.js";
import type { Lease } from "./lease.js";

/** A decoded page: copies its values from `from` up to `to` into a column, from position `at` on. */
export type PageValues = (from: number, to: number, into: Column, at: number) => void;

const ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

/** How a page stores a little-endian number. */
export type FixedType = keyof typeof ARRAYS | "int64" | "uint64" | "float16";

type NumberArray = { subarray(from: number, to: number): ArrayLike<number> };

export function bytesPerValue(type: FixedType): number {
  if (type === "float16") return 2;
  return type === "int64" || type === "uint64" ? 8 : ARRAYS[type].BYTES_PER_ELEMENT;
}

export function numberValues(numbers: NumberArray): PageValues {
  return (from, to, into, at) => into.values.set(numbers.subarray(from, to), at);
}

/** Reads `count` numbers where they lie, at the start of `buffer`. */
export function fixedValues(type: FixedType, buffer: ArrayBufferLike, count: number): PageValues {
  if (type === "int64" || type === "uint64") return wideValues(new Int32Array(buffer, 0, 2 * count), type === "int64");
  if (type !== "float16") return numberValues(new ARRAYS[type](buffer as ArrayBuffer, 0, count));
  const halves = new Uint16Array(buffer, 0, count);
  return (from, to, { values }, at) => {
    for (let i = from; i < to; i++) values[at + i - from] = halfToDouble(halves[i]);
  };
}

function wideValues(words: Int32Array, signed: boolean): PageValues {
  return (from, to, into, at) => {
    for (let i = from; i < to; i++) {
      const high = words[2 * i + 1];
      into.setWide(at + i - from, signed ? high : high >>> 0, words[2 * i] >>> 0);
    }
  };
}

export function bitValues(bytes: Uint8Array, count: number, lease: Lease): PageValues {
  const bits = lease.int32s(count);
  unpackBits(viewOf(bytes), 0, 1, bits, 0, count);
  return numberValues(bits);
}

export function stringValues(strings: readonly string[]): PageValues {
  return (from, to, into, at) => {
    for (let i = from; i < to; i++) into.strings[at + i - from] = strings[i];
  };
}
