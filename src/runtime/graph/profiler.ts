import type { EntryRange } from "../../io/event-file.js";

/** Adds up the time spent under each name, without the time of what is measured within. */
export class Profiler {
  private innerMilliseconds = 0;

  constructor(private readonly seconds: Map<string, number>) {}

  timed<Args extends unknown[], Result>(name: string, work: (...args: Args) => Result): (...args: Args) => Result {
    return (...args) => {
      const outer = this.innerMilliseconds;
      const start = performance.now();
      this.innerMilliseconds = 0;
      try {
        return work(...args);
      } finally {
        const elapsed = performance.now() - start;
        this.seconds.set(name, (this.seconds.get(name) ?? 0) + (elapsed - this.innerMilliseconds) / 1000);
        this.innerMilliseconds = outer + elapsed;
      }
    };
  }

  /** Columns are read when a step first needs them. Timing them apart keeps that cost out of the step's. */
  timedRange(name: string, range: EntryRange): EntryRange {
    return {
      column: (branch) => {
        const reader = range.column(branch);
        return {
          read: this.timed(name, reader.read.bind(reader)),
          readOffsets: this.timed(name, reader.readOffsets.bind(reader)),
        };
      },
      release: () => range.release(),
    };
  }
}
