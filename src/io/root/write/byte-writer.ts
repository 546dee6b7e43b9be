/** Appends big-endian values to a buffer that grows. */
export class ByteWriter {
  length = 0;
  protected buffer: Buffer = Buffer.allocUnsafe(256);

  bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  uint8(value: number): this {
    const at = this.claim(1);
    this.buffer.writeUInt8(value, at);
    return this;
  }

  int16(...values: number[]): this {
    return this.each(values, 2, (value, at) => this.buffer.writeInt16BE(value, at));
  }

  int32(...values: number[]): this {
    return this.each(values, 4, (value, at) => this.buffer.writeInt32BE(value, at));
  }

  uint32(...values: number[]): this {
    return this.each(values, 4, (value, at) => this.buffer.writeUInt32BE(value, at));
  }

  int64(...values: number[]): this {
    return this.each(values, 8, (value, at) => this.buffer.writeBigInt64BE(BigInt(value), at));
  }

  float32(...values: number[]): this {
    return this.each(values, 4, (value, at) => this.buffer.writeFloatBE(value, at));
  }

  float64(...values: number[]): this {
    return this.each(values, 8, (value, at) => this.buffer.writeDoubleBE(value, at));
  }

  /** A `TArrayD`: its length, then its values. */
  doubleArray(values: ArrayLike<number>): this {
    return this.int32(values.length).each(values, 8, (value, at) => this.buffer.writeDoubleBE(value, at));
  }

  /** Positions in the file, which are 64 bits wide in large files. */
  seek(wide: boolean, ...positions: number[]): this {
    return wide ? this.int64(...positions) : this.int32(...positions);
  }

  /** A `TString`. */
  string(text: string): this {
    const encoded = Buffer.from(text);
    if (encoded.length < 255) this.uint8(encoded.length);
    else this.uint8(255).int32(encoded.length);
    return this.raw(encoded);
  }

  raw(bytes: Uint8Array): this {
    const at = this.claim(bytes.length);
    this.buffer.set(bytes, at);
    return this;
  }

  zeros(count: number): this {
    const at = this.claim(count);
    this.buffer.fill(0, at, this.length);
    return this;
  }

  /** May replace `buffer`, so it is called first. */
  protected claim(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.buffer.length) {
      const larger = Buffer.allocUnsafe(2 * this.length);
      this.buffer.copy(larger, 0, 0, at);
      this.buffer = larger;
    }
    return at;
  }

  private each(values: ArrayLike<number>, width: number, put: (value: number, at: number) => void): this {
    const start = this.claim(width * values.length);
    for (let index = 0; index < values.length; index++) put(values[index], start + width * index);
    return this;
  }
}
