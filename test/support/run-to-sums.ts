import { axisSize, flatBins } from "../../src/results/bins.js";
import type { DatasetResults, Histogram, ProfileSums } from "../../src/results/format.js";
import { loadPlan, planOf, type RunOptions, runOn, schemaOf } from "./analysis.js";
import type { EventTable } from "./events.js";
import { Sums } from "./sums.js";

/** Compiles a text against the schema of a table, and gives a function that runs it on any table. */
export async function compileForSums(text: string, schemaFrom: EventTable) {
  const analysis = loadPlan(await planOf(text, { schema: schemaOf(schemaFrom) }));
  return async (table: EventTable, options: RunOptions = {}) => sumsOf(await runOn(analysis, table, options));
}

function sumsOf({ variations }: DatasetResults) {
  const sums = new Sums();
  for (const [variation, { cutflows, histograms, profileSums }] of Object.entries(variations)) {
    for (const [region, rows] of Object.entries(cutflows)) {
      rows.forEach(({ label, events, sumw, sumw2, individual = 0, nMinusOne = 0, undecided = 0 }, k) => {
        sums.add([variation, "cutflow", region, label], { events, sumw, sumw2 });
        if (variation === "nominal" && k > 0) sums.add(["study", region, label], { individual, nMinusOne, undecided });
      });
    }
    for (const [key, histogram] of Object.entries(histograms)) {
      addHistogram(sums, [variation, "histogram", key], histogram, profileSums?.[key]);
    }
  }
  return sums;
}

function addHistogram(sums: Sums, path: string[], { axes, storage, metadata }: Histogram, profile?: ProfileSums) {
  sums.add(path, { nan: metadata.nan, skipped: metadata.skipped ?? 0 });
  const cells = axes
    .map((axis) => ("categories" in axis ? axis.categories : Array.from({ length: axisSize(axis) }, (_, bin) => bin)))
    .reduce((outer, bins) => outer.flatMap((cell) => bins.map((bin) => [...cell, bin])), [[]]);
  const columns =
    storage.type === "weighted"
      ? { sumw: storage.values, sumw2: storage.variances }
      : { sumw: storage.sum_of_weights, sumw2: storage.sum_of_weights_squared, sumwy: profile.sumwy };
  for (const [name, bins] of Object.entries(columns)) {
    for (const [k, sum] of flatBins(bins).entries()) sums.add([...path, ...cells[k]], { [name]: sum });
  }
}
