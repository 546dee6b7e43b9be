import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openFile } from "jsroot/io";
import { describe, expect, it } from "vitest";
import { UserError } from "../../../../src/io/errors.js";
import { treeLayouts } from "../../../../src/io/root/write/class-layouts.js";
import { loadCompressor } from "../../../../src/io/root/write/compress.js";
import { RootOutput } from "../../../../src/io/root/write/root-output.js";
import { TreeBuilder } from "../../../../src/io/root/write/tree-builder.js";
import { createTreeWriter } from "../../../../src/io/root/write/tree-writer.js";
import { OutputFile } from "../../../../src/io/writing/output-file.js";
import { tableToColumns, writeEvents } from "../../../support/events.js";
import { readObject, readTree } from "../../../support/jsroot.js";
import { scratchFolders } from "../../../support/scratch.js";
import { byName, everyType, jetEvents } from "../../writing/sample-table.js";

const scratch = scratchFolders();
const fresh = () => join(scratch(), "out.root");
const branchOf = (tree, name) => tree.fBranches.arr.find((branch) => branch.fName === name);

describe("the TTree writer, read by jsroot", () => {
  it("stores the extremes of every type", async () => {
    const path = await writeEvents(fresh(), everyType);
    const bits = { many_bool: [[1, 0], [], [1, 0, 1]] };
    expect(await readTree(path)).toEqual({ ...byName(everyType), ...bits, nmany: [2, 0, 3] });
  });

  it("stores the lowest 64-bit integer, which jsroot misreads", async () => {
    const path = await writeEvents(fresh(), { "x:int64": [-(2n ** 63n), 1n] }, { compression: "none" });
    expect(readFileSync(path).includes(Buffer.from("80000000000000000000000000000001", "hex"))).toBe(true);
  });

  it("stores empty and long strings, and tells ROOT the longest", async () => {
    const texts = ["", "a", "b".repeat(254), "c".repeat(255), "d".repeat(70_000)];
    const path = await writeEvents(fresh(), { "text:string": texts });
    expect((await readTree(path)).text).toEqual(texts);
    expect((await readObject(path, "Events")).fLeaves.arr[0]).toMatchObject({ fLen: 70_001, fMaximum: 70_001 });
  });

  it.each(["none", "zlib", "lzma", "lz4", "zstd"] as const)("compresses with %s", async (compression) => {
    const table = jetEvents(2500);
    const path = await writeEvents(fresh(), table, { compression, clusterSize: 1000 });
    expect(await readTree(path)).toMatchObject(byName(table));
    const tree = await readObject(path, "Events");
    expect(tree.fZipBytes < tree.fTotBytes).toBe(compression !== "none");
  });

  it("ends baskets at their size and at every cluster", async () => {
    const table = jetEvents(250);
    const path = await writeEvents(fresh(), table, { clusterSize: 100, basketSize: 240 });
    const tree = await readObject(path, "Events");
    expect(tree).toMatchObject({ fEntries: 250, fAutoFlush: 100, fNClusterRange: 0 });
    expect([...branchOf(tree, "event").fBasketEntry].slice(0, 6)).toEqual([0, 60, 100, 160, 200, 250]);
    expect(await readTree(path)).toMatchObject(byName(table));
  });

  it("ends clusters of wide events early, and records their ranges", async () => {
    const path = fresh();
    const wide = tableToColumns({ "x:float64[nx]": [new Array(4300).fill(1)] });
    const narrow = tableToColumns({ "x:float64[nx]": new Array(7000).fill([2]) });
    const writer = await createTreeWriter(path, wide.branches, { clusterSize: 3000, basketSize: 2 ** 26 });
    for (let event = 0; event < 1000; event++) await writer.write(wide.columns, 1);
    await writer.write(narrow.columns, narrow.count);
    await writer.close();
    const tree = await readObject(path, "Events");
    expect([[...tree.fClusterRangeEnd], [...tree.fClusterSize], tree.fAutoFlush]).toEqual([[999], [1000], 3000]);
    // The first basket is longer than one compressed block can be.
    const { x } = await readTree(path, "Events", ["x"]);
    expect([x[999], x[7999]]).toEqual([new Array(4300).fill(1), [2]]);
  });

  it("gives a counter its maximum and puts it before its lists", async () => {
    const path = await writeEvents(fresh(), { "Jet_pt:float32[nJet]": [[1], [1, 2, 3]], "nJet:uint32": [1, 3] });
    const [counter, list] = (await readObject(path, "Events")).fLeaves.arr;
    expect(counter).toMatchObject({ fName: "nJet", fIsRange: true, fIsUnsigned: true, fMaximum: 3 });
    expect(list.fTitle).toBe("Jet_pt[nJet]");
    expect(list.fLeafCount).toBe(counter);
  });

  it("stores an empty tree in a directory, with notes and a second tree", async () => {
    const options = { tree: "a/b/skim", notes: { origin: "n".repeat(600) }, runs: { "genEventSumw:float64": [2.5] } };
    const path = await writeEvents(fresh(), jetEvents(0), options);
    const tree = await readObject(path, "a/b/skim");
    expect([tree.fEntries, tree.fBranches.arr.length]).toEqual([0, 4]);
    expect((await readObject(path, "origin")).fString).toBe("n".repeat(600));
    expect(await readTree(path, "Runs")).toEqual({ genEventSumw: [2.5] });
  });

  it("switches to 64-bit positions in a large file", async () => {
    const path = fresh();
    const file = new OutputFile(path);
    const output = new RootOutput(file, await loadCompressor("zlib"));
    const table = jetEvents(10);
    const { branches, columns } = tableToColumns(table);
    const builder = new TreeBuilder(path, "Events", branches, 1000);
    for (const start of [0, 5]) {
      for (const [index, buffer] of builder.buffers.entries()) {
        buffer.clear();
        buffer.append(columns[index], start, start + 5);
      }
      await builder.storeCluster(output, 5);
      file.position += 5e9; // a hole, which takes no space on disk
    }
    await builder.finish(output);
    await output.finish(treeLayouts);
    file.commit();
    expect(await openFile(path)).toMatchObject({ fVersion: 1062400, fEND: statSync(path).size, fUnits: 8 });
    expect(await readTree(path)).toMatchObject(byName(table));
  });
});

describe("the TTree writer's output", () => {
  it("does not depend on how events are split over calls, and its UUID follows its content", async () => {
    const table = jetEvents(50);
    const options = { clusterSize: 20, basketSize: 64 };
    const whole = await writeEvents(fresh(), table, options);
    const pieces = join(scratch(), "pieces.root");
    const writer = await createTreeWriter(pieces, tableToColumns(table).branches, options);
    for (let start = 0; start < 50; start += 7) {
      const part = tableToColumns(
        Object.fromEntries(Object.entries(table).map(([k, v]) => [k, v.slice(start, start + 7)])),
      );
      await writer.write(part.columns, part.count);
    }
    await writer.close();
    expect(readFileSync(pieces).equals(readFileSync(whole))).toBe(true);
    const uuid = (path) => readFileSync(path).toString("hex", 47, 63);
    expect(uuid(await writeEvents(fresh(), jetEvents(51), options))).not.toBe(uuid(whole));
  });

  it("appears only when it is closed, and not at all when aborted", async () => {
    const folder = scratch();
    const { branches, columns, count } = tableToColumns(jetEvents(30));
    const writer = await createTreeWriter(join(folder, "out.root"), branches, { clusterSize: 10 });
    await writer.write(columns, count);
    expect(existsSync(join(folder, "out.root"))).toBe(false);
    await writer.abort();
    expect(readdirSync(folder)).toEqual([]);
  });

  it.each([
    [{ "x:uint8": [256] }, "branch x: the value 256 does not fit uint8"],
    [{ "x:int32": [0.5] }, "the value 0.5 does not fit int32"],
    [{ "x:bool": [2] }, "the value 2 does not fit bool"],
    [{ "x:uint64": [-1n] }, "the value -1 does not fit uint64"],
    [{ "x:int64": [Number.NaN] }, "the value NaN does not fit int64"],
    [{ "x:float32?": [null] }, "a value is missing"],
    [{ "a:int8[n]": [[1], []], "b:int8[n]": [[], [1]] }, "branch b: its length differs from that of a"],
    [{ "a:int8[n]": [[1]], "n:int32": [2] }, "branch n: it must count a"],
    [{ "a:int8[n]": [[1]], "n:int8[]": [[1]] }, "the name n is needed"],
    [{ "a:string[n]": [["x"]] }, "a list of strings"],
    [{ "a:int8": [1], "a:int16": [1] }, "two branches are named a"],
  ])("refuses what it cannot store, and keeps the earlier file (%#)", async (table, message) => {
    const folder = scratch();
    const path = join(folder, "out.root");
    writeFileSync(path, "earlier");
    const error = await writeEvents(path, table).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UserError);
    expect(error.message).toContain(message);
    expect([readdirSync(folder), readFileSync(path, "utf8")]).toEqual([["out.root"], "earlier"]);
  });

  it("names the file when its folder cannot be made", async () => {
    const obstacle = fresh();
    writeFileSync(obstacle, "");
    await expect(writeEvents(join(obstacle, "x.root"), jetEvents(1))).rejects.toThrow(/x\.root: cannot be written/);
  });
});
