import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Column } from "../../../../src/io/column.js";
import { packedFloatCodec } from "../../../../src/io/root/tree/packed-floats.js";
import { readEvents, withEvents } from "../../../support/read-events.js";
import { scratchFolders } from "../../../support/scratch.js";
import { type CraftedBranch, craftTree, entry } from "./crafted-tree.js";

const newFolder = scratchFolders();
const craft = (entries: number, branches: CraftedBranch[], options = {}) =>
  craftTree(join(newFolder(), "crafted.root"), entries, branches, options);
const refusalsOf = (path: string) => withEvents(path, undefined, (file) => file.schema.refused);

const numbers = (name: string, ...baskets: number[][]): CraftedBranch => ({
  name,
  leaves: `${name}/I`,
  baskets: baskets.map((values) => values.map((value) => entry().int32(value))),
});
const lists = (leaves: string, ...baskets: number[][][]): CraftedBranch => ({
  name: "x",
  leaves,
  baskets: baskets.map((basket) => basket.map((values) => entry().float32(...values))),
});

describe("leaf lists", () => {
  it("reads numbers and arrays that share an entry", async () => {
    const baskets = [[entry().int16(1).float32(2, 3).float64(4), entry().int16(5).float32(6, 7).float64(8)]];
    const path = await craft(2, [{ name: "hit", leaves: "id/S:xy[2]/F:e/D", baskets }]);
    expect(await readEvents(path)).toEqual({
      "hit.id": [1, 5],
      "hit.xy": [
        [2, 3],
        [6, 7],
      ],
      "hit.e": [4, 8],
    });
  });

  it("reads strings and arrays with counters of their own, as in Geant4's row-wise ntuples", async () => {
    const first = entry().int32(2).float32(1, 2).string("proton").int16(1).float64(3).int32(7);
    const second = entry().int32(0).string("x".repeat(300)).int16(2).float64(4, 5).int32(8);
    const path = await craft(2, [
      { name: "row", leaves: "n/I:a[n]/F:kind/C:m/S:b[m]/D:id/I", baskets: [[first, second]] },
    ]);
    expect(await readEvents(path)).toEqual({
      "row.n": [2, 0],
      "row.a": [[1, 2], []],
      "row.kind": ["proton", "x".repeat(300)],
      "row.m": [1, 2],
      "row.b": [[3], [4, 5]],
      "row.id": [7, 8],
    });
  });

  it("reads arrays whose counter is another branch", async () => {
    const path = await craft(2, [
      numbers("n", [2, 1]),
      lists("a[n]/F:b[n]/F", [
        [1, 2, 3, 4],
        [5, 6],
      ]),
    ]);
    expect(await readEvents(path)).toMatchObject({ "x.a": [[1, 2], [5]], "x.b": [[3, 4], [6]] });
  });

  it("serves as the counter of another branch", async () => {
    const header = { name: "header", leaves: "run/I:n/I", baskets: [[entry().int32(9, 1), entry().int32(9, 2)]] };
    expect((await readEvents(await craft(2, [header, lists("x[n]/F", [[1], [2, 3]])]))).x).toEqual([[1], [2, 3]]);
  });
});

describe("counted arrays", () => {
  it("need no offsets in their baskets, wherever a range starts", async () => {
    const x: CraftedBranch = { ...lists("x[n]/F", [[1], [2, 3], [], [4, 5]]), table: "none" };
    const path = await craft(4, [numbers("n", [1], [2], [0, 2]), x]);
    expect((await readEvents(path, { batchSize: 3 })).x).toEqual([[1], [2, 3], [], [4, 5]]);
    const column = new Column();
    await withEvents(path, undefined, async (file) => (await file.load(["x"], 3, 4)).column("x").read(3, 4, column));
    expect([...column.values.subarray(0, column.length)]).toEqual([4, 5]);
  });

  it("are empty where the count is negative", async () => {
    const path = await craft(2, [numbers("n", [-1, 1]), lists("x[n]/F", [[], [2]])]);
    expect(await readEvents(path)).toEqual({ n: [-1, 1], x: [[], [2]] });
  });

  it("take their lengths from their baskets when the counter cannot be read", async () => {
    const path = await craft(2, [numbers("n", [1]), lists("x[n]/F", [[1], [2, 3]])]);
    expect(await readEvents(path)).toEqual({ x: [[1], [2, 3]] });
  });

  it("must agree with their counter", async () => {
    const path = await craft(2, [numbers("n", [1, 1]), lists("x[n]/F", [[1], [2, 3]])]);
    await expect(readEvents(path)).rejects.toThrow(
      /branch x, offset \d+: corrupt: a basket has 3 values where n counts 2/,
    );
  });

  it("must agree with it within a basket too", async () => {
    const path = await craft(2, [numbers("n", [2, 1]), lists("x[n]/F", [[1], [2, 3]])]);
    await expect(readEvents(path)).rejects.toThrow("corrupt: a basket has 1 values where n counts 2");
  });

  it("do not take a huge count on trust, even for their offsets alone", async () => {
    const path = await craft(1, [numbers("n", [2e9]), lists("x[n]/F", [[1]])]);
    await withEvents(path, undefined, async (file) => {
      const reader = (await file.load(["x"], 0, 1)).column("x");
      expect(() => reader.readOffsets(0, 1, new Column())).toThrow("where n counts 2000000000");
    });
  });
});

it("reads baskets that store sizes in place of offsets, and strings of no bytes", async () => {
  const baskets = [[entry().string("ab"), entry(), entry().string("cde")]];
  const path = await craft(3, [{ name: "s", leaves: "s/C", baskets, table: "sizes" }]);
  expect((await readEvents(path)).s).toEqual(["ab", "", "cde"]);
});

it("reads baskets and keys beyond 4 GiB", async () => {
  expect(await readEvents(await craft(2, [numbers("n", [1], [2])], { hole: 2 ** 32 }))).toEqual({ n: [1, 2] });
});

it("reads a file that does not describe ROOT's own classes", async () => {
  expect(await readEvents(await craft(1, [numbers("n", [1])], { described: false }))).toEqual({ n: [1] });
});

it("tells apart sub-branches of one name by their parents", async () => {
  const parent = (name: string, px: number) => ({ ...numbers(name, [0]), children: [numbers("px", [px])] });
  const path = await craft(1, [parent("beam", 1), parent("target", 2), numbers("__proto__", [3])]);
  expect(Object.entries(await readEvents(path))).toEqual([
    ["beam", [0]],
    ["beam.px", [1]],
    ["target", [0]],
    ["target.px", [2]],
    ["__proto__", [3]],
  ]);
});

it("refuses by name what it cannot read, and reads the rest", async () => {
  const exotic = { ...numbers("exotic", [1, 2]), leaves: "exotic/Object" };
  const matrix = lists("x[1][2]/F", [
    [1, 2],
    [3, 4],
  ]);
  const path = await craft(2, [exotic, matrix, numbers("late", [1]), numbers("n", [1, 2])]);
  expect(await refusalsOf(path)).toEqual([
    { name: "exotic", reason: "its leaves include a TLeafObject, which is not read" },
    { name: "x", reason: "it holds lists of lists, and only flat lists are read" },
    { name: "late", reason: "it was filled for only 1 of the tree's 2 entries" },
  ]);
  expect(await readEvents(path)).toEqual({ n: [1, 2] });
  const loading = withEvents(path, undefined, (file) => file.load(["x"], 0, 1));
  await expect(loading).rejects.toThrow("branch x: cannot be read: it holds lists of lists");
});

it("refuses a tree that claims more entries than any branch has", async () => {
  await expect(readEvents(await craft(2 ** 50, [numbers("n", [1])]))).rejects.toThrow("none of its branches has");
});

it.each([
  ["float64", "a comment", "3fc00000", 1.5],
  ["float64", "[0, 16, 4]", "00000003", 3],
  ["float64", "[n][-pi,pi,2] azimuth", "00000003", Math.PI / 2],
  ["float64", "[0,twopi]", "80000000", Math.PI],
  ["float64", "[0,0,4]", "7f0028", -1.5],
  ["float64", "[0,0,20]", "3fc00000", 1.5],
  ["float32", "", "800800", 3],
  ["float32", "x[3]/f[-2,2,8]", "000000c0", 1],
] as const)("unpacks a %s described by %j", (type, comment, hex, value) => {
  const bytes = Uint8Array.from(Buffer.from(hex, "hex"));
  const codec = packedFloatCodec(type, comment);
  const column = new Column();
  column.reset(1);
  codec.decode(new DataView(bytes.buffer), 0, codec.size, 1, column, 0);
  expect([codec.size, column.values[0]]).toEqual([bytes.length, value]);
});
