import type { Column, EventList } from "../../column.js";
import { bufferPool } from "../../sources/buffer-pool.js";
import {
  type Batch,
  BranchDecoder,
  type ColumnSite,
  checkValueCount,
  prepareColumn,
  type Segment,
} from "./branch-decoder.js";
import { CONTAINER_HEADER_BYTES, misfit } from "./locators.js";
import { OffsetsMaker } from "./shared-offsets.js";
import type { ValueCodec } from "./value-codecs.js";

/** `std::vector` and its kin. Each entry states its own length, so every basket is needed for the offsets. */
export class ContainerDecoder extends BranchDecoder {
  private readonly offsets = new OffsetsMaker();

  constructor(
    site: ColumnSite,
    private readonly codec: ValueCodec,
  ) {
    super(site);
  }

  read(batch: Batch, into: Column, wanted?: EventList): void {
    this.readOffsets(batch, into);
    prepareColumn(into, into.offsets[batch.stop - batch.start], wanted);
    into.partial = this.forEachSegment(batch, wanted, (segment) => this.decode(segment, into));
  }

  readOffsets(batch: Batch, into: Column): void {
    this.offsets.provide(batch.start, batch.stop, into, (offsets) => {
      offsets[0] = 0;
      this.forEachSegment(batch, undefined, (segment) => countValues(segment, this.codec.size, offsets));
    });
  }

  /** Most entries hold a few values, so it pays to close the gaps between them and decode one long run. */
  private decode(segment: Segment, into: Column): void {
    const { size, decode } = this.codec;
    const to = into.offsets[segment.inBatch];
    const count = into.offsets[segment.inBatch + segment.entries] - to;
    const gathered = bufferPool.take(count * size);
    const view = new DataView(gathered.buffer, 0, gathered.length);
    gatherValues(segment, size, into.offsets, view);
    decode(view, 0, size, count, into, to);
    bufferPool.give(gathered);
  }
}

/** Follows the counts from entry to entry, which must lead exactly to the segment's end. */
function countValues({ basket, inBasket, inBatch, entries }: Segment, size: number, offsets: Int32Array): void {
  const { view } = basket;
  const end = basket.entryStart(inBasket + entries);
  let position = basket.entryStart(inBasket);
  let total = offsets[inBatch];
  for (let entry = 1; entry <= entries; entry++) {
    position += CONTAINER_HEADER_BYTES;
    if (position > end) throw misfit();
    const count = view.getUint32(position - 4);
    position += count * size;
    total += count;
    offsets[inBatch + entry] = total;
  }
  if (position !== end) throw misfit();
  checkValueCount(total);
}

function gatherValues(
  { basket, inBasket, inBatch, entries }: Segment,
  size: number,
  offsets: Int32Array,
  into: DataView,
): void {
  const { view } = basket;
  let from = basket.entryStart(inBasket);
  let to = 0;
  for (let entry = inBatch; entry < inBatch + entries; entry++) {
    from += CONTAINER_HEADER_BYTES;
    const end = to + (offsets[entry + 1] - offsets[entry]) * size;
    for (; to + 4 <= end; from += 4, to += 4) into.setInt32(to, view.getInt32(from, true), true);
    for (; to < end; from++, to++) into.setUint8(to, view.getUint8(from));
  }
}
