import type { Column, EventList } from "../../column.js";
import { FormatFault } from "../../errors.js";
import type { Basket } from "./basket.js";
import {
  type Batch,
  BranchDecoder,
  type ColumnSite,
  checkValueCount,
  MOST_UNVERIFIED_VALUES,
  prepareColumn,
  type Segment,
} from "./branch-decoder.js";
import type { FixedLayout } from "./layout.js";
import { OffsetsMaker } from "./shared-offsets.js";

/** Numbers and fixed arrays, alone or in a leaf list. */
export class FixedDecoder extends BranchDecoder {
  private readonly offsets = new OffsetsMaker();

  constructor(
    site: ColumnSite,
    private readonly layout: FixedLayout,
  ) {
    super(site);
  }

  read(batch: Batch, into: Column, wanted?: EventList): void {
    if (this.layout.list) this.readOffsets(batch, into);
    else this.verifyIfLarge(batch);
    prepareColumn(into, (batch.stop - batch.start) * this.layout.length, wanted);
    into.partial = this.forEachSegment(batch, wanted, (segment) => this.decode(segment, into));
  }

  readOffsets(batch: Batch, into: Column): void {
    const { length } = this.layout;
    const entries = batch.stop - batch.start;
    this.offsets.provide(batch.start, batch.stop, into, (offsets) => {
      this.verifyIfLarge(batch);
      for (let entry = 0; entry <= entries; entry++) offsets[entry] = entry * length;
    });
  }

  private verifyIfLarge(batch: Batch): void {
    const total = (batch.stop - batch.start) * this.layout.length;
    if (total <= MOST_UNVERIFIED_VALUES) return;
    this.forEachSegment(batch, undefined, ({ basket }) => this.verify(basket));
    checkValueCount(total);
  }

  private verify({ data, entries }: Basket): void {
    const { entryBytes } = this.layout;
    if (data.length === entries * entryBytes) return;
    throw new FormatFault(`corrupt: a basket has ${data.length} bytes for ${entries} entries of ${entryBytes} bytes`);
  }

  private decode({ basket, inBasket, inBatch, entries }: Segment, into: Column): void {
    this.verify(basket);
    const { codec, length, entryBytes, offset } = this.layout;
    const from = inBasket * entryBytes + offset;
    if (length === 1) {
      codec.decode(basket.view, from, entryBytes, entries, into, inBatch);
    } else if (entryBytes === length * codec.size) {
      codec.decode(basket.view, from, codec.size, entries * length, into, inBatch * length);
    } else {
      for (let entry = 0; entry < entries; entry++) {
        codec.decode(basket.view, from + entry * entryBytes, codec.size, length, into, (inBatch + entry) * length);
      }
    }
  }
}
