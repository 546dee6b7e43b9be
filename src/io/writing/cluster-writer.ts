import type { Column } from "../column.js";
import type { EventWriter } from "../event-writer.js";
import type { BranchBuffer } from "./branch-buffer.js";
import type { OutputFile } from "./output-file.js";

/** The part of writing that depends on the format. */
export interface ClusterSink {
  readonly buffers: readonly BranchBuffer[];
  /** Takes what the buffers hold before it returns. Clusters are stored in the order of the calls. */
  store(entries: number): Promise<void>;
  finish(notes: ReadonlyMap<string, string>): Promise<void>;
}

const defaultClusterSize = 50_000;
const largestClusterBytes = 32 * 2 ** 20;
/** Bytes are counted at fixed entries, so that the file does not depend on how events are split over calls. */
const entriesBetweenChecks = 1000;

/** Cuts a stream of events into clusters. One cluster is compressed while the next is filled. */
export class ClusterWriter implements EventWriter {
  private entries = 0;
  private storing: Promise<void> = Promise.resolve();
  private readonly clusterSize: number;

  constructor(
    private readonly file: OutputFile,
    private readonly sink: ClusterSink,
    clusterSize: number = defaultClusterSize,
  ) {
    this.clusterSize = Math.max(1, Math.floor(clusterSize));
  }

  write(columns: readonly Column[], count: number): Promise<void> {
    return this.abortingOnFailure(async () => {
      for (let start = 0; start < count; ) {
        const stop = Math.min(count, start + this.entriesToNextCheck());
        for (const [index, buffer] of this.sink.buffers.entries()) buffer.append(columns[index], start, stop);
        this.entries += stop - start;
        start = stop;
        if (this.isFull()) await this.flush();
      }
    });
  }

  close(notes: ReadonlyMap<string, string> = new Map()): Promise<void> {
    return this.abortingOnFailure(async () => {
      if (this.entries > 0) await this.flush();
      await this.storing;
      await this.sink.finish(notes);
      this.file.commit();
    });
  }

  async abort(): Promise<void> {
    await Promise.allSettled([this.storing]);
    this.file.discard();
  }

  private entriesToNextCheck(): number {
    return Math.min(this.clusterSize - this.entries, entriesBetweenChecks - (this.entries % entriesBetweenChecks));
  }

  private isFull(): boolean {
    if (this.entries === this.clusterSize) return true;
    if (this.entries % entriesBetweenChecks !== 0) return false;
    return this.sink.buffers.reduce((sum, buffer) => sum + buffer.bytes, 0) >= largestClusterBytes;
  }

  private async flush(): Promise<void> {
    await this.storing;
    this.storing = this.sink.store(this.entries);
    // The failure is reported by whichever call awaits it next.
    this.storing.catch(() => undefined);
    for (const buffer of this.sink.buffers) buffer.clear();
    this.entries = 0;
  }

  private async abortingOnFailure(action: () => Promise<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      await this.abort();
      throw error;
    }
  }
}
