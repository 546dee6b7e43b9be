import { existsSync, renameSync } from "node:fs";
import { type ToyOptions, writeToySample } from "../src/toy/toy-sample.js";
import { dataFile } from "./folders.js";

const KINDS = {
  zlib: { process: "benchmark", format: "root", compression: "zlib" },
  lzma: { process: "benchmark", format: "root", compression: "lzma" },
  zstd: { process: "benchmark", format: "root", compression: "zstd" },
  parquet: { process: "benchmark", format: "parquet", compression: "snappy" },
  topPair: { process: "topPair", format: "root", compression: "zlib" },
  // Threads share whole clusters, and this sample is small.
  fewTopPairs: { process: "topPair", format: "root", compression: "zlib", clusterSize: 5000 },
} as const satisfies Record<string, Omit<ToyOptions, "events">>;

type SampleKind = keyof typeof KINDS;

/** The path of a toy sample, which is written unless it is there. All kinds but the top pairs hold the same events. */
export function sample(kind: SampleKind, events: number): Promise<string> {
  const options = { ...KINDS[kind], events };
  return unlessPresent(dataFile(`${kind}-${events}.${options.format}`), (path) => writeToySample(path, options));
}

/** Toy top pairs have many more branches and particles, so their sample has a tenth of the benchmark's events. */
export function topPairEvents(benchmarkEvents: number): number {
  return Math.ceil(benchmarkEvents / 10);
}

/** The top example fits many assignments in each event, and would take a minute for each run on all the top pairs. */
export function topExampleEvents(benchmarkEvents: number): number {
  return Math.ceil(benchmarkEvents / 50);
}

/** The Parquet sample in the encodings and row groups that DuckDB chooses for itself. */
export async function duckDbSample(events: number): Promise<string> {
  const source = await sample("parquet", events);
  return unlessPresent(dataFile(`duckdb-${events}.parquet`), async (path) => {
    const { DuckDBInstance } = await import("@duckdb/node-api");
    const database = await DuckDBInstance.create();
    const connection = await database.connect();
    const aside = `${path}.part`;
    await connection.run("COPY (FROM read_parquet($source)) TO $aside (FORMAT parquet)", { source, aside });
    database.closeSync();
    renameSync(aside, path);
  });
}

async function unlessPresent(path: string, write: (path: string) => Promise<void>): Promise<string> {
  if (existsSync(path)) return path;
  console.error(`Writing ${path}`);
  await write(path);
  return path;
}
