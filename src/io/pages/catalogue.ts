import { BadFileError } from "../errors.js";
import type { ColumnReader } from "../event-file.js";
import type { Branch, RefusedBranch, Schema } from "../schema.js";

/** A readable branch, with whatever its format needs to read it. */
interface Readable {
  readonly branch: Branch;
}

/** A file's branches by name. Nesting is spelt with dots, so two fields can come to one name; neither is read then. */
export class Catalogue<T extends Readable> {
  readonly schema: Schema;
  private readonly entries = new Map<string, T | RefusedBranch>();

  constructor(
    private readonly file: string,
    found: readonly (T | RefusedBranch)[],
  ) {
    for (const entry of found) {
      const { name } = "branch" in entry ? entry.branch : entry;
      this.entries.set(name, this.entries.has(name) ? { name, reason: "several fields have this name" } : entry);
    }
    const entries = [...this.entries.values()];
    this.schema = {
      branches: entries.flatMap((entry) => ("branch" in entry ? [entry.branch] : [])),
      refused: entries.flatMap((entry) => ("branch" in entry ? [] : [entry])),
    };
  }

  get(name: string): T {
    const entry = this.entries.get(name);
    if (entry && "branch" in entry) return entry;
    throw new BadFileError(this.file, entry ? `cannot be read: ${entry.reason}` : "no such branch", { branch: name });
  }
}

export function loadedColumn(columns: ReadonlyMap<string, ColumnReader>, branch: string): ColumnReader {
  const column = columns.get(branch);
  if (!column) throw new Error(`The branch ${branch} was not loaded`);
  return column;
}
