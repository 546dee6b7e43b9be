import type { Column, EventList } from "../io/column.js";
import type { EntryRange } from "../io/event-file.js";
import type { OutputBranch } from "../io/event-writer.js";
import type { Schema } from "../io/schema.js";
import type { ParamValue } from "./outline.js";
import type { Tally } from "./tally.js";

/** The name in a profile for filling columns, with the reading and decompression that this sets off. */
export const DECODING = "decoding";

export interface EngineOptions {
  readonly isData: boolean;
  readonly study: boolean;
  /** Values that replace the defaults. An unknown name or a wrong type is a `UserError`. */
  readonly params: Readonly<Record<string, ParamValue>>;
  /** When given, seconds are added to it under names such as `object muon`, `row signal/trigger`, `plot signal/mass`. */
  readonly profile?: Map<string, number>;
}

/** How the analysis meets one file. */
export interface FileBinding {
  readonly file: string;
  readonly schema: Schema;
  /** What to pass to `EventFile.load`. */
  readonly branches: readonly string[];
  /** Each trigger pattern in use, with the branches it matches in this file. */
  readonly triggers: ReadonlyMap<string, readonly string[]>;
  /** Branches that the file lacks and that a `default` fills. */
  readonly defaulted: readonly string[];
}

export interface Batch {
  readonly binding: FileBinding;
  readonly range: EntryRange;
  /** Entry numbers in the file. */
  readonly start: number;
  readonly stop: number;
  /** The events that the lumi mask and the removal of duplicates left; all when absent. */
  readonly events?: EventList;
}

export interface SkimBatch {
  readonly name: string;
  /** In the order of `Engine.skimBranches`; valid until the slot's next batch. */
  readonly columns: readonly Column[];
  readonly count: number;
}

/** All buffers for one batch in flight. Faults in the analysis are `UserError`s, found in an event `EventError`s. */
export interface Slot {
  /** Runs cuts, weights and producers. It returns a promise only when a two-phase producer has to wait. */
  select(batch: Batch): Promise<void> | undefined;
  /** Adds the selected batch to `tally`. Called in batch order, it makes sums independent of the batch size. */
  accumulate(tally: Tally): readonly SkimBatch[];
}

/** An analysis made ready for one stream and one kind of events: `createEngine(analysis, options)` in `graph/engine.ts`. */
export interface Engine {
  /** `nominal` first; nothing else for data. */
  readonly variations: readonly string[];
  /** Some producer has two phases, so more than one slot is of use. */
  readonly waits: boolean;
  /** Throws a `UserError` that names the file and every branch that is absent, refused or of the wrong kind. */
  bind(file: string, schema: Schema): FileBinding;
  skimBranches(skim: string): readonly OutputBranch[];
  createSlot(): Slot;
}
