import { type Column, type EventList, withHeadroom } from "../column.js";
import { FormatFault } from "../errors.js";
import { type Branch, isWide } from "../schema.js";

/** No page or batch is decoded past this, whatever a file claims. */
const MOST_VALUES = 2 ** 27;

export function checkValueCount(count: number, holder: "a page" | "one batch"): void {
  if (count >= 0 && count <= MOST_VALUES) return;
  throw new FormatFault(`${holder} would hold ${count} values, and the limit is ${MOST_VALUES}`);
}

/** Columns outlive files, and their `offsets` may belong to another format's reader. */
const ownOffsets = new WeakMap<Column, Int32Array>();

/** Points `into.offsets` at an array for `entries` entries that may be written to. */
export function takeOffsets(into: Column, entries: number): Int32Array {
  let offsets = ownOffsets.get(into);
  if (!offsets || offsets.length <= entries) {
    offsets = new Int32Array(withHeadroom(entries));
    ownOffsets.set(into, offsets);
  }
  into.offsets = offsets;
  return offsets;
}

export function resetFor(branch: Branch, into: Column, length: number): void {
  checkValueCount(length, "one batch");
  into.reset(length);
  if (branch.type === "string") into.strings = new Array<string>(length).fill("");
}

/** Whether the values from `from` up to `to` of a column must be decoded. */
export type Demand = (from: number, to: number) => boolean;

/** Nulls, residues and strings start afresh with each read, so a later read could not add to them: they are never skipped. */
export function demandOf(branch: Branch, into: Column, wanted: EventList | undefined): Demand | undefined {
  if (!wanted || branch.optional || branch.type === "string" || isWide(branch.type)) return undefined;
  const startOf = (event: number): number => (branch.list ? into.offsets[event] : event);
  return (from, to) => {
    for (let i = 0; i < wanted.count; i++) {
      const start = startOf(wanted.events[i]);
      if (start >= to) return false;
      if (Math.max(start, from) < startOf(wanted.events[i] + 1)) return true;
    }
    return false;
  };
}

/**
 * Moves values that were copied to `at` without gaps out to their places, and marks the nulls between them.
 * `valuesBefore[n]` counts the values ahead of place `n`, from any origin; it has one more item than there are places.
 */
export function spreadOverNulls(
  into: Column,
  at: number,
  valuesBefore: Int32Array | Float64Array,
  isText: boolean,
): void {
  const places = valuesBefore.length - 1;
  if (valuesBefore[places] - valuesBefore[0] === places) return;
  const present = into.useNulls();
  const { values, residues, strings, hasResidues } = into;
  for (let n = places - 1; n >= 0; n--) {
    const source = at + valuesBefore[n] - valuesBefore[0];
    const exists = valuesBefore[n + 1] > valuesBefore[n];
    present[at + n] = exists ? 1 : 0;
    if (isText) strings[at + n] = exists ? strings[source] : "";
    else values[at + n] = exists ? values[source] : 0;
    if (hasResidues) residues[at + n] = exists ? residues[source] : 0;
  }
}
