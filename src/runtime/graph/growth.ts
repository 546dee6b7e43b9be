import { withHeadroom } from "../../io/column.js";

type NumberArray = Float64Array | Int32Array | Uint8Array;

/** The array itself if it has room for `length` values, else a larger copy. */
export function withRoom<T extends NumberArray>(array: T, length: number): T {
  if (array.length >= length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(withHeadroom(length), 2 * array.length));
  larger.set(array);
  return larger;
}
