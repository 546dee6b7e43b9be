import { bufferPool } from "../sources/buffer-pool.js";

/** Pooled memory that is given back all at once. What it hands out is aligned, and holds old contents. */
export class Lease {
  private readonly taken: Uint8Array[] = [];

  bytes(length: number): Uint8Array {
    const bytes = bufferPool.take(length);
    this.taken.push(bytes);
    return bytes;
  }

  copyOf(source: Uint8Array): Uint8Array {
    const bytes = this.bytes(source.length);
    bytes.set(source);
    return bytes;
  }

  int32s(length: number): Int32Array {
    return new Int32Array(this.bytes(4 * length).buffer, 0, length);
  }

  float64s(length: number): Float64Array {
    return new Float64Array(this.bytes(8 * length).buffer, 0, length);
  }

  release(): void {
    for (const bytes of this.taken.splice(0)) bufferPool.give(bytes);
  }
}
