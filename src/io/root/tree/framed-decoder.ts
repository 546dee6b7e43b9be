import type { Column, EventList } from "../../column.js";
import {
  type Batch,
  BranchDecoder,
  type ColumnSite,
  checkValueCount,
  prepareColumn,
  type Segment,
} from "./branch-decoder.js";
import type { Found, FramedLayout } from "./layout.js";
import { misfit, stringEnd, stringStart } from "./locators.js";
import { OffsetsMaker } from "./shared-offsets.js";
import type { ValueCodec } from "./value-codecs.js";

const found: Found = { position: 0, count: 0 };

/** Strings, arrays behind pointers, and leaf lists of varying size. Only their baskets know their lengths. */
export class FramedDecoder extends BranchDecoder {
  private readonly offsets = new OffsetsMaker();

  constructor(
    site: ColumnSite,
    private readonly layout: FramedLayout,
  ) {
    super(site);
  }

  read(batch: Batch, into: Column, wanted?: EventList): void {
    const { codec, list } = this.layout;
    const entries = batch.stop - batch.start;
    if (list) this.readOffsets(batch, into);
    const offsets = list ? into.offsets : undefined;
    prepareColumn(into, offsets ? offsets[entries] : entries, wanted);
    if (!codec) into.strings.length = into.length;
    into.partial = this.forEachSegment(batch, wanted, (segment) => {
      if (codec) this.decodeNumbers(segment, codec, into, offsets);
      else this.decodeStrings(segment, into.strings, offsets);
    });
  }

  readOffsets(batch: Batch, into: Column): void {
    this.offsets.provide(batch.start, batch.stop, into, (offsets) => {
      offsets[0] = 0;
      this.forEachSegment(batch, undefined, (segment) => this.count(segment, offsets));
    });
  }

  private count({ basket, inBasket, inBatch, entries }: Segment, offsets: Int32Array): void {
    const { locate } = this.layout;
    let total = offsets[inBatch];
    for (let entry = 0, begin = basket.entryStart(inBasket); entry < entries; entry++) {
      const end = basket.entryStart(inBasket + entry + 1);
      if (end < begin) throw misfit();
      locate(basket.view, begin, end, found);
      total += found.count;
      offsets[inBatch + entry + 1] = total;
      begin = end;
    }
    checkValueCount(total);
  }

  private decodeNumbers(segment: Segment, codec: ValueCodec, into: Column, offsets: Int32Array | undefined): void {
    const { basket, inBasket, inBatch, entries } = segment;
    const { locate } = this.layout;
    const { decode, size } = codec;
    for (let entry = 0, begin = basket.entryStart(inBasket); entry < entries; entry++) {
      const end = basket.entryStart(inBasket + entry + 1);
      locate(basket.view, begin, end, found);
      const to = offsets ? offsets[inBatch + entry] : inBatch + entry;
      if (found.count > 0) decode(basket.view, found.position, size, found.count, into, to);
      begin = end;
    }
  }

  private decodeStrings(segment: Segment, strings: string[], offsets: Int32Array | undefined): void {
    const { basket, inBasket, inBatch, entries } = segment;
    const { view, data } = basket;
    const text = Buffer.from(data.buffer, data.byteOffset, data.length);
    for (let entry = 0; entry < entries; entry++) {
      const end = basket.entryStart(inBasket + entry + 1);
      this.layout.locate(view, basket.entryStart(inBasket + entry), end, found);
      const to = offsets ? offsets[inBatch + entry] : inBatch + entry;
      if (this.layout.isBareText) {
        strings[to] = text.toString("utf8", found.position, end);
        continue;
      }
      if (!offsets && found.count > 1) throw misfit();
      // Old versions of ROOT wrote nothing at all for an empty string.
      if (!offsets) strings[to] = "";
      for (let item = 0, at = found.position; item < found.count; item++) {
        const after = stringEnd(view, at, end);
        strings[to + item] = text.toString("utf8", stringStart(view, at), after);
        at = after;
      }
    }
  }
}
