import { setImmediate } from "node:timers/promises";
import { Column } from "../io/column.js";
import type { EntryRange, EventFile } from "../io/event-file.js";
import { isUrl } from "../io/locations.js";
import { openEvents } from "../io/open.js";
import { digestOf } from "../project/cache.js";
import type { OpenEvents } from "../runtime/run/open-files.js";
import { DecodedColumn } from "./decoded-column.js";
import { fileStamp } from "./watched-files.js";

/** A range is decoded in one piece, so a longer one is read as usual. */
const MOST_ENTRIES_DECODED = 2_000_000;
const MOST_FILES_KEPT_OPEN = 64;

/**
 * Keeps decoded columns from run to run, up to `limit` bytes. Every run reads the input in the same order, so dropping
 * the least recently used would drop each column just before its turn. Instead, what does not fit is not kept, and
 * only columns that runs no longer ask for make room.
 */
export class ColumnCache {
  private readonly columns = new Map<string, { readonly column: DecodedColumn; lastRun: number }>();
  private readonly files = new Map<string, { readonly file: EventFile; readonly stamp: string }>();
  private held = 0;
  private run = 0;
  private isFull = false;

  constructor(
    private readonly limit: number,
    private readonly openFile: OpenEvents = openEvents,
  ) {}

  /** Call after each complete run. */
  endRun(): void {
    for (const [key, { column, lastRun }] of this.isFull ? this.columns : []) {
      if (lastRun === this.run) continue;
      this.columns.delete(key);
      this.held -= column.bytes;
      this.isFull = false;
    }
    this.run++;
  }

  /** In place of `openEvents`. Local files also stay open, since parsing a header can take longer than a cached run. */
  readonly open: OpenEvents = async (location, { tree }) => {
    const key = JSON.stringify([location, tree]);
    const stamp = isUrl(location) ? "" : fileStamp(location);
    const kept = this.files.get(key);
    if (kept && kept.stamp !== stamp) {
      this.files.delete(key);
      await kept.file.close();
    }
    const file = this.files.get(key)?.file ?? (await this.openFile(location, { tree }));
    if (!this.files.has(key) && !isUrl(location) && this.files.size < MOST_FILES_KEPT_OPEN)
      this.files.set(key, { file, stamp });
    return this.wrap(file, digestOf(JSON.stringify([key, file.identity, stamp])), this.files.get(key)?.file === file);
  };

  async close(): Promise<void> {
    await Promise.all([...this.files.values()].map(({ file }) => file.close()));
    this.files.clear();
  }

  private wrap(file: EventFile, version: string, staysOpen: boolean): EventFile {
    const { path, format, tree, trees, entries, clusterBoundaries, schema, identity, statistics } = file;
    return {
      ...{ path, format, tree, trees, entries, clusterBoundaries, schema, identity, statistics },
      load: (branches, start, stop) => this.load(file, version, branches, start, stop),
      sibling: (name) => file.sibling(name),
      note: (name) => file.note(name),
      close: async () => (staysOpen ? undefined : file.close()),
    };
  }

  private async load(
    file: EventFile,
    version: string,
    branches: readonly string[],
    start: number,
    stop: number,
  ): Promise<EntryRange> {
    const keyOf = (branch: string): string => `${version} ${start} ${stop} ${branch}`;
    const decoded = new Map(branches.map((branch) => [branch, this.lookUp(keyOf(branch))]));
    const missing = branches.filter((branch) => !decoded.get(branch));
    const range = await file.load(missing, start, stop);
    try {
      for (const branch of stop - start > MOST_ENTRIES_DECODED ? [] : missing) {
        if (this.isFull) break;
        decoded.set(branch, this.keep(keyOf(branch), decode(file, range, branch, start, stop)));
        await setImmediate();
      }
    } catch (error) {
      range.release();
      throw error;
    }
    return { column: (branch) => decoded.get(branch) ?? range.column(branch), release: () => range.release() };
  }

  private lookUp(key: string): DecodedColumn | undefined {
    const entry = this.columns.get(key);
    if (entry) entry.lastRun = this.run;
    return entry?.column;
  }

  private keep(key: string, column: DecodedColumn): DecodedColumn {
    this.isFull ||= this.held + column.bytes > this.limit;
    if (this.isFull || this.columns.has(key)) return column;
    this.columns.set(key, { column, lastRun: this.run });
    this.held += column.bytes;
    return column;
  }
}

function decode(file: EventFile, range: EntryRange, branch: string, start: number, stop: number): DecodedColumn {
  const column = new Column();
  range.column(branch).read(start, stop, column);
  const stored = file.schema.branches.find(({ name }) => name === branch);
  return new DecodedColumn(
    column,
    { list: stored?.list ?? false, isText: stored?.type === "string" },
    start,
    stop - start,
  );
}
