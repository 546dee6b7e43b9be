import { UserError } from "../io/errors.js";
import type { EventWriter, OutputBranch } from "../io/event-writer.js";
import type { ParquetCompression } from "../io/parquet/parquet-writer.js";
import type { RootCompression } from "../io/root/write/compress.js";
import { createTreeWriter, type TreeWriter } from "../io/root/write/tree-writer.js";
import { benchmarkEvent, benchmarkLayout } from "./benchmark-event.js";
import { branchesOf, columnsOf, type EventOf, type Layout } from "./layout.js";
import { dataEvent, simulatedEvent } from "./nano-event.js";
import { dataLayout, runsLayout, simulationLayout } from "./nano-layout.js";
import type { SimulatedProcess } from "./processes.js";
import { Random, repeat } from "./random.js";

export type ToyProcess = SimulatedProcess | "data" | "benchmark";

export interface ToyOptions {
  readonly process: ToyProcess;
  readonly events: number;
  /** The same seed gives the same events in every format. The default is 1. */
  readonly seed?: number;
  /** By default Parquet for a path that ends in `.parquet`, else ROOT. */
  readonly format?: "root" | "parquet";
  readonly compression?: RootCompression | ParquetCompression;
  readonly clusterSize?: number;
}

/** Few enough that the events die young, which is cheapest for the garbage collector. */
const eventsPerBatch = 200;

/** Writes toy events: sound kinematics and a crude detector, for examples, tests and benchmarks. */
export async function writeToySample(path: string, options: ToyOptions): Promise<void> {
  const { process, events, seed = 1 } = options;
  const random = new Random(seed, process);
  // Samples of different seeds share no event numbers, so that none looks like a duplicate.
  const numberOf = (index: number): number => (seed % 2 ** 20) * 2 ** 32 + index + 1;
  if (process === "benchmark") {
    const writer = await fill(path, options, benchmarkLayout, (index) => benchmarkEvent(random, index + 1));
    return writer.close();
  }
  if (process === "data") {
    const writer = await fill(path, options, dataLayout, (index) => dataEvent(random, index / events, numberOf(index)));
    return writer.close();
  }
  const sums = { run: 1, genEventCount: events, genEventSumw: 0, genEventSumw2: 0 };
  const writer = await fill(path, options, simulationLayout, (index) => {
    const event = simulatedEvent(random, process, numberOf(index));
    sums.genEventSumw += event.genWeight;
    sums.genEventSumw2 += event.genWeight ** 2;
    return event;
  });
  if ("addTree" in writer) writer.addTree("Runs", branchesOf(runsLayout), columnsOf(runsLayout, [sums]), 1);
  return writer.close();
}

async function fill<L extends Layout>(
  path: string,
  options: ToyOptions,
  layout: L,
  eventAt: (index: number) => EventOf<L>,
): Promise<EventWriter | TreeWriter> {
  const writer = await createWriter(path, branchesOf(layout), options);
  for (let start = 0; start < options.events; start += eventsPerBatch) {
    const batch = repeat(Math.min(eventsPerBatch, options.events - start), (index) => eventAt(start + index));
    await writer.write(columnsOf(layout, batch), batch.length);
  }
  return writer;
}

async function createWriter(path: string, branches: OutputBranch[], options: ToyOptions): Promise<EventWriter> {
  const { format = path.endsWith(".parquet") ? "parquet" : "root", compression, clusterSize } = options;
  if (format === "root" && compression !== "snappy")
    return createTreeWriter(path, branches, { compression, clusterSize });
  if (format === "parquet" && compression !== "lzma" && compression !== "lz4") {
    const { createParquetWriter } = await import("../io/parquet/parquet-writer.js");
    return createParquetWriter(path, branches, { compression, clusterSize });
  }
  throw new UserError(`${path}: ${format} files cannot be written with ${compression}`);
}
