import { ok } from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { batchesOf } from "../../src/io/batches.js";
import { Column } from "../../src/io/column.js";
import { BadFileError } from "../../src/io/errors.js";
import type { EventFile } from "../../src/io/event-file.js";
import type { Branch } from "../../src/io/schema.js";
import { jetEvents } from "../io/writing/sample-table.js";
import { writeEvents } from "../support/events.js";
import { withEvents } from "../support/read-events.js";
import { mutate } from "./mutate.js";

/** Far more than any sample holds, and far less than a damaged length asks for. */
const MOST_NEW_BYTES = 256 * 2 ** 20;
const MOST_ENTRIES = 2 ** 24;

/** Damage reaches the parsers in the uncompressed samples, and the codecs in the others. */
export const SAMPLES = [
  "none.root",
  "zlib.root",
  "lzma.root",
  "lz4.root",
  "zstd.root",
  "none.parquet",
  "snappy.parquet",
  "zlib.parquet",
  "zstd.parquet",
];

export function writeSample(folder: string, name: string) {
  const compression = name.split(".")[0] as "none";
  const events = Array.from({ length: 200 }, (_, event) => event);
  const table = {
    ...jetEvents(events.length),
    "id:uint64": events.map((event) => 2n ** 60n + BigInt(event)),
    "fired:bool": events.map((event) => event % 3 === 0),
  };
  const runs = { "genEventSumw:float64": [1.5] };
  return writeEvents(join(folder, name), table, { compression, clusterSize: 120, runs, notes: { note: "text" } });
}

/** Writes a damaged copy to `path` and reads all of it. Anything but sound columns or a `BadFileError` throws. */
export async function tryMutation(sound: Uint8Array, seed: number, path: string): Promise<"read" | "refused"> {
  writeFileSync(path, mutate(sound, seed));
  const before = process.memoryUsage().arrayBuffers;
  const refusal = await withEvents(path, undefined, readEverything).catch((error) => error);
  const allocated = process.memoryUsage().arrayBuffers - before;
  ok(allocated < MOST_NEW_BYTES, `seed ${seed} allocated ${allocated} bytes`);
  if (refusal === undefined) return "read";
  if (refusal instanceof BadFileError && refusal.file === path) return "refused";
  throw new Error(`seed ${seed} gave ${refusal}`, { cause: refusal });
}

async function readEverything(file: EventFile) {
  const { entries, clusterBoundaries: boundaries } = file;
  ok(entries < MOST_ENTRIES, `it claims ${entries} entries`);
  ok(boundaries[0] === 0 && boundaries.at(-1) === entries, "the clusters do not span the entries");
  ok(
    boundaries.every((entry, index) => index === 0 || entry >= boundaries[index - 1]),
    "the clusters do not ascend",
  );
  const { branches } = file.schema;
  const column = new Column();
  for await (const { range, start, stop } of batchesOf(
    file,
    branches.map(({ name }) => name),
    0,
    entries,
  )) {
    for (const branch of branches) {
      range.column(branch.name).read(start, stop, column);
      checkShape(column, branch, stop - start);
    }
  }
  await file.note("note");
  await file.sibling("Runs");
}

function checkShape({ length, offsets }: Column, { name, list }: Branch, entries: number) {
  ok(length === (list ? offsets[entries] : entries), `${name} has ${length} values`);
  for (let entry = 0; list && entry < entries; entry++)
    ok(offsets[entry] <= offsets[entry + 1], `${name}'s offsets fall`);
}
