import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type ColumnSource, parquetWriteBuffer } from "hyparquet-writer";
import { compressSync } from "lz4-napi";
import { describe, expect, test } from "vitest";
import { batchesOf } from "../../../src/io/batches.js";
import { Column } from "../../../src/io/column.js";
import { openEvents } from "../../../src/io/open.js";
import { readBranches, readFileBranches } from "../../support/columns.js";
import { duckdb } from "../../support/duckdb.js";
import { ranges, serve } from "../../support/file-server.js";
import { mutated, survivors } from "../../support/mutation.js";
import { scratchFolders } from "../../support/scratch.js";
import { eventFile, hasShared } from "../../support/shared.js";
import { writeListPages } from "./hand-built.js";

const scratch = scratchFolders();
const newPath = () => join(scratch(), "events.parquet");

async function written(query: string, options = "") {
  const path = newPath();
  await duckdb(`COPY (${query}) TO '${path}' (FORMAT parquet ${options && `, ${options}`})`);
  return path;
}

function writtenInPages(columnData: ColumnSource[], options = {}) {
  const path = newPath();
  writeFileSync(path, new Uint8Array(parquetWriteBuffer({ columnData, pageSize: 400, ...options })));
  return path;
}

const variedEvents = (count: number) => `
  SELECT i % 3 = 0 AS flag, (i % 256 - 128)::TINYINT AS i8, (i % 256)::UTINYINT AS u8, (i - 900)::SMALLINT AS i16,
    (65535 - i)::USMALLINT AS u16, (hash(i) % 4294967296)::UINTEGER AS u32, (i * i - 70000)::INTEGER AS i32,
    hash(i) AS u64, (hash(i)::HUGEINT - 9223372036854775808)::BIGINT AS i64, hash(i % 5) AS fewWide,
    (i / 7)::FLOAT AS f32, sin(i) AS f64, (i % 4)::FLOAT AS few, 'µ' || i AS text, 'k' || (i % 3) AS fewText,
    (i / 8)::DECIMAL(9, 3) AS decimal, CASE WHEN i % 5 > 1 THEN hash(i) END AS someWide,
    CASE WHEN i % 7 > 0 THEN 't' || i END AS someText, NULL::INTEGER AS never,
    [(i + k / 4)::FLOAT FOR k IN range(i % 4)] AS floats, [k % 2 = 0 FOR k IN range(i % 3)] AS flags,
    [CASE WHEN (i + k) % 3 > 0 THEN i * k END FOR k IN range(i % 5)] AS holes, ['s' || k FOR k IN range(i % 3)] AS texts
  FROM range(${count}) AS t(i)`;

describe("files written by DuckDB", () => {
  test.each([
    "COMPRESSION uncompressed",
    "COMPRESSION snappy",
    "COMPRESSION gzip",
    "COMPRESSION zstd",
    "COMPRESSION lz4_raw",
    "COMPRESSION brotli",
    "PARQUET_VERSION v2",
  ])("give DuckDB's values with %s", async (options) => {
    const path = await written(variedEvents(2500), `${options}, ROW_GROUP_SIZE 2048`);
    expect(await readFileBranches(path, { batch: 333 })).toEqual(await duckdb(variedEvents(2500)));
  });

  test("have the stored types, and are optional only where nulls may be", async () => {
    const file = await openEvents(await written(variedEvents(50)));
    await file.close();
    const types = file.schema.branches.map((b) => `${b.name} ${b.type}${b.optional ? "?" : ""}${b.list ? "[]" : ""}`);
    expect(types.slice(0, 9)).toEqual([
      "flag bool",
      "i8 int8",
      "u8 uint8",
      "i16 int16",
      "u16 uint16",
      "u32 uint32",
      "i32 int32",
      "u64 uint64",
      "i64 int64",
    ]);
    expect(types).toEqual(expect.arrayContaining(["decimal float64", "someText string?", "holes int64?[]"]));
  });

  test("spell nesting with dots, and read a null list as an empty one", async () => {
    const path = await written(`SELECT * FROM (VALUES
      ({pt: 1, cov: {xx: 2}}, [{pt: 10}, NULL, {pt: 12}], {ids: [7]}, MAP {'a': 1}),
      (NULL, NULL, NULL, MAP {})) AS t(MET, Jet, vertex, weights)`);
    expect(await readFileBranches(path)).toEqual({
      "MET.pt": [1, null],
      "MET.cov.xx": [2, null],
      "Jet.pt": [[10, null, 12], []],
      "vertex.ids": [[7], []],
      "weights.key": [["a"], []],
      "weights.value": [[1], []],
    });
  });

  test("refuse by name what cannot be read, and read its neighbours", async () => {
    const file = await openEvents(await written(`SELECT [[1]] AS hits, 5 AS n, uuid() AS id, 1 AS "a.b", {b: 2} AS a`));
    expect(file.schema.refused).toEqual([
      { name: "hits", reason: "it is a list of lists" },
      { name: "id", reason: "its type is UUID, stored as FIXED_LEN_BYTE_ARRAY" },
      { name: "a.b", reason: "several fields have this name" },
    ]);
    expect(await readBranches(file)).toEqual({ n: [5] });
    await expect(file.load(["hits"], 0, 1)).rejects.toThrow("branch hits: cannot be read: it is a list of lists");
    await file.close();
  });

  test("may be empty, and carry notes", async () => {
    const file = await openEvents(await written("SELECT 1 AS x LIMIT 0", "KV_METADATA {origin: 'toy'}"));
    expect([file.entries, file.clusterBoundaries, await readBranches(file)]).toEqual([0, [0], { x: [] }]);
    expect([await file.note("origin"), await file.note("other")]).toEqual(["toy", undefined]);
    await file.close();
  });

  test("are divided when a row group is huge, and each byte is still read once", async () => {
    const path = await written("SELECT [i::INTEGER] AS x FROM range(600000) t(i)", "ROW_GROUP_SIZE 1000000");
    const file = await openEvents(path);
    expect(file.clusterBoundaries).toEqual([0, 300_000, 600_000]);
    const column = new Column();
    for await (const { range, start, stop } of batchesOf(file, ["x"], 0, file.entries)) {
      range.column("x").read(start, stop, column);
      expect([column.values[0], column.length]).toEqual([start, stop - start]);
    }
    expect(file.statistics.bytesRead).toBeLessThan(1.1 * readFileSync(path).length);
    await file.close();
    expect(await readFileBranches(path, { start: 599_999 })).toEqual({ x: [[599_999]] });
  });
});

describe("small version 2 pages", () => {
  const each = <T>(value: (i: number) => T) => Array.from({ length: 1000 }, (_, i) => value(i));

  test.each<Omit<ColumnSource, "name">>([
    { type: "INT32", encoding: "DELTA_BINARY_PACKED", data: each((i) => (i % 9 ? i * i - 5000 : null)) },
    { type: "INT64", encoding: "DELTA_BINARY_PACKED", data: each((i) => (-3n) ** BigInt(i % 39)) },
    { type: "INT64", encoding: "BYTE_STREAM_SPLIT", data: each((i) => (-3n) ** BigInt(i % 39)) },
    { type: "FLOAT", encoding: "BYTE_STREAM_SPLIT", data: each((i) => Math.fround(i / 3)) },
    { type: "BOOLEAN", encoding: "RLE", data: each((i) => i % 50 < 30 || i % 3 === 0) },
    { type: "STRING", encoding: "DELTA_LENGTH_BYTE_ARRAY", data: each((i) => "é".repeat(i % 4)) },
    { type: "STRING", encoding: "DELTA_BYTE_ARRAY", data: each((i) => `trigger é${i}`) },
  ])("of $type in $encoding give what was written", async (column) => {
    expect(await readFileBranches(writtenInPages([{ name: "x", ...column }]), { batch: 77 })).toEqual({
      x: column.data,
    });
  });

  test("are decoded only where wanted, and a second read adds to the first", async () => {
    const file = await openEvents(writtenInPages([{ name: "x", type: "DOUBLE", data: each((i) => i + 0.5) }]));
    const range = await file.load(["x"], 0, 1000);
    const column = new Column();
    range.column("x").read(0, 1000, column, { events: Int32Array.of(3), count: 1 });
    const { values } = column;
    expect([column.partial, values[3], values[900]]).toEqual([true, 3.5, 0]);
    range.column("x").read(0, 1000, column, { events: Int32Array.of(900), count: 1 });
    expect([column.values === values, values[3], values[900]]).toEqual([true, 3.5, 900.5]);
    range.column("x").read(0, 1000, column);
    expect([column.partial, values[500]]).toEqual([false, 500.5]);
    await file.close();
  });

  test("can be read backwards, over HTTP", async () => {
    const data = each((i) => i * 3);
    const path = writtenInPages([{ name: "x", type: "INT32", data }], { rowGroupSize: 300 });
    const file = await openEvents((await serve(ranges(readFileSync(path)))).url);
    for (const start of [850, 550, 250, 0]) {
      expect((await readBranches(file, { start, stop: start + 120 })).x).toEqual(data.slice(start, start + 120));
    }
    await file.close();
  });
});

describe("hand-built pages", () => {
  const spanning = [
    { repetitions: [0, 0, 0, 1], definitions: [2, 0, 2, 2], values: [1, 2, 3] },
    { repetitions: [1, 1], definitions: [1, 2], values: [4] },
    { repetitions: [1, 0, 1], definitions: [2, 2, 2], values: [5, 6, 7] },
    { repetitions: [1], definitions: [2], values: [8] },
  ];
  const lists = [[1], [], [2, 3, null, 4, 5], [6, 7, 8]];

  test.each([1, 2, 3, 4])("may divide a list among them (batches of %i)", async (batch) => {
    const path = writeListPages(newPath(), 4, spanning);
    expect((await readFileBranches(path, { batch })).x).toEqual(lists);
    expect((await readFileBranches(path, { start: batch - 1 })).x).toEqual(lists.slice(batch - 1));
  });

  test("leave alone an offsets array that another reader owns", async () => {
    const file = await openEvents(writeListPages(newPath(), 4, spanning));
    const column = new Column();
    const foreign = new Int32Array(100);
    column.offsets = foreign;
    (await file.load(["x"], 0, 4)).column("x").readOffsets(0, 4, column);
    expect([...column.offsets.subarray(0, 5)]).toEqual([0, 1, 1, 6, 9]);
    expect(foreign).toEqual(new Int32Array(100));
    await file.close();
  });

  test("may be LZ4 with or without Hadoop's framing", async () => {
    const bare = (body: Buffer) => compressSync(body).subarray(4);
    const framed = (body: Buffer) => {
      const lengths = Buffer.from(Uint32Array.of(body.length, bare(body).length).buffer).swap32();
      return Buffer.concat([lengths, bare(body)]);
    };
    const inTwoFrames = (body: Buffer) => Buffer.concat([framed(body.subarray(0, 9)), framed(body.subarray(9))]);
    for (const compress of [bare, inTwoFrames]) {
      expect((await readFileBranches(writeListPages(newPath(), 4, spanning, { codec: "LZ4", compress }))).x).toEqual(
        lists,
      );
    }
  });

  test.each([
    ["too few rows", 5, spanning, {}, "its pages hold 4 rows where the footer states 5"],
    ["no start", 1, spanning.slice(2), {}, "it starts within a row"],
    ["a wrong checksum", 3, [{ ...spanning[0], crc: 1 }], {}, "checksum does not match"],
    ["too few values", 3, [{ ...spanning[0], values: [1] }], {}, "shorter than its contents"],
    ["nulls that statistics deny", 4, spanning, { nullCount: 0n }, "it holds nulls"],
  ])("with %s name the branch and the offset", async (_, rows, pages, options, reason) => {
    const reading = readFileBranches(writeListPages(newPath(), rows, pages, options));
    await expect(reading).rejects.toThrow(new RegExp(`events.parquet, branch x, offset \\d+: corrupt: .*${reason}`));
  });
});

describe("damaged files", () => {
  test("are told from truncated ones", async () => {
    const path = await written("SELECT 1 AS x");
    writeFileSync(path, readFileSync(path).subarray(0, -3));
    await expect(openEvents(path)).rejects.toThrow(`${path}: truncated`);
  });

  test("do not give a column the values of a neighbour whose type is lost", async () => {
    const path = await written("SELECT 1 AS first, 2 AS second");
    const bytes = readFileSync(path);
    // The schema's element for `first` starts with its physical type, an i32 in field 1.
    const element = bytes.indexOf(Buffer.from("\x15\x02\x25\x02\x18\x05first", "latin1"));
    expect(element).toBeGreaterThan(0);
    bytes[element + 1] = 0x7e;
    writeFileSync(path, bytes);
    await expect(openEvents(path)).rejects.toThrow("a row group has 2 columns where the schema has 1");
  });

  test("cannot exhaust memory with lists that claim millions of items", async () => {
    const footer = Buffer.from(`19${"f9ffffff0e".repeat(30)}`, "hex");
    const path = newPath();
    writeFileSync(
      path,
      Buffer.concat([Buffer.from("PAR1"), footer, Buffer.of(footer.length, 0, 0, 0), Buffer.from("PAR1")]),
    );
    await expect(openEvents(path)).rejects.toThrow(`${path}: corrupt Parquet footer`);
  });

  test.each(["COMPRESSION uncompressed, PARQUET_VERSION v2", "COMPRESSION snappy"])(
    "fail cleanly (%s)",
    async (options) => {
      const path = await written(variedEvents(12), options);
      const original = readFileSync(path);
      const seeds = Number(process.env.FUZZ_SEEDS ?? 250);
      const read = await survivors(seeds, (seed) => {
        writeFileSync(path, mutated(original, seed));
        return readFileBranches(path);
      });
      expect(read.length).toBeLessThan(0.8 * seeds);
    },
  );
});

test.skipIf(!hasShared)("nano_dy.parquet holds the values of nano_dy.root", async () => {
  const expected = await readFileBranches(eventFile("nano_dy.root"));
  expect(await readFileBranches(eventFile("nano_dy.parquet"), { batch: 7 })).toEqual(expected);
});
