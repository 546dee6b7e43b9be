import fc from "fast-check";
import { expect, test } from "vitest";
import { itemsOf } from "../../../src/runtime/graph/item-list.js";

test("lists the items of the live events in order, however many each has", () => {
  fc.assert(
    fc.property(fc.array(fc.record({ items: fc.nat(9), isLive: fc.boolean() }), { maxLength: 40 }), (events) => {
      const offsets = new Int32Array(events.length + 1);
      for (const [entry, { items }] of events.entries()) offsets[entry + 1] = offsets[entry] + items;
      const live = events.flatMap(({ isLive }, entry) => (isLive ? [entry] : []));
      const expected = live.flatMap((entry) =>
        Array.from({ length: events[entry].items }, (_, item) => [entry, offsets[entry] + item]),
      );
      const { entries, indices, count } = itemsOf({ offsets }, { events: Int32Array.from(live), count: live.length });
      expect(Array.from({ length: count }, (_, n) => [entries[n], indices[n]])).toEqual(expected);
    }),
  );
});
