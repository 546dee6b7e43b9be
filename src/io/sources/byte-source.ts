import { BadFileError, type FilePlace } from "../errors.js";
import type { ReadStatistics } from "../event-file.js";

export interface ByteRange {
  readonly offset: number;
  readonly length: number;
}

/** A file as a size and byte ranges, wherever it is kept. Faults are `BadFileError`s. */
export interface ByteSource {
  /** The path or URL, for messages. */
  readonly location: string;
  readonly size: number;
  /** Sources count requests, bytes and time; the layers above add over-reading and decompression. */
  readonly statistics: ReadStatistics;
  /** Fills the whole of `target`. The range must lie within the file. */
  fill(target: Uint8Array, offset: number): Promise<void>;
  /** Present where a read is quick enough to wait for, so that it can be put off until the bytes are needed. */
  fillSync?(target: Uint8Array, offset: number): void;
  close(): Promise<void>;
}

export function newStatistics(): ReadStatistics {
  return { requests: 0, bytesRead: 0, bytesOverRead: 0, readSeconds: 0, decompressSeconds: 0 };
}

/** Refuses a range that a file's own numbers put outside it, before anything is allocated for it. */
export function checkRange(source: ByteSource, { offset, length }: ByteRange, place: FilePlace = {}): void {
  if (!Number.isSafeInteger(offset) || !Number.isSafeInteger(length) || offset < 0 || length < 0) {
    throw new BadFileError(source.location, `corrupt: it refers to ${length} bytes at offset ${offset}`, place);
  }
  if (offset + length > source.size) {
    const reason = `truncated or corrupt: ${length} bytes are needed here, but the file ends at ${source.size}`;
    throw new BadFileError(source.location, reason, { ...place, offset });
  }
}

/** Reads one range into new memory. */
export async function readBytes(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  checkRange(source, { offset, length });
  const bytes = new Uint8Array(length);
  if (length > 0) await source.fill(bytes, offset);
  return bytes;
}
