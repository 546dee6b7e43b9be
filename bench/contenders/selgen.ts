// Runs a compiled analysis through the built package. Arguments: its module's URL, a data file, the threads.
import { type Analysis, type Histogram, run } from "selgen";
import { type Filled, timeAndPrint, WARM_UP_EVENTS } from "./outcome.js";

function mapValues<From, To>(record: Partial<Record<string, From>>, map: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).flatMap(([key, value]) => (value ? [[key, map(value)]] : [])));
}

function filled({ metadata, storage }: Histogram): Filled {
  return { fills: metadata.entries, bins: storage.values.flat() };
}

const [module, file, threads] = process.argv.slice(2);
const { analysis }: { analysis: Analysis } = await import(module);
await run(analysis, { files: [file], threads: 1, maxEvents: WARM_UP_EVENTS });
await timeAndPrint(async () => {
  const { datasets } = await run(analysis, { files: [file], threads: Number(threads) });
  return mapValues(datasets.input.variations, ({ histograms }) => mapValues(histograms, filled));
});
