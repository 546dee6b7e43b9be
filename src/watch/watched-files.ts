import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";

/** Up to this size the content is compared too, as some file systems keep times only to the second. */
const SMALL_FILE_BYTES = 256 * 1024;

/** Changes whenever the file at `path` is written, replaced or removed. */
export function fileStamp(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs} ${size <= SMALL_FILE_BYTES ? readFileSync(path, "latin1") : ""}`;
  } catch {
    return "unreadable";
  }
}

/**
 * A few files, compared by path. Unlike change events, that cannot miss a save, and it works through renames, links,
 * folders that do not exist yet, and the network file systems of clusters.
 */
export class WatchedFiles {
  private stamps = new Map<string, string>();

  get paths(): string[] {
    return [...this.stamps.keys()];
  }

  /** Watches these files alone from now on. True if any is new: it may have been saved since it was read. */
  follow(paths: readonly string[]): boolean {
    const known = this.stamps;
    this.stamps = new Map(paths.map((path) => resolve(path)).map((path) => [path, known.get(path) ?? fileStamp(path)]));
    return this.paths.some((path) => !known.has(path));
  }

  /** Whether any has changed since the last call. */
  poll(): boolean {
    let changed = false;
    for (const [path, stamp] of this.stamps) {
      const now = fileStamp(path);
      changed ||= now !== stamp;
      this.stamps.set(path, now);
    }
    return changed;
  }
}
