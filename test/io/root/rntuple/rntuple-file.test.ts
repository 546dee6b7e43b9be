import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Column } from "../../../../src/io/column.js";
import { readBranches, readFileBranches } from "../../../support/columns.js";
import { ranges, serve } from "../../../support/file-server.js";
import { mutated, survivors } from "../../../support/mutation.js";
import { scratchFolders } from "../../../support/scratch.js";
import { eventFile, hasShared } from "../../../support/shared.js";
import { type Ntuple, openHandBuilt, ROLE } from "./hand-built.js";

const scratch = scratchFolders();
const path = join(scratch(), "ntuple.root");
const seeds = Number(process.env.FUZZ_SEEDS ?? 200);

async function read(ntuple: Ntuple, batch = 2) {
  const file = await openHandBuilt(path, ntuple);
  return readBranches(file, { batch }).finally(file.close);
}

const pageOf = (bytes: ArrayBufferView & { length: number }) => ({ count: bytes.length, bytes });
const ints = (...values: number[]) => pageOf(Int32Array.from(values));
const INT32 = { type: 0x07, bits: 32 };
const INDEX32 = { type: 0x0e, bits: 32 };
const INT = "std::int32_t";

const nested: Ntuple = {
  fields: [
    { name: "Jet", type: "std::vector<Jet>", role: ROLE.collection },
    { name: "_0", type: "Jet", role: ROLE.record, parent: 0 },
    { name: ":_0", type: "Particle", role: ROLE.record, parent: 1 },
    { name: "charge", type: INT, parent: 2 },
    { name: "tag", type: "std::optional<std::string>", role: ROLE.collection, parent: 1 },
    { name: "_0", type: "std::string", parent: 4 },
    { name: "score", type: "std::unique_ptr<std::int32_t>", role: ROLE.collection },
    { name: "_0", type: INT, parent: 6 },
    { name: "pair", type: "std::array<std::int32_t,2>", arraySize: 2 },
    { name: "_0", type: INT, parent: 8 },
  ],
  columns: [
    { field: 0, ...INDEX32 },
    { field: 3, ...INT32 },
    { field: 4, ...INDEX32 },
    { field: 5, ...INDEX32 },
    { field: 5, type: 0x02, bits: 8 },
    { field: 6, ...INDEX32 },
    { field: 7, ...INT32 },
    { field: 9, ...INT32, firstElement: 2 },
  ],
  clusters: [
    {
      entries: 3,
      columns: [
        [ints(2), ints(2, 3)],
        [ints(1), ints(-1, 5)],
        [ints(0, 1, 2)],
        [ints(1, 3)],
        [pageOf(Buffer.from("bµ"))],
        [ints(1, 1, 2)],
        [ints(70, 90)],
        [ints(1, 2, 3), ints(4)],
      ],
    },
    { entries: 1, columns: [[ints(1)], [ints(8)], [ints(0)], [], [], [ints(0)], [], [ints(5, 6)]] },
  ],
};

const oneColumn = (type: string, column: { type: number; bits: number }, count: number, bytes: number[]): Ntuple => ({
  fields: [{ name: "x", type }],
  columns: [{ field: 0, ...column }],
  clusters: [{ entries: count, columns: [[{ count, bytes: Uint8Array.from(bytes) }]] }],
});

describe("hand-built RNTuples", () => {
  test.each([1, 2, 4])("give collections, optionals, base classes and late arrays in batches of %i", async (batch) => {
    expect(await read(nested, batch)).toEqual({
      "Jet.charge": [[1, -1], [], [5], [8]],
      "Jet.tag": [[null, "b"], [], ["µ"], [null]],
      score: [70, null, 90, null],
      pair: [
        [0, 0],
        [1, 2],
        [3, 4],
        [5, 6],
      ],
    });
  });

  test.each([
    ["Real16", "float", 0x0b, 16, [0x00, 0x3c, 0x00, 0xc1], [1, -2.5]],
    ["SplitReal16", "double", 0x17, 16, [0x00, 0x00, 0x3c, 0xc1], [1, -2.5]],
    ["SplitInt16", "std::int16_t", 0x11, 16, [0xff, 0xfe, 0xff, 0xff], [-32768, 32767]],
    ["SplitUInt16", "std::uint16_t", 0x12, 16, [0xff, 0x01, 0xff, 0x00], [65535, 1]],
    ["SplitInt64", "std::int64_t", 0x15, 64, [0xfd, 0xfe, ...Array(14).fill(0xff)], [1n - 2n ** 63n, 2n ** 63n - 1n]],
    ["SplitUInt64", "std::uint64_t", 0x16, 64, [0xfd, 0xfe, ...Array(14).fill(0xff)], [2n ** 64n - 3n, 2n ** 64n - 2n]],
    ["SplitIndex32", "ROOT::RNTupleCardinality<std::uint32_t>", 0x1a, 32, [3, 1, 0, 1, 0, 0, 0, 0], [3, 257]],
    ["Real32Trunc", "float", 0x1c, 12, [0xf8, 0x23, 0xc0], [1, -2.5]],
  ])("decode %s", async (_, name, type, bits, bytes, values) => {
    expect((await read(oneColumn(name, { type, bits }, 2, bytes))).x).toEqual(values);
  });

  test("read a char as signed, and a byte as unsigned", async () => {
    expect(await read(oneColumn("char", { type: 0x02, bits: 8 }, 2, [255, 1]))).toEqual({ x: [-1, 1] });
    expect(await read(oneColumn("std::byte", { type: 0x01, bits: 8 }, 2, [255, 1]))).toEqual({ x: [255, 1] });
  });

  test("take each cluster's own representation", async () => {
    const { x } = await read({
      fields: [{ name: "x", type: "float" }],
      columns: [
        { field: 0, type: 0x0c, bits: 32 },
        { field: 0, type: 0x0b, bits: 16, representation: 1, firstElement: -1 },
      ],
      clusters: [
        { entries: 1, columns: [[pageOf(Float32Array.of(7))]] },
        { entries: 1, columns: ["suppressed", [pageOf(Uint16Array.of(0xc100))]] },
      ],
    });
    expect(x).toEqual([7, -2.5]);
  });

  test("refuse by name what cannot be read, and read its neighbours", async () => {
    const base = oneColumn("std::uint8_t", { type: 0x04, bits: 8 }, 1, [9]);
    base.fields.push(
      { name: "future", type: "float" },
      { name: "either", type: "std::variant<float>", role: ROLE.variant },
      { name: "blob", type: "TH1F", role: ROLE.streamer },
      { name: "grid", type: "std::array<std::array<float,2>,2>", arraySize: 2 },
      { name: "_0", type: "std::array<float,2>", arraySize: 2, parent: 4 },
    );
    base.columns.push({ field: 1, type: 0x40, bits: 24 });
    const file = await openHandBuilt(path, base);
    expect(file.schema.refused).toEqual([
      { name: "future", reason: "it has a column of type 64 with 24 bits" },
      { name: "either", reason: "its type is std::variant<float>" },
      { name: "blob", reason: "its type is TH1F, stored unsplit by ROOT's streamer" },
      { name: "grid", reason: "it is a list of lists" },
    ]);
    expect(await readBranches(file)).toEqual({ x: [9] });
    await file.close();
  });

  test("skip the pages that no wanted event needs", async () => {
    const file = await openHandBuilt(path, nested);
    const reader = (await file.load(["Jet.charge"], 0, 4)).column("Jet.charge");
    const column = new Column();
    reader.read(0, 4, column, { events: Int32Array.of(1, 2), count: 2 });
    expect([column.partial, ...column.values.subarray(0, 4)]).toEqual([true, 0, -1, 5, 0]);
    expect([...column.offsets.subarray(0, 5)]).toEqual([0, 2, 2, 3, 4]);
    reader.read(0, 4, column, { events: Int32Array.of(0), count: 1 });
    expect([...column.values.subarray(0, 4)]).toEqual([1, -1, 5, 0]);
    await file.close();
  });

  const withIndex = (...index: number[]): Ntuple => ({
    ...nested,
    clusters: [{ entries: 3, columns: nested.clusters[0].columns.with(0, [ints(...index)]) }],
  });

  test.each([
    [{ ...nested, epoch: 0 }, "format 0.0.0.0; only format 1"],
    [{ ...nested, features: 4 }, "features newer than format 1.0 (flags 0x4)"],
    [withIndex(2, 1, 3), "branch Jet.charge: corrupt: a collection ends before it starts"],
    [withIndex(2, 2, 2 ** 30), "branch Jet.charge: corrupt: a collection is longer than its elements"],
    [withIndex(2, 2), "branch Jet.charge: corrupt: a cluster holds 2 elements where 3 are expected"],
  ])("say what is wrong (%#)", async (ntuple, message) => {
    await expect(read(ntuple, 4)).rejects.toThrow(message);
  });

  test("fail cleanly when damaged behind valid checksums", async () => {
    const intact = await survivors(2 * seeds, (seed) => {
      let part = 0;
      // The first part is the header, and the last of these 17 the page list.
      const victim = [0, 16, seed % 17][seed % 3];
      return read({ ...nested, tamper: (bytes) => (part++ === victim ? mutated(bytes, seed) : bytes) });
    });
    expect(intact.length).toBeLessThan(1.5 * seeds);
  });
});

describe.skipIf(!hasShared)("public RNTuples", () => {
  test("hold the values of their TTree twin", async () => {
    const expected = await readFileBranches(eventFile("nano_dy.root"));
    expect(await readFileBranches(eventFile("nano_dy_rntuple.root"), { batch: 7 })).toMatchObject(expected);
  });

  test("project a collection's fields and its size", async () => {
    const table = await readFileBranches(eventFile("Run2012BC_DoubleMuParked_Muons_1000evts_rntuple_v1-0-0-0.root"));
    expect(table.Muon_pt.flat()).toHaveLength(2372);
    expect(table.Muon_pt).toEqual(table["_collection0.Muon_pt"]);
    expect(table.nMuon).toEqual(table.Muon_pt.map((muons) => (muons as number[]).length));
  });

  test("give quantised floats within half a step", async () => {
    const table = await readFileBranches(eventFile("test_float_types_rntuple_v1-0-0-0.root"));
    for (const bits of [1, 8, 16, 20]) {
      const value = table[`quant${bits}`][0] as number;
      expect(Math.abs(value - 1.23456789)).toBeLessThan(2.5 / (2 ** bits - 1));
      expect(value).toBe(Math.fround(value));
    }
  });

  const small = ["extension_columns", "index_multicluster", "multiple_cluster_groups", "float_types"].map((name) =>
    eventFile(`test_${name}_rntuple_v1-0-0-0.root`),
  );

  test.each(small)("give the same in small batches over HTTP (%#)", async (file) => {
    const { url } = await serve(ranges(readFileSync(file)));
    expect(await readFileBranches(url, { batch: 7 })).toEqual(await readFileBranches(file));
  });

  test.each(small)("give their own values or an error when damaged (%#)", async (file) => {
    const original = readFileSync(file);
    const expected = JSON.stringify(await readFileBranches(file));
    const read = await survivors(seeds, async (seed) => {
      writeFileSync(path, mutated(original, seed));
      return JSON.stringify(await readFileBranches(path));
    });
    expect(new Set(read)).toEqual(new Set([expected]));
    expect(read.length).toBeLessThan(0.9 * seeds);
  });
});
