import { FormatFault } from "../../errors.js";
import { bufferPool } from "../../sources/buffer-pool.js";
import { Cursor } from "../cursor.js";
import { parseKey } from "../key.js";
import type { RootFile } from "../root-file.js";

/** The basket stores no offsets where they follow from a counter, and sizes in their place elsewhere. */
const GENERATES_OFFSETS = 1;

interface BasketHeader {
  readonly version: number;
  readonly keyLength: number;
  readonly objectLength: number;
  readonly entries: number;
  readonly dataLength: number;
  readonly features: number;
}

/** Big-endian positions, one per entry, counted from the start of the basket's key. */
interface OffsetTable {
  readonly view: DataView;
  readonly origin: number;
}

/** The decompressed values of some consecutive entries of one branch. */
export class Basket {
  readonly view: DataView;

  constructor(
    readonly data: Uint8Array,
    readonly entries: number,
    private table: OffsetTable | undefined,
    private readonly pooled?: Uint8Array,
  ) {
    this.view = new DataView(data.buffer, data.byteOffset, data.length);
  }

  get hasOffsets(): boolean {
    return this.table !== undefined;
  }

  /** Where an entry's bytes start in `data`; for `entries`, where the last ends. Without offsets all are one size. */
  entryStart(entry: number): number {
    const { length } = this.data;
    if (entry === this.entries) return length;
    if (!this.table) return Math.floor(length / this.entries) * entry;
    const start = this.table.view.getInt32(4 * entry) - this.table.origin;
    if (start < 0 || start > length) throw new FormatFault("corrupt: an entry lies outside its basket");
    return start;
  }

  /** Supplies the offsets that were not stored, from how many values of `size` bytes precede each entry. */
  deriveOffsets(valuesBefore: Int32Array, size: number): void {
    const view = new DataView(new ArrayBuffer(4 * this.entries));
    for (let entry = 0; entry < this.entries; entry++) view.setInt32(4 * entry, valuesBefore[entry] * size);
    this.table = { view, origin: 0 };
  }

  release(): void {
    if (this.pooled) bufferPool.give(this.pooled);
  }
}

/** Decompresses a basket that is a record of its own. The result does not depend on `record` staying as it is. */
export function openStoredBasket(file: RootFile, record: Uint8Array, entries: number): Basket {
  const header = parseHeader(new Cursor(record), entries);
  const { keyLength, objectLength, dataLength } = header;
  if (dataLength > objectLength) throw new FormatFault("corrupt: a basket's values run past its end");
  const stored = record.subarray(keyLength);
  const take = (length: number): Uint8Array => bufferPool.take(length);
  const bytes =
    stored.length < objectLength ? file.unpack(stored, objectLength, take) : pooledCopy(stored, objectLength);
  const trailer = bytes.subarray(dataLength);
  const table = trailer.length > 0 ? parseOffsets(new Cursor(trailer), header) : undefined;
  if (table && header.features & GENERATES_OFFSETS) sizesToOffsets(table, entries);
  return new Basket(bytes.subarray(0, dataLength), entries, table, bytes);
}

/** Opens a basket that was still in memory when its tree was saved, and lies uncompressed in the tree's record. */
export function openEmbeddedBasket(streamed: Uint8Array, entries: number): Basket {
  const cursor = new Cursor(streamed);
  const header = parseHeader(cursor, entries);
  // The units are 1 with offsets and 2 without; 10 is added for the values, 40 for displacements, and 80 when
  // the offsets follow from a counter.
  const flag = cursor.uint8();
  const contents = flag % 80;
  const table = flag < 80 && contents % 10 === 1 ? parseOffsets(cursor, header) : undefined;
  if (table && contents > 40) cursor.skip(4 * cursor.int32());
  if (contents !== 1 && contents <= 10) throw new FormatFault("corrupt: a basket was saved without its values");
  cursor.skip(header.keyLength + (header.version > 1 ? 0 : 4));
  return new Basket(cursor.slice(header.dataLength), entries, table);
}

function parseHeader(cursor: Cursor, expectedEntries: number): BasketHeader {
  const { className, keyLength, objectLength } = parseKey(cursor);
  if (className !== "TBasket") throw new FormatFault("corrupt: there is no basket where the tree says");
  const version = cursor.int16();
  cursor.skip(4); // the size of the writer's buffer
  // A negative entry size announces a byte of features.
  const features = cursor.int32() < 0 ? cursor.uint8() : 0;
  if (features > GENERATES_OFFSETS) throw new FormatFault(`a basket uses the unknown ROOT I/O features ${features}`);
  const entries = cursor.int32();
  if (entries !== expectedEntries) {
    throw new FormatFault(`corrupt: a basket has ${entries} entries where the tree says ${expectedEntries}`);
  }
  const dataLength = cursor.int32() - keyLength;
  if (dataLength < 0) throw new FormatFault("corrupt: a basket's values end before they start");
  return { version, keyLength, objectLength, entries, dataLength, features };
}

function parseOffsets(cursor: Cursor, { entries, keyLength }: BasketHeader): OffsetTable {
  const count = cursor.int32();
  if (count < entries) throw new FormatFault(`corrupt: a basket has ${count} offsets for ${entries} entries`);
  const { buffer, byteOffset, length } = cursor.slice(4 * count);
  return { view: new DataView(buffer, byteOffset, length), origin: keyLength };
}

/** Slot `n` holds the size of entry `n - 1`. */
function sizesToOffsets({ view, origin }: OffsetTable, entries: number): void {
  for (let entry = 0, offset = origin; entry < entries; entry++) {
    if (entry > 0) offset += view.getInt32(4 * entry);
    view.setInt32(4 * entry, offset);
  }
}

function pooledCopy(bytes: Uint8Array, length: number): Uint8Array {
  const copy = bufferPool.take(length);
  copy.set(bytes.subarray(0, length));
  return copy;
}
