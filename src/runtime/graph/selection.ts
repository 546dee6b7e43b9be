import { ValueFault } from "../event-error.js";
import { INITIAL_ROOM, withRoom } from "./growth.js";

const MAX_ITEMS_PER_BATCH = 30_000_000;
const LONGEST_INSERTION_SORT = 24;

/** A number stands for counting alone, up to that many. */
export type Keeping = "all" | "sorted" | "best" | number;

/** The items of an object, a stage or a hypothesis, selected for an event the first time they are needed. */
export class Selection {
  /** Event `entry` owns the items from `first[entry]` up to `stop[entry]`. */
  first: Int32Array = new Int32Array(0);
  stop: Int32Array = new Int32Array(0);
  /** The input indices of each item, `width` at a time. */
  keys: Int32Array = new Int32Array(0);
  /** Generated code then calls `count` in place of `add`. */
  readonly countsOnly: boolean;

  private readonly keepsBest: boolean;
  private readonly sorts: boolean;
  private readonly enough: number;
  private readonly spareKey: Int32Array;
  /** Of the event at hand: lower comes first, NaN last. */
  private ranks: Float64Array = new Float64Array(256);
  private size = 0;
  private eventStart = 0;
  private select: (entry: number) => void = () => {};

  constructor(
    /** Which cuts are in force. */
    readonly applies: readonly boolean[],
    private readonly width: number,
    keeping: Keeping,
  ) {
    this.countsOnly = typeof keeping === "number";
    this.enough = typeof keeping === "number" ? keeping : 0;
    this.keepsBest = keeping === "best";
    this.sorts = keeping === "sorted";
    this.spareKey = new Int32Array(width);
    if (!this.countsOnly) this.keys = new Int32Array(INITIAL_ROOM);
  }

  need(entry: number): void {
    if (this.stop[entry] < 0) this.selectEvent(entry);
  }

  /** Counts an item, and tells whether that settles the event. */
  count(): boolean {
    return ++this.size - this.eventStart >= this.enough;
  }

  /** Whether a candidate of this rank is worth adding. */
  admits(rank: number): boolean {
    if (!this.keepsBest) return true;
    return this.size === this.eventStart ? !Number.isNaN(rank) : rank < this.ranks[0];
  }

  /** Adds an item, and returns the place in `keys` for its indices. */
  add(rank = 0): number {
    if (this.keepsBest) this.size = this.eventStart;
    const position = this.size - this.eventStart;
    const at = this.size++ * this.width;
    if (at + this.width > this.keys.length || position >= this.ranks.length) this.grow();
    this.ranks[position] = rank;
    return at;
  }

  /** @internal */
  start(events: number, select: (entry: number) => void): void {
    this.first = withRoom(this.first, events);
    this.stop = withRoom(this.stop, events).fill(-1, 0, events);
    this.size = 0;
    this.select = select;
  }

  private selectEvent(entry: number): void {
    // Counts take no room, so they need not add up to where an index would overflow.
    if (this.countsOnly) this.size = 0;
    this.eventStart = this.size;
    this.select(entry);
    const count = this.size - this.eventStart;
    if (this.sorts && count > LONGEST_INSERTION_SORT) this.sortMany(count);
    else if (this.sorts) this.sortFew(count);
    this.first[entry] = this.eventStart;
    this.stop[entry] = this.size;
  }

  private grow(): void {
    if (this.size > MAX_ITEMS_PER_BATCH) {
      throw new ValueFault(
        `an object holds over ${MAX_ITEMS_PER_BATCH} items in one batch; cut its sources harder, or lower --batch-size`,
      );
    }
    this.keys = withRoom(this.keys, this.size * this.width);
    this.ranks = withRoom(this.ranks, this.size - this.eventStart);
  }

  private sortFew(count: number): void {
    const { ranks, keys, width, spareKey } = this;
    const base = this.eventStart * width;
    for (let item = 1; item < count; item++) {
      const rank = ranks[item];
      if (!comesBefore(rank, ranks[item - 1])) continue;
      for (let k = 0; k < width; k++) spareKey[k] = keys[base + item * width + k];
      let place = item;
      for (; place > 0 && comesBefore(rank, ranks[place - 1]); place--) {
        ranks[place] = ranks[place - 1];
        for (let k = base + place * width, end = k + width; k < end; k++) keys[k] = keys[k - width];
      }
      ranks[place] = rank;
      for (let k = 0; k < width; k++) keys[base + place * width + k] = spareKey[k];
    }
  }

  private sortMany(count: number): void {
    const { ranks, keys, width } = this;
    const base = this.eventStart * width;
    const unsorted = keys.slice(base, base + count * width);
    const order = Array.from({ length: count }, (_, item) => item);
    order.sort((a, b) => Number(comesBefore(ranks[b], ranks[a])) - Number(comesBefore(ranks[a], ranks[b])));
    order.forEach((item, place) => {
      for (let k = 0; k < width; k++) keys[base + place * width + k] = unsorted[item * width + k];
    });
  }
}

function comesBefore(rank: number, other: number): boolean {
  return rank < other || (Number.isNaN(other) && !Number.isNaN(rank));
}
