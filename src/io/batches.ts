import type { EntryRange, EventFile } from "./event-file.js";

export interface LoadedBatch {
  readonly range: EntryRange;
  readonly start: number;
  readonly stop: number;
}

const BATCH_ENTRIES = 4096;

/** Walks the entries from `start` up to `stop` in batches, with one cluster loaded at a time. */
export async function* batchesOf(
  file: EventFile,
  branches: readonly string[],
  start: number,
  stop: number,
): AsyncGenerator<LoadedBatch> {
  const boundaries = [start, ...file.clusterBoundaries.filter((entry) => entry > start && entry < stop), stop];
  for (let cluster = 0; cluster + 1 < boundaries.length && start < stop; cluster++) {
    const end = boundaries[cluster + 1];
    const range = await file.load(branches, boundaries[cluster], end);
    try {
      for (let first = boundaries[cluster]; first < end; first += BATCH_ENTRIES) {
        yield { range, start: first, stop: Math.min(end, first + BATCH_ENTRIES) };
      }
    } finally {
      range.release();
    }
  }
}
