import type { CorrectionSet } from "../runtime/corrections/correction-set.js";
import type { ImportedSymbol } from "./program.js";

export interface ModuleContents {
  readonly exports: ReadonlyMap<string, ImportedSymbol>;
  /** The text of the module and of each of the user's files that it imports, by absolute path, in a stable order. */
  readonly sources: ReadonlyMap<string, string>;
  /** Why it cannot be run, with the place. */
  readonly fault?: string;
}

export interface CorrectionFile {
  readonly set: CorrectionSet;
  /** Of the decoded text. */
  readonly hash: string;
}

/**
 * All that the compiler knows of the world. Paths are absolute, except for `absolute`'s argument. A file that cannot be
 * read gives a `TextFileError`, and one with the wrong contents another `UserError`.
 */
export interface CompilerHost {
  absolute(path: string): string;
  /** The same for every path to one file. */
  identify(path: string): Promise<string>;
  /** The file of each part of the standard library, by name. */
  libraries(): Promise<ReadonlyMap<string, string>>;
  readSource(path: string): Promise<string>;
  readCorrections(path: string): Promise<CorrectionFile>;
  readModule(path: string): Promise<ModuleContents>;
}
