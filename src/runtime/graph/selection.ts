import type { EventList } from "../../io/column.js";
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
  /** @internal Of each item: lower comes first, NaN last. */
  protected ranks: Float64Array = new Float64Array(0);
  /** @internal */
  protected size = 0;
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
    if (!this.countsOnly) this.reserve(INITIAL_ROOM / 4);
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
    return this.size === this.eventStart ? !Number.isNaN(rank) : rank < this.ranks[this.eventStart];
  }

  /** Adds an item, and returns the place in `keys` for its indices. */
  add(rank = 0): number {
    if (this.keepsBest) this.size = this.eventStart;
    const item = this.size++;
    if (item >= this.ranks.length) this.grow();
    this.ranks[item] = rank;
    return item * this.width;
  }

  /** @internal */
  start(events: number, select: (entry: number) => void): void {
    this.first = withRoom(this.first, events);
    this.stop = withRoom(this.stop, events).fill(-1, 0, events);
    this.size = 0;
    this.select = select;
  }

  /** @internal Announces that all of these events are about to be needed. */
  expect(_live: EventList): void {}

  /** @internal Gives an event its items. */
  protected settle(entry: number, first: number, stop: number): void {
    if (this.sorts && stop - first > LONGEST_INSERTION_SORT) this.sortMany(first, stop);
    else if (this.sorts) this.sortFew(first, stop);
    this.first[entry] = first;
    this.stop[entry] = stop;
  }

  /** @internal */
  protected reserve(items: number): void {
    this.ranks = withRoom(this.ranks, items);
    this.keys = withRoom(this.keys, this.ranks.length * this.width);
  }

  private selectEvent(entry: number): void {
    // Counts take no room, so they need not add up to where an index would overflow.
    if (this.countsOnly) this.size = 0;
    this.eventStart = this.size;
    this.select(entry);
    this.settle(entry, this.eventStart, this.size);
  }

  private grow(): void {
    if (this.size > MAX_ITEMS_PER_BATCH) {
      throw new ValueFault(
        `an object holds over ${MAX_ITEMS_PER_BATCH} items in one batch; cut its sources harder, or lower --batch-size`,
      );
    }
    this.reserve(this.size);
  }

  private sortFew(first: number, stop: number): void {
    const { ranks, keys, width, spareKey } = this;
    for (let item = first + 1; item < stop; item++) {
      const rank = ranks[item];
      if (!comesBefore(rank, ranks[item - 1])) continue;
      for (let k = 0; k < width; k++) spareKey[k] = keys[item * width + k];
      let place = item;
      for (; place > first && comesBefore(rank, ranks[place - 1]); place--) {
        ranks[place] = ranks[place - 1];
        for (let k = place * width, end = k + width; k < end; k++) keys[k] = keys[k - width];
      }
      ranks[place] = rank;
      for (let k = 0; k < width; k++) keys[place * width + k] = spareKey[k];
    }
  }

  private sortMany(first: number, stop: number): void {
    const { keys, width } = this;
    const ranks = this.ranks.subarray(first, stop);
    const unsorted = keys.slice(first * width, stop * width);
    const order = Array.from(ranks, (_, item) => item);
    order.sort((a, b) => Number(comesBefore(ranks[b], ranks[a])) - Number(comesBefore(ranks[a], ranks[b])));
    order.forEach((item, place) => {
      for (let k = 0; k < width; k++) keys[(first + place) * width + k] = unsorted[item * width + k];
    });
  }
}

function comesBefore(rank: number, other: number): boolean {
  return rank < other || (Number.isNaN(other) && !Number.isNaN(rank));
}
