import type { Column, EventList } from "./column.js";
import type { Schema } from "./schema.js";

/** Decodes one branch. Entry numbers count from the start of the file and lie within the loaded range. */
export interface ColumnReader {
  /**
   * Fills `into` with the entries from `start` up to `stop`. Given `wanted` (positions from `start`), a reader may skip
   * the baskets that hold none of them and set `into.partial`; `into.offsets` is complete all the same. Reading the same
   * entries into the same column again adds the newly wanted values, and keeps the earlier ones and the same arrays.
   */
  read(start: number, stop: number, into: Column, wanted?: EventList): void;
  /** Lists only: sets `into.offsets` as `read` would, as cheaply as the format allows. */
  readOffsets(start: number, stop: number, into: Column): void;
}

/** Entries whose stored bytes are at hand, so that decoding need not wait. Decompression happens on the first read. */
export interface EntryRange {
  column(branch: string): ColumnReader;
  release(): void;
}

export interface ReadStatistics {
  requests: number;
  bytesRead: number;
  /** Bytes in the gaps that coalescing bridged. */
  bytesOverRead: number;
  readSeconds: number;
  decompressSeconds: number;
}

/** One tree of one file, in any format. Faults are `BadFileError`s. */
export interface EventFile {
  readonly path: string;
  readonly format: "TTree" | "RNTuple" | "Parquet";
  /** The open tree's path; empty for Parquet. */
  readonly tree: string;
  /** Every tree in the file. */
  readonly trees: readonly string[];
  readonly entries: number;
  /** Ascending entry numbers, from 0 to `entries`, at which the file is cheap to split. */
  readonly clusterBoundaries: readonly number[];
  readonly schema: Schema;
  /** The same for two copies of a file, and different for different files. */
  readonly identity: string;
  /** Running totals since the file was opened. */
  readonly statistics: ReadStatistics;
  /** Several ranges may be loaded or loading at once. Asking for a refused or absent branch is an error. */
  load(branches: readonly string[], start: number, stop: number): Promise<EntryRange>;
  /** Another tree of the same file, such as `Runs`. It is closed with this one. */
  sibling(tree: string): Promise<EventFile | undefined>;
  /** Text stored under a name: a `TObjString` or `TNamed` in ROOT, key-value metadata in Parquet. */
  note(name: string): Promise<string | undefined>;
  close(): Promise<void>;
}

/** What a TTree or an RNTuple adds to the ROOT file that holds it. */
export type TreeContent = Pick<EventFile, "format" | "entries" | "clusterBoundaries" | "schema" | "identity" | "load">;
