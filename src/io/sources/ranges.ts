import { bufferPool } from "./buffer-pool.js";
import { type ByteRange, type ByteSource, checkRange } from "./byte-source.js";

interface CoalescingLimits {
  /** Ranges share a request when the gap between them is under this many bytes. */
  readonly gap: number;
  /** No request grows past this by coalescing. */
  readonly longestRequest: number;
}

const REMOTE_LIMITS: CoalescingLimits = { gap: 32 * 1024, longestRequest: 8 * 2 ** 20 };
/** Short, so that little is read for nothing when only some of the ranges turn out to be needed. */
const LOCAL_LIMITS: CoalescingLimits = { gap: 32 * 1024, longestRequest: 256 * 1024 };
/** One plan stops bridging gaps once they add up to this, since their bytes are held with the wanted ones. */
const MOST_BRIDGED_BYTES = 64 * 2 ** 20;

interface Request {
  readonly offset: number;
  length: number;
  /** Bytes that no range asked for. */
  overRead: number;
}

/** Joins nearby ranges, given in any order. The result holds, for each range, the request that covers it. */
export function coalesce(ranges: readonly ByteRange[], limits: CoalescingLimits): Request[] {
  const order = ranges.map((_, index) => index).sort((a, b) => ranges[a].offset - ranges[b].offset);
  const requests = new Array<Request>(ranges.length);
  let open: Request | undefined;
  let bridged = 0;
  for (const index of order) {
    const { offset, length } = ranges[index];
    const gap = open ? Math.max(0, offset - open.offset - open.length) : Number.POSITIVE_INFINITY;
    const joined = open ? Math.max(open.length, offset + length - open.offset) : length;
    const fits = joined <= Math.max(limits.longestRequest, open?.length ?? 0) && bridged + gap <= MOST_BRIDGED_BYTES;
    if (open && gap < limits.gap && fits) {
      open.length = joined;
      open.overRead += gap;
      bridged += gap;
    } else {
      open = { offset, length, overRead: 0 };
    }
    requests[index] = open;
  }
  return requests;
}

/** Byte ranges that can be had without waiting. */
export class LoadedRanges {
  private readonly held = new Map<Request, Uint8Array>();
  private released = false;

  private constructor(
    private readonly source: ByteSource,
    private readonly ranges: readonly ByteRange[],
    private readonly requests: readonly Request[],
  ) {}

  /** Fetches remote ranges now, several at once. Local ones are read when first asked for, if ever. */
  static async load(
    source: ByteSource,
    ranges: readonly ByteRange[],
    limits?: CoalescingLimits,
  ): Promise<LoadedRanges> {
    for (const range of ranges) checkRange(source, range);
    const requests = coalesce(ranges, limits ?? (source.fillSync ? LOCAL_LIMITS : REMOTE_LIMITS));
    const loaded = new LoadedRanges(source, ranges, requests);
    if (!source.fillSync) await Promise.all([...new Set(requests)].map((request) => loaded.fetch(request)));
    return loaded;
  }

  /** The bytes of `ranges[index]`, valid until `release`. */
  bytes(index: number): Uint8Array {
    if (this.released) throw new Error(`A range of ${this.source.location} was used after its release`);
    const request = this.requests[index];
    const { offset, length } = this.ranges[index];
    const bytes = this.held.get(request) ?? this.readNow(request);
    return bytes.subarray(offset - request.offset, offset - request.offset + length);
  }

  release(): void {
    for (const bytes of this.held.values()) bufferPool.give(bytes);
    this.held.clear();
    this.released = true;
  }

  private async fetch(request: Request): Promise<void> {
    const bytes = bufferPool.take(request.length);
    await this.source.fill(bytes, request.offset);
    this.hold(request, bytes);
  }

  private readNow(request: Request): Uint8Array {
    const bytes = bufferPool.take(request.length);
    this.source.fillSync?.(bytes, request.offset);
    this.hold(request, bytes);
    return bytes;
  }

  private hold(request: Request, bytes: Uint8Array): void {
    this.held.set(request, bytes);
    this.source.statistics.bytesOverRead += request.overRead;
  }
}
