import { FormatFault } from "../errors.js";

/** Reads ROOT's big-endian numbers and strings in turn. Running off the end is a `FormatFault`. */
export class Cursor {
  readonly bytes: Buffer;
  readonly view: DataView;
  position = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  /** Passes `length` bytes, and returns where they start. */
  skip(length: number): number {
    const start = this.position;
    if (!(length >= 0 && start + length <= this.bytes.length)) {
      throw new FormatFault("corrupt: a record is shorter than its contents");
    }
    this.position = start + length;
    return start;
  }

  uint8(): number {
    return this.view.getUint8(this.skip(1));
  }

  int16(): number {
    return this.view.getInt16(this.skip(2));
  }

  uint16(): number {
    return this.view.getUint16(this.skip(2));
  }

  int32(): number {
    return this.view.getInt32(this.skip(4));
  }

  uint32(): number {
    return this.view.getUint32(this.skip(4));
  }

  /** Exact up to 2^53, which is beyond any real offset or entry count. */
  int64(): number {
    return this.int32() * 2 ** 32 + this.uint32();
  }

  float32(): number {
    return this.view.getFloat32(this.skip(4));
  }

  float64(): number {
    return this.view.getFloat64(this.skip(8));
  }

  /** A position in the file, which takes 8 bytes in the records of large files. */
  seek(wide: boolean): number {
    return wide ? this.int64() : this.uint32();
  }

  slice(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.position);
  }

  text(length: number): string {
    return length === 0 ? "" : this.bytes.toString("utf8", this.skip(length), this.position);
  }

  /** A `TString`: its length in one byte, or 255 and then four. */
  string(): string {
    const short = this.uint8();
    return this.text(short === 255 ? this.int32() : short);
  }

  zeroTerminatedString(): string {
    const text = this.text(this.bytes.indexOf(0, this.position) - this.position);
    this.skip(1);
    return text;
  }
}
