import { Column, type EventList } from "../../column.js";
import { blame, FormatFault } from "../../errors.js";
import type { BasketBytes } from "./branch-baskets.js";
import {
  type Batch,
  BranchDecoder,
  type ColumnSite,
  checkValueCount,
  MOST_UNVERIFIED_VALUES,
  prepareColumn,
  type Segment,
} from "./branch-decoder.js";
import { OffsetsMaker, type SharedOffsets } from "./shared-offsets.js";
import type { ValueCodec } from "./value-codecs.js";

/** The running counts are compared at this many entries. Doing so at all of them adds a tenth to a read. */
const CHECKS_PER_SEGMENT = 64;

/** Turns a branch such as `nJet` into offsets, once per batch for all the lists that it counts. */
export class Counter {
  private readonly maker = new OffsetsMaker();
  private readonly counts = new Column();

  constructor(readonly decoder: BranchDecoder) {}

  provide(batch: Batch, into: Column): SharedOffsets {
    return this.maker.provide(batch.start, batch.stop, into, (offsets) => this.accumulate(batch, offsets));
  }

  accumulate(batch: Batch, offsets: Int32Array): void {
    this.decoder.read(batch, this.counts);
    const total = runningSums(this.counts.values, this.counts.length, offsets);
    try {
      checkValueCount(total);
    } catch (error) {
      throw blame(error, this.decoder.site.location, { branch: this.decoder.site.name });
    }
  }
}

/** ROOT writes nothing for a negative count, which some ntuples use to mean "not filled". */
function runningSums(counts: Float64Array, length: number, sums: Int32Array): number {
  let total = 0;
  sums[0] = 0;
  for (let entry = 0; entry < length; entry++) {
    const count = counts[entry];
    if (count >= 0) total += count;
    sums[entry + 1] = total;
  }
  return total;
}

/** Arrays with a counter, and the members of split collections. Their baskets stay closed until values are wanted. */
export class CountedDecoder extends BranchDecoder {
  constructor(
    site: ColumnSite,
    private readonly codec: ValueCodec,
    readonly counter: Counter,
  ) {
    super(site);
  }

  read(batch: Batch, into: Column, wanted?: EventList): void {
    this.readOffsets(batch, into);
    const { offsets } = into;
    prepareColumn(into, offsets[batch.stop - batch.start], wanted);
    into.partial = this.forEachSegment(batch, wanted, (segment) => {
      const from = this.locate(segment, offsets, batch.bytes);
      const to = offsets[segment.inBatch];
      const count = offsets[segment.inBatch + segment.entries] - to;
      this.codec.decode(segment.basket.view, from, this.codec.size, count, into, to);
    });
  }

  readOffsets(batch: Batch, into: Column): void {
    const { total, array } = this.counter.provide(batch, into);
    if (total <= MOST_UNVERIFIED_VALUES) return;
    this.forEachSegment(batch, undefined, (segment) => this.locate(segment, array, batch.bytes));
  }

  /** Where a segment's values start, having checked that the basket and the counter agree on how many there are. */
  private locate(segment: Segment, offsets: Int32Array, bytes: BasketBytes): number {
    const { basket, basketStart, inBasket, inBatch, entries } = segment;
    const { size } = this.codec;
    if (!basket.hasOffsets) {
      const valuesBefore = new Int32Array(basket.entries + 1);
      this.counter.accumulate({ bytes, start: basketStart, stop: basketStart + basket.entries }, valuesBefore);
      this.checkAgreement(basket.data.length, valuesBefore[basket.entries]);
      basket.deriveOffsets(valuesBefore, size);
    }
    const from = basket.entryStart(inBasket);
    for (let entry = entries; entry > 0; entry -= Math.ceil(entries / CHECKS_PER_SEGMENT)) {
      this.checkAgreement(basket.entryStart(inBasket + entry) - from, offsets[inBatch + entry] - offsets[inBatch]);
    }
    return from;
  }

  private checkAgreement(byteLength: number, counted: number): void {
    if (byteLength === counted * this.codec.size) return;
    const { name } = this.counter.decoder.site;
    throw new FormatFault(
      `corrupt: a basket has ${byteLength / this.codec.size} values where ${name} counts ${counted}`,
    );
  }
}
