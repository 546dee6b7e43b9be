/** A mutable 64-bit word in two signed halves. Its arithmetic wraps and, unlike BigInt's, allocates nothing. */
export class Word64 {
  high = 0;
  low = 0;

  static of(value: bigint): Word64 {
    return new Word64().setHalves(Number(BigInt.asIntN(32, value >> 32n)), Number(BigInt.asIntN(32, value)));
  }

  setHalves(high: number, low: number): this {
    this.high = high | 0;
    this.low = low | 0;
    return this;
  }

  set(other: Word64): this {
    return this.setHalves(other.high, other.low);
  }

  add(other: Word64): this {
    const low = (this.low + other.low) | 0;
    const carry = low >>> 0 < other.low >>> 0 ? 1 : 0;
    return this.setHalves((this.high + other.high + carry) | 0, low);
  }

  multiply(other: Word64): this {
    const a0 = this.low & 0xffff;
    const a1 = this.low >>> 16;
    const b0 = other.low & 0xffff;
    const b1 = other.low >>> 16;
    const first = (Math.imul(a1, b0) + (Math.imul(a0, b0) >>> 16)) | 0;
    const second = (Math.imul(a0, b1) + (first & 0xffff)) | 0;
    const carry = (Math.imul(a1, b1) + (first >>> 16) + (second >>> 16)) | 0;
    const high = (Math.imul(this.high, other.low) + Math.imul(this.low, other.high) + carry) | 0;
    return this.setHalves(high, Math.imul(this.low, other.low));
  }

  xor(other: Word64): this {
    return this.setHalves(this.high ^ other.high, this.low ^ other.low);
  }

  /** For 0 < bits < 32. */
  rotateLeft(bits: number): this {
    const { high, low } = this;
    return this.setHalves((high << bits) | (low >>> (32 - bits)), (low << bits) | (high >>> (32 - bits)));
  }

  /** `x ^= x >>> bits`, for 0 < bits < 64. */
  xorShiftRight(bits: number): this {
    const { high, low } = this;
    if (bits >= 32) return this.setHalves(high, low ^ (high >>> (bits - 32)));
    return this.setHalves(high ^ (high >>> bits), low ^ ((low >>> bits) | (high << (32 - bits))));
  }
}
