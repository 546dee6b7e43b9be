import { withHeadroom } from "../../io/column.js";

type NumberArray = Float64Array | Int32Array | Uint8Array;

/** A loop that has never had to grow a buffer is compiled without the call, and runs faster for it. */
export const INITIAL_ROOM = 2 ** 15;

/** The array itself if it has room for `length` values, else a larger copy. */
export function withRoom<T extends NumberArray>(array: T, length: number): T {
  if (array.length >= length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(withHeadroom(length), 2 * array.length));
  larger.set(array);
  return larger;
}
