import { FormatFault } from "../errors.js";
import { Cursor } from "./cursor.js";

/** What precedes a class's members. */
export interface Frame {
  readonly version: number;
  /** Where the members end. Very old classes do not say. */
  readonly end: number | undefined;
}

/**
 * Reads an object that runs up to `end`, or gives undefined to have it skipped. Later pointers find it only if it is
 * registered, which is done before its members are read, since they may point back at it.
 */
export type ClassReader<T> = (className: string, end: number, register: (object: T) => void) => T | undefined;

const HAS_BYTE_COUNT = 0x4000_0000;
const IS_CLASS_TAG = 0x8000_0000;
const NEW_CLASS_TAG = 0xffff_ffff;
/** Tags are positions in the record, counted from its key and shifted by this, which keeps 0 and 1 free. */
const TAG_SHIFT = 2;
const IS_REFERENCED = 1 << 4;
const DEEPEST_NESTING = 200;

/** The framing that ROOT puts around objects in a record: versions, byte counts, class tags and shared pointers. */
export class ObjectReader<T = never> extends Cursor {
  private readonly classNames = new Map<number, string>();
  private readonly objects = new Map<number, T>();
  private depth = 0;

  constructor(
    bytes: Uint8Array,
    private readonly keyLength: number,
  ) {
    super(bytes);
  }

  frame(): Frame {
    const end = this.byteCount();
    return { version: this.int16(), end };
  }

  /** Moves to the end of a frame, past any members that were not read. */
  leave(end: number | undefined): void {
    if (end === undefined) return;
    if (this.position > end) throw new FormatFault("corrupt: an object is longer than its byte count");
    this.position = end;
  }

  skipTObject(): void {
    this.frame();
    this.skip(4); // the unique id
    if (this.uint32() & IS_REFERENCED) this.skip(2);
  }

  named(): { name: string; title: string } {
    const { end } = this.frame();
    this.skipTObject();
    const named = { name: this.string(), title: this.string() };
    this.leave(end);
    return named;
  }

  /** The name of an object of any class that descends from `TNamed` through first bases. */
  nameOfUnknown(): string {
    let innermost = this.position;
    for (let start = innermost; this.frame().end !== undefined; start = this.position) innermost = start;
    this.position = innermost;
    return this.named().name;
  }

  /** Reads a pointer: null, an object met before, or a new one. Null and skipped objects give undefined. */
  pointer(readClass: ClassReader<T>): T | undefined {
    const ownTag = this.tagAt(this.position);
    const end = this.byteCount();
    const tag = this.uint32();
    if (tag < IS_CLASS_TAG) return this.objects.get(tag);
    if (end === undefined) throw new FormatFault("corrupt, or older than ROOT 3: an object has no byte count");
    const className = tag === NEW_CLASS_TAG ? this.zeroTerminatedString() : this.classAt(tag - IS_CLASS_TAG);
    this.descend();
    const object = readClass(className, end, (partial) => this.objects.set(ownTag, partial));
    this.ascend();
    this.leave(end);
    return object;
  }

  /** The items of a `TObjArray`, with undefined for the null and the skipped ones. */
  objectArray(readClass: ClassReader<T>): (T | undefined)[] {
    const { version, end } = this.frame();
    if (version > 2) this.skipTObject();
    if (version > 1) this.string();
    const count = this.int32();
    this.skip(4); // the lower bound
    const items: (T | undefined)[] = [];
    while (items.length < count) items.push(this.pointer(readClass));
    this.leave(end);
    return items;
  }

  /** Brackets a nested read, with `ascend`, so that a file cannot exhaust the stack. */
  descend(): void {
    if (++this.depth > DEEPEST_NESTING) throw new FormatFault("corrupt: objects are nested without end");
  }

  ascend(): void {
    this.depth--;
  }

  /** Reads a byte count if one is next, and gives the position at which the counted bytes end. */
  private byteCount(): number | undefined {
    const word = this.uint32();
    if (word >>> 30 !== 1) {
      this.position -= 4;
      return undefined;
    }
    const length = word - HAS_BYTE_COUNT;
    if (length > this.remaining) throw new FormatFault("corrupt: an object is longer than its record");
    return this.position + length;
  }

  private tagAt(position: number): number {
    return position + this.keyLength + TAG_SHIFT;
  }

  /** A class's name follows its first use, which may be inside an object that was skipped. */
  private classAt(tag: number): string {
    const known = this.classNames.get(tag);
    if (known !== undefined) return known;
    const earlier = new Cursor(this.bytes);
    earlier.skip(tag - this.tagAt(0));
    if (earlier.uint32() !== NEW_CLASS_TAG) throw new FormatFault("corrupt: an object is of an undeclared class");
    const name = earlier.zeroTerminatedString();
    this.classNames.set(tag, name);
    return name;
  }
}
