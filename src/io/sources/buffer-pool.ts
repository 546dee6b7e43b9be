/** Recycles byte buffers, so that steady reading allocates nothing. */
class BufferPool {
  /** Idle buffers by capacity. */
  private readonly idle = new Map<number, ArrayBufferLike[]>();
  private idleBytes = 0;

  constructor(private readonly mostIdleBytes: number) {}

  /** Exactly `length` bytes at the start of their buffer, with whatever contents they last had. */
  take(length: number): Uint8Array {
    const capacity = capacityFor(length);
    const recycled = this.idle.get(capacity)?.pop();
    if (recycled) this.idleBytes -= capacity;
    return new Uint8Array(recycled ?? new ArrayBuffer(capacity), 0, length);
  }

  /** Takes back what `take` gave. */
  give({ buffer }: Uint8Array): void {
    if (this.idleBytes + buffer.byteLength > this.mostIdleBytes) return;
    this.idleBytes += buffer.byteLength;
    const same = this.idle.get(buffer.byteLength);
    if (same) same.push(buffer);
    else this.idle.set(buffer.byteLength, [buffer]);
  }
}

/** Powers of two, so that buffers fit later requests; the pages beyond the length in use are never touched. */
function capacityFor(length: number): number {
  return length > 2 ** 28 ? length : 2 ** (32 - Math.clz32(Math.max(length, 256) - 1));
}

/** Shared by the files that one thread reads in turn. */
export const bufferPool = new BufferPool(128 * 2 ** 20);
