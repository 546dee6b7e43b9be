import type { EventFile, ReadStatistics } from "../../io/event-file.js";
import { openEvents } from "../../io/open.js";
import { addReading, noReading } from "./measures.js";

export type OpenEvents = (location: string, options: { readonly tree?: string }) => Promise<EventFile>;

interface Held {
  readonly opening: Promise<EventFile>;
  users: number;
  /** The part of the file's running totals that has been counted. */
  counted: ReadStatistics;
}

const MAX_IDLE_FILES = 4;

/** Keeps the last few files open, so that checking, planning and consecutive units do not parse a header again. */
export class OpenFiles {
  /** What the files have read, up to the end of the last `use`. */
  private reading = noReading();
  /** The least recently used first. */
  private readonly held = new Map<string, Held>();

  constructor(private readonly open: OpenEvents = openEvents) {}

  async use<T>(location: string, tree: string | undefined, work: (file: EventFile) => Promise<T> | T): Promise<T> {
    const key = JSON.stringify([location, tree]);
    const held = this.held.get(key) ?? { opening: this.open(location, { tree }), users: 0, counted: noReading() };
    this.held.delete(key);
    this.held.set(key, held);
    held.users++;
    let file: EventFile | undefined;
    try {
      file = await held.opening;
      return await work(file);
    } finally {
      held.users--;
      if (file) this.count(held, file.statistics);
      await this.closeIdle(MAX_IDLE_FILES);
    }
  }

  /** What has been read since the last call. */
  takeReading(): ReadStatistics {
    const { reading } = this;
    this.reading = noReading();
    return reading;
  }

  close(): Promise<void> {
    return this.closeIdle(0);
  }

  private count(held: Held, totals: ReadStatistics): void {
    const now = { ...totals };
    addReading(this.reading, now);
    addReading(this.reading, held.counted, -1);
    held.counted = now;
  }

  private async closeIdle(keep: number): Promise<void> {
    const idle = [...this.held].filter(([, { users }]) => users === 0);
    const closing = idle.slice(0, Math.max(0, idle.length - keep));
    for (const [key] of closing) this.held.delete(key);
    // A file that could not be opened has told its users why.
    await Promise.allSettled(closing.map(async ([, { opening }]) => (await opening).close()));
  }
}

/** Runs `work` with the caller's files, or else with a set that is closed afterwards. */
export async function withOpenFiles<T>(
  given: OpenFiles | undefined,
  work: (files: OpenFiles) => Promise<T>,
): Promise<T> {
  const files = given ?? new OpenFiles();
  try {
    return await work(files);
  } finally {
    if (!given) await files.close();
  }
}
