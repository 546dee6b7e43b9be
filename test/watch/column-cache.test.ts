import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { Column } from "../../src/io/column.js";
import { openEvents } from "../../src/io/open.js";
import type { OpenEvents } from "../../src/runtime/run/open-files.js";
import { ColumnCache } from "../../src/watch/column-cache.js";
import { writeEvents } from "../support/events.js";
import { scratchFolders } from "../support/scratch.js";

const newFolder = scratchFolders();

async function read(open: OpenEvents, path: string, branch: string, start = 0, stop = 4) {
  const file = await open(path, {});
  const range = await file.load([branch], 0, file.entries);
  const column = new Column();
  range.column(branch).read(start, stop, column);
  const { type, list } = file.schema.branches.find(({ name }) => name === branch) ?? {};
  const values = Array.from({ length: column.length }, (_, index) => {
    if (column.hasNulls && column.present[index] === 0) return null;
    return type === "string"
      ? column.strings[index]
      : type === "int64"
        ? column.exactInteger(index)
        : column.values[index];
  });
  const offsets = list ? [...column.offsets.subarray(0, stop - start + 1)] : [];
  range.release();
  await file.close();
  return { values, offsets };
}

/** A cache, and the branches that it has had to load since last asked. */
function spiedCache(limit: number) {
  const loaded: string[] = [];
  const cache = new ColumnCache(limit, async (location, options) => {
    const file = await openEvents(location, options);
    const load = file.load.bind(file);
    vi.spyOn(file, "load").mockImplementation((branches, start, stop) => {
      loaded.push(...branches);
      return load(branches, start, stop);
    });
    return file;
  });
  return { cache, takeLoaded: () => loaded.splice(0) };
}

test("cached columns of every kind read like the file's, and are loaded once", async () => {
  const table = {
    "fine:float64": [0.1, Number.NaN, -0, 1e300],
    "wide:int64": [1n, 2n ** 62n + 1n, -3n, 4n],
    "maybe:int32?": [1, null, 2 ** 24 + 1, null],
    "word:string": ["a", "", "μ", "d"],
    "Jet_pt:float32[nJet]": [[1.5], [2, 3], [], [4, 5, 6]],
  };
  const path = await writeEvents(join(newFolder(), "a.parquet"), table);
  const branches = Object.keys(table).map((key) => key.split(":")[0]);
  const { cache, takeLoaded } = spiedCache(1e6);
  for (const [start, stop] of [
    [0, 4],
    [1, 3],
    [3, 4],
  ]) {
    for (const branch of branches) {
      expect(await read(cache.open, path, branch, start, stop)).toEqual(
        await read(openEvents, path, branch, start, stop),
      );
    }
  }
  expect(takeLoaded()).toEqual(branches);
  await cache.close();
});

test("a replaced file is read afresh", async () => {
  const path = await writeEvents(join(newFolder(), "a.root"), { "x:int32": [1, 2, 3, 4] });
  const { cache } = spiedCache(1e6);
  await read(cache.open, path, "x");
  await writeEvents(path, { "x:int32": [5, 6, 7, 8] });
  expect((await read(cache.open, path, "x")).values).toEqual([5, 6, 7, 8]);
  await cache.close();
});

test("a full cache keeps what fits, and makes room of what is no longer used", async () => {
  const values = [1, 2, 3, 4];
  const path = await writeEvents(join(newFolder(), "a.root"), {
    "a:int32": values,
    "b:int32": values,
    "c:int32": values,
  });
  const { cache, takeLoaded } = spiedCache(2 * 4 * values.length);
  const run = async (branches: string) => {
    for (const branch of branches) expect((await read(cache.open, path, branch)).values).toEqual(values);
    cache.endRun();
    return takeLoaded().join("");
  };
  const loads = [];
  for (const branches of ["abc", "abc", "bc", "bc", "bc"]) loads.push(await run(branches));
  expect(loads).toEqual(["abc", "c", "c", "c", ""]);
  await cache.close();
});
