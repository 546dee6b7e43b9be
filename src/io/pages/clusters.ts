import { intervalOf } from "../intervals.js";
import type { ByteSource } from "../sources/byte-source.js";

const LEAST_PART_ENTRIES = 2 ** 18;
const MOST_PARTS = 256;

/**
 * Divides huge clusters, so that threads can share them. Remote ones stay whole: which bytes a part needs is not known
 * before they are fetched.
 */
export function divideClusters(boundaries: readonly number[], source: ByteSource): readonly number[] {
  if (!source.fillSync) return boundaries;
  return boundaries.flatMap((start, cluster) => {
    const entries = (boundaries[cluster + 1] ?? start) - start;
    const parts = Math.max(1, Math.min(MOST_PARTS, Math.floor(entries / LEAST_PART_ENTRIES)));
    return Array.from({ length: parts }, (_, part) => start + Math.floor(entries / parts) * part);
  });
}

/** The entries of one cluster that a read covers, counted from the cluster's start. */
export interface ClusterPart {
  readonly cluster: number;
  readonly start: number;
  readonly stop: number;
}

export function clusterParts(boundaries: readonly number[], start: number, stop: number): ClusterPart[] {
  if (start < 0 || stop > boundaries[boundaries.length - 1]) {
    throw new RangeError(`Entries ${start} to ${stop} are outside the file`);
  }
  const parts: ClusterPart[] = [];
  for (let cluster = intervalOf(boundaries, start); start < stop && boundaries[cluster] < stop; cluster++) {
    const first = boundaries[cluster];
    parts.push({
      cluster,
      start: Math.max(start, first) - first,
      stop: Math.min(stop, boundaries[cluster + 1]) - first,
    });
  }
  return parts;
}
