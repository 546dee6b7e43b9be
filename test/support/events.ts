import { Column } from "../../src/io/column.js";
import type { OutputBranch } from "../../src/io/event-writer.js";
import { createParquetWriter, type ParquetOptions } from "../../src/io/parquet/parquet-writer.js";
import { createTreeWriter, type TreeOptions } from "../../src/io/root/write/tree-writer.js";
import type { StoredType } from "../../src/io/schema.js";

type Value = number | bigint | boolean | string | null;

/** Keys are `name:type` for scalars and `name:type[counter]` for lists; `type?` allows nulls. Values are per event. */
export type EventTable = Record<string, readonly Value[] | readonly (readonly Value[])[]>;

export function tableToColumns(table: EventTable) {
  const branches = Object.keys(table).map(branchOf);
  const columns = Object.values(table).map(columnOf);
  return { branches, columns, count: Object.values(table)[0]?.length ?? 0 };
}

function branchOf(key: string): OutputBranch {
  const match = /^(.*):(\w+)(\?)?(?:\[(.*)\])?$/.exec(key);
  if (!match) throw new Error(`expected name:type or name:type[counter], got ${key}`);
  const [, name, type, optional, counter] = match;
  const list = counter !== undefined;
  return { name, type: type as StoredType, list, counter: counter || undefined, optional: optional === "?" };
}

function columnOf(events: EventTable[string]) {
  const column = new Column();
  const values = events.flat();
  column.reset(values.length);
  column.offsets = new Int32Array(events.length + 1);
  for (const [index, event] of events.entries()) {
    column.offsets[index + 1] = column.offsets[index] + (Array.isArray(event) ? event.length : 1);
  }
  for (const [index, value] of values.entries()) {
    if (value === null) column.useNulls()[index] = 0;
    else if (typeof value === "string") column.strings[index] = value;
    else if (typeof value === "bigint") column.setWide(index, Number(value >> 32n), Number(value & 0xffffffffn));
    else column.values[index] = Number(value);
  }
  return column;
}

interface WriteOptions extends Omit<TreeOptions, "compression"> {
  compression?: TreeOptions["compression"] | ParquetOptions["compression"];
  notes?: Record<string, string>;
  /** A `Runs` tree. */
  runs?: EventTable;
}

/** Writes a small file: Parquet if the path ends in `.parquet`, else ROOT. Returns the path. */
export async function writeEvents(
  path: string,
  table: EventTable,
  { notes = {}, runs, ...options }: WriteOptions = {},
) {
  const { branches, columns, count } = tableToColumns(table);
  const tree = path.endsWith(".parquet") ? undefined : await createTreeWriter(path, branches, options as TreeOptions);
  const writer = tree ?? (await createParquetWriter(path, branches, options as ParquetOptions));
  await writer.write(columns, count);
  if (runs) {
    const small = tableToColumns(runs);
    tree?.addTree("Runs", small.branches, small.columns, small.count);
  }
  await writer.close(new Map(Object.entries(notes)));
  return path;
}
