// Runs an ADL query in DuckDB on one thread. Arguments: the query's number, a Parquet file, a small one to warm up on.
import { DuckDBInstance } from "@duckdb/node-api";
import { BINS, histogramSql } from "./duckdb-queries.js";
import { type Filled, timeAndPrint } from "./outcome.js";

const [query, file, warmUpFile] = process.argv.slice(2);
const database = await DuckDBInstance.create(":memory:", { threads: "1" });
const connection = await database.connect();

async function histogramsOf(path: string): Promise<Record<string, Filled>> {
  const rows = (await connection.runAndReadAll(histogramSql(Number(query), path))).getRowObjectsJS();
  const histograms: Record<string, { fills: number; bins: number[] }> = {};
  for (const { fills, ...binByPlot } of rows) {
    for (const [plot, bin] of Object.entries(binByPlot)) {
      histograms[plot] ??= { fills: 0, bins: new Array<number>(BINS + 2).fill(0) };
      histograms[plot].fills += Number(fills);
      histograms[plot].bins[Number(bin) + 1] += Number(fills);
    }
  }
  return histograms;
}

await histogramsOf(warmUpFile);
await timeAndPrint(async () => ({ nominal: await histogramsOf(file) }));
