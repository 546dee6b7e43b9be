import { ByteWriter } from "./byte-writer.js";
import { type ClassName, classLayouts } from "./class-layouts.js";

const byteCountFlag = 0x4000_0000;
const knownClassFlag = 0x8000_0000;
const newClassTag = 0xffff_ffff;
/** ROOT adds this to a position to make a tag, keeping 0 for the null pointer. */
const tagShift = 2;
/** kIsOnHeap and kNotDeleted. */
const liveObjectBits = 0x0300_0000;

/** Serialises one record's objects as ROOT's `TBufferFile` does. */
export class ObjectWriter extends ByteWriter {
  private readonly classTags = new Map<string, number>();

  /** Tags count from the start of the record's key, so its length must be known. */
  constructor(private readonly keyLength: number) {
    super();
  }

  /** A byte count and a version, then the members. */
  versioned(version: number, members: () => void): this {
    return this.counted(() => {
      this.int16(version);
      members();
    });
  }

  /** An object of a class that the file's streamer infos describe. */
  object(name: ClassName, members: () => void): this {
    return this.versioned(classLayouts[name].version, members);
  }

  /** An object behind a pointer. Returns the tag by which later pointers refer to it. */
  pointer(className: string, object: () => void): number {
    const tag = this.nextTag();
    this.counted(() => {
      this.classTag(className);
      object();
    });
    return tag;
  }

  nullPointers(count: number): this {
    return this.zeros(4 * count);
  }

  tObject(uniqueId = 0, bits = 0): this {
    return this.int16(classLayouts.TObject.version).uint32(uniqueId, liveObjectBits + bits);
  }

  tNamed(name: string, title: string, bits = 0): this {
    return this.object("TNamed", () => this.tObject(0, bits).string(name).string(title));
  }

  tObjString(text: string, uniqueId = 0): this {
    return this.object("TObjString", () => this.tObject(uniqueId).string(text));
  }

  tObjArray<T>(items: readonly T[], pointer: (item: T) => void): this {
    return this.object("TObjArray", () => {
      this.tObject().string("").int32(items.length, 0);
      for (const item of items) pointer(item);
    });
  }

  tList<T>(items: readonly T[], pointer: (item: T, index: number) => void): this {
    return this.object("TList", () => {
      this.tObject().string("").int32(items.length);
      for (const [index, item] of items.entries()) {
        pointer(item, index);
        this.string(""); // the item's drawing option
      }
    });
  }

  defaultFill(): this {
    return this.object("TAttFill", () => this.int16(0, 1001));
  }

  /** The line, fill and marker bases of trees and histograms. */
  defaultStyle(): this {
    return this.object("TAttLine", () => this.int16(602, 1, 1))
      .defaultFill()
      .object("TAttMarker", () => this.int16(1, 1).float32(1));
  }

  private counted(content: () => void): this {
    const at = this.claim(4);
    content();
    this.buffer.writeUInt32BE(byteCountFlag + this.length - at - 4, at);
    return this;
  }

  private classTag(className: string): void {
    const known = this.classTags.get(className);
    if (known !== undefined) {
      this.uint32(knownClassFlag + known);
      return;
    }
    this.classTags.set(className, this.nextTag());
    this.uint32(newClassTag).raw(Buffer.from(`${className}\0`));
  }

  private nextTag(): number {
    return this.keyLength + this.length + tagShift;
  }
}
