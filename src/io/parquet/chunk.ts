import { Column } from "../column.js";
import { FormatFault } from "../errors.js";
import { intervalOf } from "../intervals.js";
import type { ByteRange } from "../sources/byte-source.js";
import type { ReadableCodec } from "./compression.js";
import { atOffset, type ChunkContext, DataPage, decodeDictionary } from "./page.js";
import { type ChunkBytes, type PageHeader, readPageHeader } from "./page-header.js";

/** What the footer says of one column in one row group. */
export interface ChunkLayout extends ByteRange {
  readonly codec: ReadableCodec;
  readonly rows: number;
  /** Values, nulls and empty lists together. */
  readonly count: number;
}

export interface PlacedPage {
  readonly page: DataPage;
  /** The first row that starts in the page, counted within the row group, and the one after the last. */
  readonly start: number;
  readonly stop: number;
}

/** One column of one row group. Its pages are found as reading advances, and only those in use stay decoded. */
export class Chunk {
  private readonly pages: PlacedPage[] = [];
  private readonly pageStops: number[] = [];
  private inUse: PlacedPage[] = [];
  private dictionaryHeader?: PageHeader;
  private dictionary?: Column;
  private nextOffset: number;
  private countFound = 0;
  private rowsFound = 0;

  constructor(
    private readonly context: ChunkContext,
    private readonly layout: ChunkLayout,
  ) {
    this.nextOffset = layout.offset;
  }

  /** The pages that may hold something of the rows from `start` up to `stop`. All others are released. */
  pagesOf(start: number, stop: number, bytes: ChunkBytes): readonly PlacedPage[] {
    // A list may go on in the page in which the next row starts.
    const reach = this.context.leaf.branch.list ? stop + 1 : stop;
    for (const placed of this.inUse) if (placed.stop <= start || placed.start >= reach) placed.page.release();
    while (this.rowsFound < reach && this.countFound < this.layout.count) {
      const placed = atOffset(this.context, this.nextOffset, () => this.findNextPage(bytes));
      if (placed && placed.stop <= start) placed.page.release();
    }
    this.inUse = [];
    for (let i = intervalOf(this.pageStops, start) + 1; i < this.pages.length && this.pages[i].start < reach; i++) {
      this.inUse.push(this.pages[i]);
    }
    return this.inUse;
  }

  dictionaryFrom(bytes: ChunkBytes): Column {
    if (this.dictionary) return this.dictionary;
    if (!this.dictionaryHeader) throw new FormatFault("corrupt: a page refers to a dictionary, but there is none");
    const dictionary = new Column();
    decodeDictionary(this.context, this.dictionaryHeader, bytes, dictionary);
    this.dictionary = dictionary;
    return dictionary;
  }

  release(): void {
    for (const { page } of this.inUse.splice(0)) page.release();
  }

  private findNextPage(bytes: ChunkBytes): PlacedPage | undefined {
    const header = readPageHeader(bytes, this.nextOffset, this.layout.offset + this.layout.length);
    if (header.kind === "dictionary") this.dictionaryHeader = header;
    const placed = header.kind === "data" && header.count > 0 ? this.placePage(header, bytes) : undefined;
    this.nextOffset = header.offset + header.storedLength;
    return placed;
  }

  private placePage(header: PageHeader, bytes: ChunkBytes): PlacedPage {
    const count = this.countFound + header.count;
    if (count > this.layout.count) throw new FormatFault("corrupt: its pages hold more values than the footer states");
    const page = new DataPage(this.context, header);
    const shape = this.context.leaf.branch.list ? page.shapeFrom(bytes) : undefined;
    const stop = this.rowsFound + (shape?.rows ?? header.count);
    if (this.rowsFound === 0 && shape?.rowStarts?.[0]) throw new FormatFault("corrupt: it starts within a row");
    if (count === this.layout.count ? stop !== this.layout.rows : stop > this.layout.rows) {
      throw new FormatFault(`corrupt: its pages hold ${stop} rows where the footer states ${this.layout.rows}`);
    }
    const placed = { page, start: this.rowsFound, stop };
    this.pages.push(placed);
    this.pageStops.push(stop);
    this.countFound = count;
    this.rowsFound = stop;
    return placed;
  }
}
