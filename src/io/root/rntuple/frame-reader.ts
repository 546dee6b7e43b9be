import { FormatFault } from "../../errors.js";
import { viewOf } from "../../pages/bits.js";
import type { ByteRange } from "../../sources/byte-source.js";

const LARGE_LOCATOR = 1;
const utf8 = new TextDecoder();

/** Reads the little-endian numbers, strings and frames of an envelope. Running off the end is a `FormatFault`. */
export class FrameReader {
  private constructor(
    private readonly view: DataView,
    private position: number,
    private readonly end: number,
  ) {}

  static of(bytes: Uint8Array): FrameReader {
    return new FrameReader(viewOf(bytes), 0, bytes.length);
  }

  get isAtEnd(): boolean {
    return this.position === this.end;
  }

  /** Another reader at the same place, for what is read more than once. */
  fork(): FrameReader {
    return new FrameReader(this.view, this.position, this.end);
  }

  /** Passes `length` bytes, and returns where they start. */
  skip(length: number): number {
    const start = this.position;
    if (length < 0 || length > this.end - start) throw new FormatFault("corrupt: a frame is shorter than its contents");
    this.position += length;
    return start;
  }

  uint16(): number {
    return this.view.getUint16(this.skip(2), true);
  }

  int32(): number {
    return this.view.getInt32(this.skip(4), true);
  }

  uint32(): number {
    return this.view.getUint32(this.skip(4), true);
  }

  /** Exact up to 2^53, which is beyond any real offset or count. */
  int64(): number {
    return this.uint32() + this.int32() * 2 ** 32;
  }

  bits64(): bigint {
    return this.view.getBigUint64(this.skip(8), true);
  }

  float64(): number {
    return this.view.getFloat64(this.skip(8), true);
  }

  string(): string {
    const length = this.uint32();
    return utf8.decode(new Uint8Array(this.view.buffer, this.view.byteOffset + this.skip(length), length));
  }

  locator(): ByteRange {
    const head = this.int32();
    if (head >= 0) return { length: head, offset: this.int64() };
    const type = -head >>> 24;
    if (type !== LARGE_LOCATOR) throw new FormatFault(`its data lies outside the file (locator type ${type})`);
    return { length: this.int64(), offset: this.int64() };
  }

  /** The contents of a record frame. This reader moves past it, and past whatever later versions add to it. */
  record(): FrameReader {
    return this.payload(this.int64());
  }

  /** A list frame's items, and a reader of what follows them within the frame. */
  listAndRest<T>(readItem: (items: FrameReader) => T): { items: T[]; rest: FrameReader } {
    const rest = this.payload(-this.int64());
    const items: T[] = [];
    for (let count = rest.uint32(); count > 0; count--) items.push(readItem(rest));
    return { items, rest };
  }

  list<T>(readItem: (items: FrameReader) => T): T[] {
    return this.listAndRest(readItem).items;
  }

  /** Passes a list frame, and returns a reader that stands before it. */
  deferList(): FrameReader {
    const before = this.fork();
    this.skip(-this.int64() - 8);
    return before;
  }

  /** `size` counts its own eight bytes. */
  private payload(size: number): FrameReader {
    return new FrameReader(this.view, this.skip(size - 8), this.position);
  }
}
