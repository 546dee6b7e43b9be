import { join } from "node:path";
import { BadFileError } from "../../../src/io/errors.js";
import { openEvents } from "../../../src/io/open.js";
import type { Results } from "../../../src/results/format.js";
import type { OpenEvents } from "../../../src/runtime/run/open-files.js";
import { type EventTable, writeEvents } from "../../support/events.js";

export const range = (first: number, count: number) => Array.from({ length: count }, (_, i) => first + i);
export const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);

/** Signed, and not round, so that the order of additions shows in the last bits. */
export const genWeightOf = (event: number) => (event % 5 === 0 ? -1 : 1) * (1 + Math.sin(event) ** 2);

type Options = Parameters<typeof writeEvents>[2] & { extra?: EventTable };

/** Toy events of run 1, ten to a lumi block and to a cluster, whose `x` is their number. */
export function writeSample(folder: string, name: string, events: number[], { extra, ...options }: Options = {}) {
  const table = {
    "run:uint32": events.map(() => 1),
    "luminosityBlock:uint32": events.map((event) => Math.floor(event / 10)),
    "event:uint64": events,
    "x:float64": events,
    "genWeight:float64": events.map(genWeightOf),
    ...extra,
  };
  return writeEvents(join(folder, name), table, { clusterSize: 10, ...options });
}

export const lastRow = (results: Results, dataset: string) =>
  results.datasets[dataset].variations.nominal.cutflows.r.at(-1);

/** The file opens, and fails once `x` is wanted at or after the entry. */
export function failingAt(path: string, entry: number): OpenEvents {
  return async (location, options) => {
    const file = await openEvents(location, options);
    if (location !== path) return file;
    const load = file.load.bind(file);
    return Object.assign(file, {
      load: (branches: string[], start: number, stop: number) =>
        stop > entry && branches.includes("x")
          ? Promise.reject(new BadFileError(path, "corrupt basket", { branch: "x" }))
          : load(branches, start, stop),
    });
  };
}
