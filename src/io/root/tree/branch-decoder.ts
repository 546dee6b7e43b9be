import type { Column, EventList } from "../../column.js";
import { blame, FormatFault } from "../../errors.js";
import type { Basket } from "./basket.js";
import type { BasketBytes, BranchBaskets } from "./branch-baskets.js";

/** The entries to decode, and the loaded range that they lie in. */
export interface Batch {
  readonly bytes: BasketBytes;
  readonly start: number;
  readonly stop: number;
}

/** The part of a batch that lies in one basket. */
export interface Segment {
  readonly basket: Basket;
  /** The basket's first entry in the tree. */
  readonly basketStart: number;
  /** The segment's first entry, counted within the basket and within the batch. */
  readonly inBasket: number;
  readonly inBatch: number;
  readonly entries: number;
}

/** Where a column is, for reading and for blame. */
export interface ColumnSite {
  readonly location: string;
  readonly name: string;
  readonly baskets: BranchBaskets;
}

/** A batch may claim this many values on the word of its counter alone. Beyond it, the baskets must bear them out. */
export const MOST_UNVERIFIED_VALUES = 2 ** 21;

/** Decodes one column of a tree. It lasts as long as the file, whatever ranges come and go. */
export abstract class BranchDecoder {
  constructor(readonly site: ColumnSite) {}

  abstract read(batch: Batch, into: Column, wanted?: EventList): void;
  abstract readOffsets(batch: Batch, into: Column): void;

  /** Opens each basket of the batch that holds a wanted entry. Returns whether any other was left out. */
  protected forEachSegment(batch: Batch, wanted: EventList | undefined, visit: (segment: Segment) => void): boolean {
    const { baskets, location, name } = this.site;
    const { start, stop } = batch;
    baskets.keepOnly(start, stop);
    let skipped = false;
    let nextWanted = 0;
    for (let first = start; first < stop; ) {
      const index = baskets.indexOf(first);
      const basketStart = baskets.starts[index];
      const end = Math.min(stop, baskets.starts[index + 1]);
      if (wanted) nextWanted = firstWantedFrom(wanted, nextWanted, first - start);
      if (wanted && (nextWanted === wanted.count || wanted.events[nextWanted] >= end - start)) {
        skipped = true;
      } else {
        try {
          const basket = baskets.open(index, batch.bytes);
          visit({ basket, basketStart, inBasket: first - basketStart, inBatch: first - start, entries: end - first });
        } catch (error) {
          throw blame(error, location, { branch: name, offset: baskets.rangeOf(index)?.offset });
        }
      }
      first = end;
    }
    return skipped;
  }
}

function firstWantedFrom({ events, count }: EventList, index: number, position: number): number {
  while (index < count && events[index] < position) index++;
  return index;
}

/** Sizes a column. A read of only some entries may be adding to an earlier one, whose residues must then survive. */
export function prepareColumn(into: Column, length: number, wanted: EventList | undefined): void {
  const keepsResidues = wanted !== undefined && into.hasResidues && into.length === length;
  into.reset(length);
  into.hasResidues = keepsResidues;
}

/** Offsets are 32-bit. */
export function checkValueCount(total: number): void {
  if (total < 2 ** 31) return;
  throw new FormatFault(`corrupt, or too large for this batch size: one batch has ${total} values`);
}
