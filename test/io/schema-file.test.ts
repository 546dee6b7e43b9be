import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { groupBranches } from "../../src/io/collections.js";
import { nanoAodSchema } from "../../src/io/nanoaod-schema.js";
import type { Branch, StoredType } from "../../src/io/schema.js";
import { mergeSchemas, readSchema, savedSchema } from "../../src/io/schema-file.js";
import { writeEvents } from "../support/events.js";
import { withFiles } from "../support/files.js";
import { scratchFolders } from "../support/scratch.js";
import { eventFile, hasShared } from "../support/shared.js";

const scratch = scratchFolders();
const saved = (content: string | Uint8Array) => join(withFiles(scratch(), { schema: content }), "schema");
const only = (branch: Partial<Branch>) => ({
  branches: [{ name: "x", type: "bool", list: false, ...branch } as Branch],
  refused: [],
});

describe("readSchema", () => {
  test("gives the same for a data file and for its saved schema, in any encoding", async () => {
    const schema = await readSchema(
      await writeEvents(join(scratch(), "a.parquet"), { "µ:float32?": [null], "j:int8[n]": [[1]] }),
    );
    expect(schema.branches.map(({ name }) => name)).toEqual(["µ", "j"]);
    const text = `\ufeff\r\n${JSON.stringify(savedSchema(schema))}`;
    for (const encoding of ["utf8", "utf16le"] as const)
      expect(await readSchema(saved(Buffer.from(text, encoding)))).toEqual(schema);
  });

  test.each([
    ['{"format": 2}', "this schema has format 2, and this selgen reads up to 1"],
    ['{"format": 1, "datasets": {}}', "not a saved schema"],
    ['{"format": 1,', "not valid JSON"],
    ['{"format": 1, "branches": [{"name": "x", "type": "constructor", "list": true}]}', "branches[0] needs"],
    ['{"format": 1, "branches": [], "refused": [null]}', "refused[0] needs"],
  ])("refuses %s", async (text, reason) => {
    const path = saved(text);
    await expect(readSchema(path)).rejects.toThrow(`${path}: ${reason}`);
  });
});

describe("mergeSchemas", () => {
  test.each<StoredType[]>([
    ["bool", "uint8", "uint8"],
    ["int8", "uint8", "int16"],
    ["uint8", "int32", "int32"],
    ["uint32", "int32", "int64"],
    ["uint32", "uint64", "uint64"],
    ["int16", "float32", "float32"],
    ["int32", "float32", "float64"],
  ])("widens %s and %s to %s", (a, b, type) => {
    expect(mergeSchemas([only({ type: a }), only({ type: b })])).toEqual(only({ type }));
    expect(mergeSchemas([only({ type: b }), only({ type: a })])).toEqual(only({ type }));
  });

  test("keeps nulls possible, the first of two kinds, and refusals that no file lifts", () => {
    const refusing = { branches: [], refused: ["x", "y"].map((name) => ({ name, reason: "odd" })) };
    expect(mergeSchemas([refusing, only({}), only({ optional: true }), only({ list: true, type: "int8" })])).toEqual({
      ...only({ optional: true }),
      refused: [{ name: "y", reason: "odd" }],
    });
  });
});

describe("the built-in NanoAOD schema", () => {
  const { branches, collections, records } = groupBranches(nanoAodSchema());

  test("has collections, records and plain branches", () => {
    expect(collections.get("Muon")?.get("tightId")).toEqual({ name: "Muon_tightId", type: "bool", list: true });
    expect(records.get("MET")?.get("pt")).toEqual({ name: "MET_pt", type: "float32", list: false });
    expect(["event", "nJet"].map((name) => branches.get(name)?.type)).toEqual(["uint64", "int32"]);
  });

  const files = [
    "NanoAODv5_sample",
    "Run2012B_SingleMu_1000",
    "nanoAOD_2015_CMS_Open_Data_ttbar",
    "nano_dimuon",
    "nano_dy",
    "nano_tt_v15",
  ];

  test.skipIf(!hasShared).each(files)("has every branch of %s", async (file) => {
    const genuine = (await readSchema(eventFile(`${file}.root`))).branches.filter(({ name }) => !/^n\w+_/.test(name));
    expect(genuine.length).toBeGreaterThan(80);
    expect(genuine.filter(({ name, list }) => branches.get(name)?.list !== list)).toEqual([]);
  });
});
