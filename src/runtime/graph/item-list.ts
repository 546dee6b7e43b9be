import type { EventList } from "../../io/column.js";
import { withRoom } from "./growth.js";

/** This many places are written for every event, whatever it holds; the next event overwrites those left over. */
const UNROLLED = 4;

/**
 * The items of a collection in some events, in order. One loop over them is much faster than a loop within each event,
 * whose end no processor can predict.
 */
class ItemList {
  entries: Int32Array = new Int32Array(0);
  indices: Int32Array = new Int32Array(0);
  count = 0;

  collect(offsets: Int32Array, { events, count }: EventList): this {
    const room = (count === 0 ? 0 : offsets[events[count - 1] + 1] - offsets[events[0]]) + UNROLLED;
    const entries = withRoom(this.entries, room);
    const indices = withRoom(this.indices, room);
    let at = 0;
    for (let n = 0; n < count; n++) {
      const entry = events[n];
      const first = offsets[entry];
      const items = offsets[entry + 1] - first;
      entries[at] = entries[at + 1] = entries[at + 2] = entries[at + 3] = entry;
      indices[at] = first;
      indices[at + 1] = first + 1;
      indices[at + 2] = first + 2;
      indices[at + 3] = first + 3;
      for (let item = UNROLLED; item < items; item++) {
        entries[at + item] = entry;
        indices[at + item] = first + item;
      }
      at += items;
    }
    this.entries = entries;
    this.indices = indices;
    this.count = at;
    return this;
  }
}

const shared = new ItemList();

/** The result lasts until the next call. */
export function itemsOf(collection: { readonly offsets: Int32Array }, live: EventList): Readonly<ItemList> {
  return shared.collect(collection.offsets, live);
}
