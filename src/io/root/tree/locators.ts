import { FormatFault } from "../../errors.js";
import type { Locator } from "./layout.js";

/** A byte count and a version. */
export const OBJECT_HEADER_BYTES = 6;
/** An object header and the number of items. */
export const CONTAINER_HEADER_BYTES = 10;
const LONG_STRING = 255;

export function misfit(): FormatFault {
  return new FormatFault("corrupt: an entry's size does not fit its type");
}

/** Where the characters start of the string at `position`. */
export function stringStart(view: DataView, position: number): number {
  return position + (view.getUint8(position) === LONG_STRING ? 5 : 1);
}

/** Where the string at `position` ends, which must not be past `end`. */
export function stringEnd(view: DataView, position: number, end: number): number {
  if (position >= end) throw misfit();
  const start = stringStart(view, position);
  if (start > end) throw misfit();
  const after = start + (start === position + 1 ? view.getUint8(position) : view.getUint32(position + 1));
  if (after > end) throw misfit();
  return after;
}

/** Values of `size` bytes fill the entry after a header. */
export function valuesAfter(headerBytes: number, size: number): Locator {
  return (_view, begin, end, found) => {
    found.position = begin + headerBytes;
    found.count = (end - found.position) / size;
    if (found.count < 0 || !Number.isInteger(found.count)) throw misfit();
  };
}

/** One value starts the entry, and may be followed by bytes of no use. */
export function leadingValue(size: number): Locator {
  return (_view, begin, end, found) => {
    if (end - begin < size) throw misfit();
    found.position = begin;
    found.count = 1;
  };
}

/** Strings fill the entry after a header. An entry of no bytes has none. */
export function stringsAfter(headerBytes: number): Locator {
  return (view, begin, end, found) => {
    found.position = begin + headerBytes;
    found.count = 0;
    if (begin < end && found.position > end) throw misfit();
    for (let at = found.position; at < end; at = stringEnd(view, at, end)) found.count++;
  };
}
