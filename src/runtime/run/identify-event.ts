import { batchesOf } from "../../io/batches.js";
import { Column } from "../../io/column.js";
import type { EventFile } from "../../io/event-file.js";
import { findIdBranches, formatEventId } from "../../io/event-id.js";
import { EventError } from "../event-error.js";

/** Adds the event's identity to an error in the form that `selgen pick` takes, where the file can tell it. */
export async function withEventId(error: EventError, file: EventFile): Promise<EventError> {
  const id = await readEventId(file, error.entry).catch(() => undefined);
  return id === undefined ? error : new EventError(error.file, error.entry, `${error.reason} (event ${id})`);
}

async function readEventId(file: EventFile, entry: number): Promise<string | undefined> {
  const found = findIdBranches(file.schema);
  if (!found) return undefined;
  const branches = [found.run, found.event, ...(found.lumi === undefined ? [] : [found.lumi])];
  const column = new Column();
  const numbers: bigint[] = [];
  for await (const { range, start, stop } of batchesOf(file, branches, entry, entry + 1)) {
    for (const branch of branches) {
      range.column(branch).read(start, stop, column);
      numbers.push(column.exactInteger(0));
    }
  }
  return formatEventId({ run: numbers[0], event: numbers[1], lumi: numbers.at(2) });
}
