import { batchesOf } from "../../src/io/batches.js";
import { Column } from "../../src/io/column.js";
import type { EventFile } from "../../src/io/event-file.js";
import { openEvents } from "../../src/io/open.js";
import { plainValues } from "./columns.js";

export async function withEvents<T>(location: string, tree: string | undefined, use: (file: EventFile) => T) {
  const file = await openEvents(location, { tree });
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}

interface ReadOptions {
  tree?: string;
  /** The default is all that can be read. */
  branches?: readonly string[];
  batchSize?: number;
}

/** Each branch's values per event, through our own readers. */
export function readEvents(location: string, { tree, branches, batchSize = 4096 }: ReadOptions = {}) {
  return withEvents(location, tree, async (file) => {
    const chosen = file.schema.branches.filter(({ name }) => branches?.includes(name) ?? true);
    const table = new Map(chosen.map(({ name }) => [name, [] as unknown[]]));
    const column = new Column();
    for await (const { range, start, stop } of batchesOf(file, [...table.keys()], 0, file.entries)) {
      for (let first = start; first < stop; first += batchSize) {
        const entries = Math.min(batchSize, stop - first);
        for (const branch of chosen) {
          range.column(branch.name).read(first, first + entries, column);
          table.get(branch.name)?.push(...plainValues(branch, column, entries));
        }
      }
    }
    return Object.fromEntries(table);
  });
}
