import { Column } from "../../src/io/column.js";
import type { TreeContent } from "../../src/io/event-file.js";
import { openEvents } from "../../src/io/open.js";
import { type Branch, isWide } from "../../src/io/schema.js";

/** The first `count` events of a column as plain values: bigints for 64-bit integers, arrays for lists. */
export function plainValues(branch: Branch, column: Column, count: number): unknown[] {
  const value = (i: number) => {
    if (column.hasNulls && column.present[i] === 0) return null;
    if (branch.type === "string") return column.strings[i];
    if (branch.type === "bool") return column.values[i] !== 0;
    return isWide(branch.type) ? column.exactInteger(i) : column.values[i];
  };
  return Array.from({ length: count }, (_, event) => {
    if (!branch.list) return value(event);
    const start = column.offsets[event];
    return Array.from({ length: column.offsets[event + 1] - start }, (_, i) => value(start + i));
  });
}

/** Every branch's values, read in batches of `batch` entries whatever the clusters are. */
export async function readBranches(file: TreeContent, { batch = 4096, start = 0, stop = file.entries } = {}) {
  const { branches } = file.schema;
  const names = branches.map(({ name }) => name);
  const table: Record<string, unknown[]> = Object.fromEntries(names.map((name) => [name, []]));
  const columns = branches.map(() => new Column());
  const range = await file.load(names, start, stop);
  try {
    for (let first = start; first < stop; first += batch) {
      const end = Math.min(stop, first + batch);
      for (const [i, branch] of branches.entries()) {
        range.column(branch.name).read(first, end, columns[i]);
        for (const value of plainValues(branch, columns[i], end - first)) table[branch.name].push(value);
      }
    }
  } finally {
    range.release();
  }
  return table;
}

export async function readFileBranches(path: string, options: Parameters<typeof readBranches>[1] = {}) {
  const file = await openEvents(path);
  return readBranches(file, options).finally(() => file.close());
}
