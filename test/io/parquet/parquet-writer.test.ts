import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { describe, expect, it } from "vitest";
import { writeEvents } from "../../support/events.js";
import { scratchFolders } from "../../support/scratch.js";
import { byName, everyType, jetEvents } from "../writing/sample-table.js";

const scratch = scratchFolders();
const fresh = () => join(scratch(), "out.parquet");
const duckdb = await (await DuckDBInstance.create()).connect();
const query = async (sql: string) => (await duckdb.runAndReadAll(sql)).getColumnsObjectJS();

describe("the Parquet writer, read by DuckDB", () => {
  it("stores the extremes of every type", async () => {
    expect(await query(`from '${await writeEvents(fresh(), everyType)}'`)).toEqual(byName(everyType));
  });

  it.each([
    ["none", "UNCOMPRESSED"],
    ["snappy", "SNAPPY"],
    ["zlib", "GZIP"],
    ["zstd", "ZSTD"],
  ] as const)("writes row groups with %s", async (compression, codec) => {
    const table = jetEvents(250);
    const path = await writeEvents(fresh(), table, { compression, clusterSize: 100 });
    expect(await query(`from '${path}'`)).toEqual(byName(table));
    const groups = `select row_group_num_rows::int as size, compression from parquet_metadata('${path}') where column_id = 0`;
    expect(await query(groups)).toEqual({ size: [100, 100, 50], compression: [codec, codec, codec] });
  });

  it("writes statistics that filters can rely on", async () => {
    const path = await writeEvents(fresh(), everyType, { clusterSize: 2 });
    const filter = `one_uint32 = 4294967295 and one_uint64 > ${2n ** 63n}`;
    expect(await query(`select one_int8 from '${path}' where ${filter}`)).toEqual({ one_int8: [127] });
  });

  it("stores nulls in optional branches only", async () => {
    const table = { "x:int64?": [1n, null], "y:float32?[]": [[null, 2], []], "s:string?[]": [["μ", null], []] };
    expect(await query(`from '${await writeEvents(fresh(), table)}'`)).toEqual(byName(table));
    await expect(writeEvents(fresh(), { "x:int32": [null] })).rejects.toThrow("branch x: a value is missing");
  });

  it("stores notes and the columns of a file without events", async () => {
    const path = await writeEvents(fresh(), jetEvents(0), { notes: { origin: "toy" } });
    expect((await query(`describe from '${path}'`)).column_type).toEqual(["INTEGER", "VARCHAR", "FLOAT[]"]);
    const notes = `select decode(key) as key, decode(value) as value from parquet_kv_metadata('${path}')`;
    expect(await query(notes)).toEqual({ key: ["origin"], value: ["toy"] });
  });

  it("gives the same bytes each time", async () => {
    const [first, second] = [await writeEvents(fresh(), jetEvents(99)), await writeEvents(fresh(), jetEvents(99))];
    expect(readFileSync(first).equals(readFileSync(second))).toBe(true);
  });
});
