import { FormatFault } from "../errors.js";
import type { Cursor } from "./cursor.js";

/** The header of a record. */
export interface Key {
  readonly className: string;
  readonly name: string;
  readonly cycle: number;
  /** Where the record starts, with this header. */
  readonly offset: number;
  /** The stored bytes, header included. */
  readonly length: number;
  readonly keyLength: number;
  /** The bytes after the header, once decompressed. */
  readonly objectLength: number;
}

const LARGE_KEY_VERSION = 1000;

export function parseKey(cursor: Cursor): Key {
  const length = cursor.int32();
  const wide = cursor.int16() > LARGE_KEY_VERSION;
  const objectLength = cursor.int32();
  cursor.skip(4); // the date
  const keyLength = cursor.int16();
  // A negative cycle marks a key that ROOT must not purge.
  const cycle = Math.abs(cursor.int16());
  const offset = cursor.seek(wide);
  cursor.skip(wide ? 8 : 4); // where its directory is
  const className = cursor.string();
  const name = cursor.string();
  cursor.string(); // the title
  if (objectLength < 0 || keyLength < 0) throw new FormatFault("corrupt: a key has a negative length");
  return { className, name, cycle, offset, length, keyLength, objectLength };
}
