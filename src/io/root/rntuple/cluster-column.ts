import type { Column } from "../../column.js";
import { FormatFault } from "../../errors.js";
import { intervalOf } from "../../intervals.js";
import { checkValueCount, type Demand } from "../../pages/filling.js";
import { Lease } from "../../pages/lease.js";
import type { PageValues } from "../../pages/page-values.js";
import type { RootFile } from "../root-file.js";
import type { PageRecord } from "./descriptor.js";
import { type Checksum, verified } from "./envelopes.js";
import type { FieldColumn, PhysicalColumn } from "./fields.js";

interface DecodedPage {
  readonly values: PageValues;
  readonly lease: Lease;
}

/** Decodes a file's pages. It keeps those of each column's latest read, so that the next read and range can go on in them. */
export class PageDecoder {
  /** By column, then by the page's offset and count: writers store equal pages once. */
  private readonly inUse = new Map<number, Map<string, DecodedPage>>();

  constructor(
    private readonly file: RootFile,
    private readonly checksum: Checksum,
  ) {}

  keepOnly(column: PhysicalColumn, pages: readonly PageRecord[]): void {
    const decoded = this.pagesOf(column);
    const kept = new Set(pages.map(keyOf));
    for (const [key, { lease }] of decoded) {
      if (kept.has(key)) continue;
      lease.release();
      decoded.delete(key);
    }
  }

  isDecoded(column: PhysicalColumn, page: PageRecord): boolean {
    return this.pagesOf(column).has(keyOf(page));
  }

  valuesOf(column: PhysicalColumn, page: PageRecord, stored: () => Uint8Array): PageValues {
    const decoded =
      this.pagesOf(column).get(keyOf(page)) ??
      this.file.at(page.stored.offset, () => this.decode(column, page, stored()));
    this.pagesOf(column).set(keyOf(page), decoded);
    return decoded.values;
  }

  private decode(
    { record, type }: PhysicalColumn,
    { count, hasChecksum }: PageRecord,
    stored: Uint8Array,
  ): DecodedPage {
    checkValueCount(count, "a page");
    const length = Math.ceil((count * record.bits) / 8);
    const packed = hasChecksum ? verified(stored, this.checksum, "a page") : stored;
    if (packed.length > length) throw new FormatFault("corrupt: a page is longer than its elements");
    const scratch = new Lease();
    const lease = new Lease();
    const values = type.decode(
      this.file.unpack(packed, length, (size) => scratch.bytes(size)),
      count,
      record,
      lease,
    );
    scratch.release();
    return { values, lease };
  }

  private pagesOf({ id }: PhysicalColumn): Map<string, DecodedPage> {
    const pages = this.inUse.get(id) ?? new Map<string, DecodedPage>();
    this.inUse.set(id, pages);
    return pages;
  }
}

function keyOf({ stored, count }: PageRecord): string {
  return `${stored.offset}:${count}`;
}

/** What the columns of a cluster read from. */
export interface ClusterStore {
  readonly entries: number;
  readonly decoder: PageDecoder;
  pagesOf(column: number): PageRecord[] | undefined;
  /** With the checksum, if there is one. */
  bytesOf(page: PageRecord): Uint8Array;
}

/** The elements of a column in one cluster, numbered from the cluster's start. */
export class ClusterColumn {
  readonly pages: readonly PageRecord[];
  readonly length: number;
  private readonly physical: PhysicalColumn;
  /** Each page's first element, and then the number of elements. Those ahead of the first page are zeros. */
  private readonly starts: number[];

  constructor(
    { representations, perEntry }: FieldColumn,
    private readonly store: ClusterStore,
  ) {
    const stored = representations.map((physical) => ({ physical, pages: store.pagesOf(physical.id) }));
    const { physical, pages = [] } = stored.find((candidate) => candidate.pages) ?? stored[0];
    const storedLength = pages.reduce((sum, { count }) => sum + count, 0);
    const isLate = representations.some(({ record }) => record.firstElement !== 0);
    this.physical = physical;
    this.pages = pages;
    this.length = perEntry === undefined ? storedLength : perEntry * store.entries;
    if (isLate ? storedLength > this.length : storedLength !== this.length) {
      throw new FormatFault(`corrupt: a cluster holds ${storedLength} elements where ${this.length} are expected`);
    }
    this.starts = [this.length - storedLength];
    for (const [i, { count }] of pages.entries()) this.starts.push(this.starts[i] + count);
  }

  /** Refuses an end of a collection that lies beyond these elements. */
  checkReach(end: number): void {
    if (end > this.length) throw new FormatFault("corrupt: a collection is longer than its elements");
  }

  /** Copies the elements from `from` up to `to` into a column, from position `at` on. */
  copy(from: number, to: number, into: Column, at: number, isWanted?: Demand): void {
    this.checkReach(to);
    if (from === to) return;
    const { starts, pages, physical, store } = this;
    if (from < starts[0]) into.values.fill(0, at, at + Math.min(to, starts[0]) - from);
    const firstPage = Math.max(0, intervalOf(starts, from));
    const endPage = intervalOf(starts, to - 1) + 1;
    store.decoder.keepOnly(physical, pages.slice(firstPage, endPage));
    for (let i = firstPage; i < endPage; i++) {
      const first = Math.max(from, starts[i]);
      const end = Math.min(to, starts[i + 1]);
      if (isWanted && !store.decoder.isDecoded(physical, pages[i]) && !isWanted(at + first - from, at + end - from)) {
        into.partial = true;
      } else {
        const copy = store.decoder.valuesOf(physical, pages[i], () => store.bytesOf(pages[i]));
        copy(first - starts[i], end - starts[i], into, at + first - from);
      }
    }
  }
}
