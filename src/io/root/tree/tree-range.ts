import type { Column, EventList } from "../../column.js";
import { blame } from "../../errors.js";
import type { ColumnReader, EntryRange } from "../../event-file.js";
import { type ByteRange, type ByteSource, checkRange } from "../../sources/byte-source.js";
import { LoadedRanges } from "../../sources/ranges.js";
import type { BasketBytes, BranchBaskets } from "./branch-baskets.js";
import type { Batch, BranchDecoder, ColumnSite } from "./branch-decoder.js";
import { CountedDecoder } from "./counted-decoder.js";

/** The baskets that some columns need for some entries. */
class BasketPlan {
  readonly ranges: ByteRange[] = [];
  /** For each branch, its baskets' places in `ranges`. */
  readonly places = new Map<BranchBaskets, Map<number, number>>();

  constructor(private readonly source: ByteSource) {}

  addColumn(decoder: BranchDecoder, start: number, stop: number): void {
    const { baskets } = decoder.site;
    this.add(decoder.site, start, stop);
    if (!(decoder instanceof CountedDecoder)) return;
    // A basket that stores no offsets needs the counts of all its entries.
    const wholeStart = baskets.starts[baskets.indexOf(start)];
    const wholeStop = baskets.starts[baskets.indexOf(stop - 1) + 1];
    this.add(decoder.counter.decoder.site, wholeStart, wholeStop);
  }

  private add({ baskets, name }: ColumnSite, start: number, stop: number): void {
    const places = this.places.get(baskets) ?? new Map<number, number>();
    this.places.set(baskets, places);
    for (
      let index = baskets.indexOf(start);
      index + 1 < baskets.starts.length && baskets.starts[index] < stop;
      index++
    ) {
      const range = places.has(index) ? undefined : baskets.rangeOf(index);
      if (!range) continue;
      checkRange(this.source, range, { branch: name });
      places.set(index, this.ranges.push(range) - 1);
    }
  }
}

export async function loadTreeRange(
  source: ByteSource,
  decoders: readonly BranchDecoder[],
  start: number,
  stop: number,
): Promise<EntryRange> {
  const plan = new BasketPlan(source);
  if (start < stop) for (const decoder of decoders) plan.addColumn(decoder, start, stop);
  const loaded = await LoadedRanges.load(source, plan.ranges);
  const bytes: BasketBytes = { of: (baskets, index) => loaded.bytes(plan.places.get(baskets)?.get(index) ?? -1) };
  const range: Batch = { bytes, start, stop };
  const readers = new Map(decoders.map((decoder) => [decoder.site.name, new TreeColumnReader(decoder, range)]));
  return {
    column(branch) {
      const reader = readers.get(branch);
      if (!reader) throw new Error(`${branch} is not among the loaded branches of ${source.location}`);
      return reader;
    },
    release() {
      loaded.release();
      for (const baskets of plan.places.keys()) baskets.finish(start, stop);
    },
  };
}

class TreeColumnReader implements ColumnReader {
  constructor(
    private readonly decoder: BranchDecoder,
    private readonly range: Batch,
  ) {}

  read(start: number, stop: number, into: Column, wanted?: EventList): void {
    try {
      this.decoder.read(this.batch(start, stop), into, wanted);
    } catch (error) {
      throw this.blamed(error);
    }
  }

  readOffsets(start: number, stop: number, into: Column): void {
    try {
      this.decoder.readOffsets(this.batch(start, stop), into);
    } catch (error) {
      throw this.blamed(error);
    }
  }

  private batch(start: number, stop: number): Batch {
    const { range } = this;
    if (start >= range.start && start <= stop && stop <= range.stop) return { bytes: range.bytes, start, stop };
    throw new RangeError(`Entries ${start} to ${stop} are outside the loaded ${range.start} to ${range.stop}`);
  }

  private blamed(error: unknown): unknown {
    return blame(error, this.decoder.site.location, { branch: this.decoder.site.name });
  }
}
