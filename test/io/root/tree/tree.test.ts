import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { Column } from "../../../../src/io/column.js";
import type { EntryRange, EventFile } from "../../../../src/io/event-file.js";
import { RootFile } from "../../../../src/io/root/root-file.js";
import { plainValues } from "../../../support/columns.js";
import { type EventTable, writeEvents } from "../../../support/events.js";
import { readEvents, withEvents } from "../../../support/read-events.js";
import { scratchFolders } from "../../../support/scratch.js";
import { byName, everyType, extremes, jetEvents } from "../../writing/sample-table.js";

const newFolder = scratchFolders();
const write = (table: EventTable, options = {}) => writeEvents(join(newFolder(), "events.root"), table, options);
const only = (...events: number[]) => ({ events: Int32Array.from(events), count: events.length });
const sequence = <T>(length: number, value: (index: number) => T) => Array.from({ length }, (_, index) => value(index));

afterEach(() => vi.restoreAllMocks());

describe("values", () => {
  it("are exact at the extremes of every type", async () => {
    expect(await readEvents(await write(everyType))).toMatchObject(byName(everyType));
  });

  it("are the same in runs long enough to be swapped in bulk", async () => {
    const table = Object.fromEntries(
      Object.entries(extremes).map(([type, values]) => [
        `${type}:${type}[n]`,
        [sequence(20_000, (i) => values[i % 3])],
      ]),
    );
    expect(await readEvents(await write(table))).toMatchObject(byName(table));
  });

  it.each([1, 7, 4096])("do not depend on how batches of %i meet baskets", async (batchSize) => {
    const table = jetEvents(700);
    const path = await write(table, { basketSize: 500, clusterSize: 300 });
    expect(await readEvents(path, { batchSize })).toMatchObject(byName(table));
  });

  it("are absent from an empty tree, which still has its branches", async () => {
    await withEvents(await write(jetEvents(0)), undefined, async (file) => {
      expect([file.entries, file.clusterBoundaries, file.schema.branches.length]).toEqual([0, [0], 4]);
      const column = new Column();
      (await file.load(["Jet_pt"], 0, 0)).column("Jet_pt").read(0, 0, column);
      expect([column.length, column.offsets[0]]).toEqual([0, 0]);
    });
  });
});

describe("clusters", () => {
  const boundariesOf = (path: string) => withEvents(path, undefined, (file) => file.clusterBoundaries);

  it("end where every branch starts a basket", async () => {
    expect(await boundariesOf(await write(jetEvents(700), { basketSize: 333, clusterSize: 300 }))).toEqual([
      0, 300, 600, 700,
    ]);
  });

  it("are cut at the largest branch's baskets when they are long", async () => {
    const table = { "wide:float64": sequence(350_000, (i) => i), "narrow:bool": sequence(350_000, () => true) };
    const path = await write(table, { basketSize: 8 * 55_000, clusterSize: 350_000, compression: "none" });
    expect(await boundariesOf(path)).toEqual([0, 110_000, 220_000, 350_000]);
  });
});

describe("a loaded range", () => {
  // Baskets of `id` hold 100 entries, and those of the lists 50.
  const table = {
    "id:int64": sequence(400, (i) => 2n ** 60n + BigInt(i)),
    "Jet_pt:float32[nJet]": sequence(400, (i) => [i, i, i]),
    "Jet_eta:float32[nJet]": sequence(400, (i) => [-i, 1, 2]),
  };
  const branch = (file: EventFile, name: string) => file.schema.branches.filter((one) => one.name === name)[0];

  async function withRange(
    use: (range: EntryRange, file: EventFile, inflated: () => number) => unknown,
    events: EventTable = table,
  ) {
    await withEvents(await write(events, { basketSize: 800 }), undefined, async (file) => {
      const unpack = vi.spyOn(RootFile.prototype, "unpack");
      const names = file.schema.branches.map(({ name }) => name);
      await use(await file.load(names, 0, 400), file, () => unpack.mock.calls.length);
    });
  }

  it("inflates a basket once, however many batches and ranges it spans", () =>
    withRange(async (_range, file, inflated) => {
      for (let start = 0; start < 400; start += 40) {
        const range = await file.load(["id"], start, start + 40);
        for (const first of [start, start + 20]) range.column("id").read(first, first + 20, new Column());
        range.release();
      }
      expect(inflated()).toBe(4);
    }));

  it("inflates only the counter for offsets, and only the baskets of wanted events for values", () =>
    withRange((range, file, inflated) => {
      const column = new Column();
      range.column("Jet_pt").readOffsets(0, 400, column);
      expect([inflated(), column.offsets[400]]).toEqual([2, 1200]);
      range.column("Jet_pt").read(0, 400, column, only());
      expect([inflated(), column.length, column.partial]).toEqual([2, 1200, true]);
      range.column("Jet_pt").read(0, 400, column, only(49, 399));
      expect(inflated()).toBe(4);
      expect(plainValues(branch(file, "Jet_pt"), column, 400)).toMatchObject(
        sequence(400, (i) => (i === 49 || i === 399 ? [i, i, i] : expect.anything())),
      );
    }));

  it("adds to an earlier read of the same entries, keeping its arrays and exact integers", () =>
    withRange((range) => {
      const column = new Column();
      range.column("id").read(0, 400, column, only(1));
      const { values, residues } = column;
      range.column("id").read(0, 400, column, only(399));
      expect([column.exactInteger(1), column.exactInteger(399)]).toEqual([2n ** 60n + 1n, 2n ** 60n + 399n]);
      expect(column.values === values && column.residues === residues).toBe(true);
    }));

  it("shares the offsets of one counter, and leaves those of a batch in flight alone", () => {
    const lists = sequence(400, (i) => sequence(i % 7, () => i));
    return withRange(
      (range, file) => {
        const [a, b, later] = sequence(3, () => new Column());
        range.column("a").read(0, 10, a);
        range.column("b").read(0, 10, b);
        expect(a.offsets).toBe(b.offsets);
        const arrays = new Set<Int32Array>();
        for (let start = 10; start < 400; start += 10) {
          range.column("a").read(start, start + 10, later);
          arrays.add(later.offsets);
        }
        expect(arrays.size).toBeLessThanOrEqual(2);
        expect(plainValues(branch(file, "b"), b, 10)).toEqual(lists.slice(0, 10));
        range.column("a").read(0, 10, a);
        expect(a.offsets).toBe(b.offsets);
      },
      { "a:int32[n]": lists, "b:int32[n]": lists },
    );
  });

  it("refuses entries and branches that were not loaded", () =>
    withRange(async (_range, file) => {
      const range = await file.load(["id"], 100, 200);
      expect(() => range.column("id").read(150, 201, new Column())).toThrow(RangeError);
      expect(() => range.column("Jet_pt")).toThrow("not among the loaded branches");
      await expect(file.load(["absent"], 0, 1)).rejects.toThrow("branch absent: the tree has no such branch");
    }));
});
