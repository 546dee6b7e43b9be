import type { StoredObject } from "./stored-object.js";
import type { ValueCodec } from "./value-codecs.js";

/** Where a locator found an entry's values. One is reused for all entries. */
export interface Found {
  position: number;
  count: number;
}

/** Finds the values of the entry between `begin` and `end`, or throws a `FormatFault`. They must lie before `end`. */
export type Locator = (view: DataView, begin: number, end: number, found: Found) => void;

/** Every entry has the same size, and `length` values start `offset` bytes into it. */
export interface FixedLayout {
  readonly kind: "fixed";
  readonly codec: ValueCodec;
  readonly list: boolean;
  readonly length: number;
  readonly entryBytes: number;
  readonly offset: number;
}

/** Values lie back to back, and a leaf of another branch says how many each entry has. */
interface CountedLayout {
  readonly kind: "counted";
  readonly codec: ValueCodec;
  readonly list: true;
  readonly counter: StoredObject;
}

/** Each entry is a header that ends with a count, and then that many values. */
interface ContainerLayout {
  readonly kind: "container";
  readonly codec: ValueCodec;
  readonly list: true;
}

/** Each entry has a frame of its own, in which the values must be found. Without a codec they are strings. */
export interface FramedLayout {
  readonly kind: "framed";
  readonly codec: ValueCodec | undefined;
  readonly list: boolean;
  readonly locate: Locator;
  /** The locator finds the characters of one string, not strings that each start with their length. */
  readonly isBareText?: boolean;
}

/** How a column's values lie in its branch's baskets. */
export type Layout = FixedLayout | CountedLayout | ContainerLayout | FramedLayout;

export interface Refusal {
  readonly kind: "refused";
  readonly reason: string;
}

export function refuse(reason: string): Refusal {
  return { kind: "refused", reason };
}

export const NESTED_LISTS = refuse("it holds lists of lists, and only flat lists are read");

/** A branch that holds only one number per entry, or one fixed array of `length`. */
export function fixedLayout(codec: ValueCodec, length?: number): FixedLayout {
  const values = length ?? 1;
  return {
    kind: "fixed",
    codec,
    list: length !== undefined,
    length: values,
    entryBytes: values * codec.size,
    offset: 0,
  };
}
