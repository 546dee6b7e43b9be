import type { Branch, Schema } from "./schema.js";

export type Fields = ReadonlyMap<string, Branch>;

/** A schema by name. A prefix with both lists and scalars is in `collections` and in `records`. */
export interface BranchGroups {
  readonly branches: Fields;
  readonly collections: ReadonlyMap<string, Fields>;
  readonly records: ReadonlyMap<string, Fields>;
}

/** `Jet_pt` and `Jet.pt` are both field `pt` of `Jet`. */
export function splitBranchName(name: string): { prefix: string; field: string } | undefined {
  const separator = name.search(/[._]/);
  if (separator < 1 || separator === name.length - 1) return undefined;
  return { prefix: name.slice(0, separator), field: name.slice(separator + 1) };
}

/** The same field's name in a file that uses the other separator. */
export function otherSpelling(name: string): string {
  return name.replace(/[._]/, (separator) => (separator === "." ? "_" : "."));
}

export function groupBranches(schema: Pick<Schema, "branches">): BranchGroups {
  const branches = new Map<string, Branch>();
  const collections = new Map<string, Map<string, Branch>>();
  const records = new Map<string, Map<string, Branch>>();
  for (const branch of schema.branches) {
    branches.set(branch.name, branch);
    const parts = splitBranchName(branch.name);
    if (!parts) continue;
    const groups = branch.list ? collections : records;
    const fields = groups.get(parts.prefix) ?? new Map<string, Branch>();
    if (!fields.has(parts.field)) fields.set(parts.field, branch);
    groups.set(parts.prefix, fields);
  }
  return { branches, collections, records };
}
