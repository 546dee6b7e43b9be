import type { Column } from "./column.js";
import type { Branch } from "./schema.js";

export interface OutputBranch extends Branch {
  /** Lists only: the name of the branch that counts this list. Lists of one collection share it; TTree writers add it. */
  readonly counter?: string;
}

/** Streams events to a file in bounded memory. The file appears under its name only once it is closed. */
export interface EventWriter {
  /** Appends `count` events, given one column per branch. The columns are not kept. */
  write(columns: readonly Column[], count: number): Promise<void>;
  /** Finishes the file, storing `notes` so that `EventFile.note` finds them. */
  close(notes?: ReadonlyMap<string, string>): Promise<void>;
  /** Removes what was written. */
  abort(): Promise<void>;
}
