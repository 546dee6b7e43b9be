import type { EventFile } from "../../io/event-file.js";

/** Enough entries to repay a unit's fixed costs, and few enough to load its stored bytes at once. */
const UNIT_ENTRIES = 100_000;
/** Small files are split too, so that threads and cluster jobs can share them. */
const UNITS_PER_SMALL_FILE = 8;

/**
 * The entries at which a file's units start, then its end. Each unit is summed from zero, so its limits shape the last
 * bit of the results: they must depend on the file alone. An empty file is one empty unit.
 */
export function unitBoundaries({
  entries,
  clusterBoundaries,
}: Pick<EventFile, "entries" | "clusterBoundaries">): number[] {
  const least = Math.min(UNIT_ENTRIES, entries / UNITS_PER_SMALL_FILE);
  const boundaries = [0];
  for (const entry of clusterBoundaries) {
    if (entry < entries && entry - boundaries[boundaries.length - 1] >= least) boundaries.push(entry);
  }
  return [...boundaries, entries];
}
