import type { EventList } from "../../io/column.js";
import { withRoom } from "./growth.js";
import { Selection } from "./selection.js";

/** Offers each item of an input collection, from index `first` up to `stop`. */
export type Sift = (first: number, stop: number) => void;

/**
 * An object whose cuts look at nothing but the item, and cannot fail. While most events are live, all their items are
 * sifted in one loop, which has no jump for the processor to mispredict.
 */
export class Sieve extends Selection {
  /** For each input index, how many items had been kept when it was offered. */
  private keptBefore: Int32Array = new Int32Array(0);
  private offsets: Int32Array = new Int32Array(1);
  private sift: Sift = () => {};
  private isUntouched = true;

  /** `passes` is 0 or 1. */
  offer(index: number, passes: number, rank = 0): void {
    const at = this.size;
    this.keptBefore[index] = at;
    this.keys[at] = index;
    this.ranks[at] = rank;
    this.size = at + passes;
  }

  /** @internal */
  startSifting(events: number, offsets: Int32Array, sift: Sift): void {
    const items = offsets[events];
    // An item that is passed over with its event not live is offered again should that event need it after all.
    this.reserve(2 * items + 1);
    this.keptBefore = withRoom(this.keptBefore, items + 1);
    this.offsets = offsets;
    this.sift = sift;
    this.isUntouched = true;
    this.start(events, (entry) => {
      this.isUntouched = false;
      sift(offsets[entry], offsets[entry + 1]);
    });
  }

  /** @internal Only live events are settled: the columns may hold stale values for the others. */
  override expect({ events, count }: EventList): void {
    if (!this.isUntouched || count === 0 || 2 * count <= events[count - 1] - events[0]) return;
    const { offsets, keptBefore } = this;
    const stop = offsets[events[count - 1] + 1];
    this.isUntouched = false;
    this.sift(offsets[events[0]], stop);
    keptBefore[stop] = this.size;
    for (let n = 0; n < count; n++) {
      const entry = events[n];
      this.settle(entry, keptBefore[offsets[entry]], keptBefore[offsets[entry + 1]]);
    }
  }
}
