import { DuckDBInstance } from "@duckdb/node-api";

/** Runs SQL in DuckDB, an independent writer and reader of Parquet. Returns the result by column. */
export async function duckdb(sql: string) {
  const instance = await DuckDBInstance.create(":memory:", { threads: "1", autoinstall_known_extensions: "false" });
  const connection = await instance.connect();
  try {
    return (await connection.runAndReadAll(sql)).getColumnsObjectJS();
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}
