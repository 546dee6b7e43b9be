import type { Column, EventList } from "../column.js";
import { blame } from "../errors.js";
import type { ColumnReader } from "../event-file.js";
import { clusterParts } from "../pages/clusters.js";
import { checkValueCount, demandOf, resetFor, spreadOverNulls, takeOffsets } from "../pages/filling.js";
import { Chunk } from "./chunk.js";
import type { Footer } from "./footer.js";
import type { Leaf } from "./leaves.js";
import type { DataPage, FileContext } from "./page.js";
import type { ChunkBytes } from "./page-header.js";

/** The places from `from` up to `to` of one page, and where they go in the column. */
interface Stretch {
  readonly chunk: Chunk;
  readonly bytes: ChunkBytes;
  readonly page: DataPage;
  readonly from: number;
  readonly to: number;
  readonly at: number;
}

type BytesOfGroup = (rowGroup: number) => ChunkBytes;

/** Reads one column. It outlives the loaded ranges, so that a page which two of them share is decompressed once. */
export class LeafReader {
  /** By row group: those that the latest read covered. */
  private readonly chunks = new Map<number, Chunk>();

  constructor(
    private readonly context: FileContext,
    private readonly footer: Footer,
    private readonly leaf: Leaf,
  ) {}

  readingFrom(bytesOf: BytesOfGroup): ColumnReader {
    const blaming = (action: () => unknown): void => {
      try {
        action();
      } catch (error) {
        throw blame(error, this.context.location, { branch: this.leaf.branch.name });
      }
    };
    return {
      read: (start, stop, into, wanted) =>
        blaming(() => this.fill(this.locate(start, stop, into, bytesOf), into, wanted)),
      readOffsets: (start, stop, into) => blaming(() => this.locate(start, stop, into, bytesOf)),
    };
  }

  release(): void {
    for (const chunk of this.chunks.values()) chunk.release();
    this.chunks.clear();
  }

  /** Finds where the entries' values are, and sets the offsets of a list on the way. */
  private locate(start: number, stop: number, into: Column, bytesOf: BytesOfGroup): Stretch[] {
    const parts = clusterParts(this.footer.boundaries, start, stop);
    for (const [group, chunk] of this.chunks) {
      if (parts.some(({ cluster }) => cluster === group)) continue;
      chunk.release();
      this.chunks.delete(group);
    }
    const offsets = this.leaf.branch.list ? takeOffsets(into, stop - start) : undefined;
    const stretches: Stretch[] = [];
    let entry = 0;
    let at = 0;
    for (const part of parts) {
      const chunk = this.chunkOf(part.cluster);
      const bytes = bytesOf(part.cluster);
      for (const placed of chunk.pagesOf(part.start, part.stop, bytes)) {
        const firstRow = Math.max(part.start, placed.start) - placed.start;
        const endRow = Math.min(part.stop, placed.stop) - placed.start;
        const rowStarts = offsets && placed.page.shapeFrom(bytes).rowStarts;
        // A page that is entered from an earlier one may begin with the rest of that one's last row.
        const from = !rowStarts ? firstRow : placed.start > part.start ? 0 : rowStarts[firstRow];
        const to = rowStarts ? rowStarts[endRow] : endRow;
        if (offsets && rowStarts) shiftInto(offsets, entry, rowStarts.subarray(firstRow, endRow), at - from);
        if (to > from) stretches.push({ chunk, bytes, page: placed.page, from, to, at });
        entry += endRow - firstRow;
        at += to - from;
      }
    }
    checkValueCount(at, "one batch");
    if (offsets) offsets[entry] = at;
    return stretches;
  }

  private fill(stretches: readonly Stretch[], into: Column, wanted: EventList | undefined): void {
    const { branch } = this.leaf;
    const last = stretches.at(-1);
    resetFor(branch, into, last ? last.at + last.to - last.from : 0);
    const isWanted = demandOf(branch, into, wanted);
    for (const { chunk, bytes, page, from, to, at } of stretches) {
      if (isWanted && !page.isDecoded && !isWanted(at, at + to - from)) {
        into.partial = true;
        continue;
      }
      const { valuesBefore } = page.shapeFrom(bytes);
      const copy = page.valuesFrom(bytes, () => chunk.dictionaryFrom(bytes));
      copy(valuesBefore?.[from] ?? from, valuesBefore?.[to] ?? to, into, at);
      if (valuesBefore) spreadOverNulls(into, at, valuesBefore.subarray(from, to + 1), branch.type === "string");
    }
  }

  private chunkOf(group: number): Chunk {
    const known = this.chunks.get(group);
    if (known) return known;
    const layout = this.footer.layoutOf(this.leaf, group);
    const chunk = new Chunk({ ...this.context, leaf: this.leaf, codec: layout.codec }, layout);
    this.chunks.set(group, chunk);
    return chunk;
  }
}

function shiftInto(target: Int32Array, at: number, source: Int32Array, shift: number): void {
  for (let i = 0; i < source.length; i++) target[at + i] = source[i] + shift;
}
