import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../io/errors.js";
import type { HistogramOutline, Outline } from "../runtime/outline.js";
import { axisSize } from "./bins.js";
import { variationNames } from "./build.js";
import { type Axis, type DatasetResults, RESULTS_FILE, RESULTS_FORMAT, type Results } from "./format.js";
import { boolean, byType, fields, listOf, number, oneOf, optional, recordOf, type Shape, text } from "./shape.js";
import { readStoredJson } from "./stored-json.js";

/** Reads and checks a results folder, or a `results.json` under any name. */
export async function readResults(location: string): Promise<Results> {
  const path = isFile(location) ? location : join(location, RESULTS_FILE);
  if (!isFile(path)) throw new UserError(`${location} holds no results: there is no ${path}`);
  const shape: Shape = (value) => frame(value) ?? contentsOf(value as Results)(value);
  return readStoredJson(path, { description: "a selgen results file", version: RESULTS_FORMAT, shape });
}

export function resultsFolder(location: string): string {
  return isFile(location) ? dirname(location) : location;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

const regular = fields({ bins: number, lower: number, upper: number });
const variable = fields({ edges: listOf(number) });
const plain = fields({});
const named = { name: text, title: text };

const outline = fields({
  ...named,
  hash: text,
  sources: listOf(fields({ path: text, text })),
  params: listOf(fields({ name: text })),
  objects: listOf(fields(named)),
  regions: listOf(fields({ ...named, blind: boolean, rows: listOf(fields({ label: text, title: text })) })),
  histograms: listOf(
    fields({
      key: text,
      plot: text,
      title: text,
      kind: oneOf("histogram", "profile", "efficiency"),
      axes: listOf(byType({ regular, variable, category_int: plain, category_str: plain, boolean: plain })),
      style: plain,
    }),
  ),
  variations: listOf(fields({ name: text, source: text, member: text })),
  skims: listOf(fields({ name: text })),
  datasets: listOf(fields({ ...named, kind: oneOf("data", "background", "signal"), xsec: optional(number) })),
  luminosity: optional(number),
});

const axis = byType({
  regular,
  variable,
  category_int: fields({ categories: listOf(number) }),
  category_str: fields({ categories: listOf(text) }),
  boolean: plain,
});

const dataset = fields({
  isData: boolean,
  eventsRead: number,
  masked: number,
  duplicates: number,
  scale: number,
  normalisation: optional(fields({ sumw: number, from: oneOf("given", "files", "events") })),
  files: listOf(fields({ path: text, identity: text, entries: number, entriesRead: number })),
  skippedFiles: listOf(fields({ path: text, reason: text })),
  variations: fields({ nominal: fields({ histograms: recordOf(fields({ axes: listOf(axis) })) }) }),
});

/** All that does not depend on the analysis. */
const frame = fields({
  analysis: text,
  datasets: recordOf(dataset),
  outline,
  params: plain,
  study: boolean,
  versions: fields({ selgen: text }),
  partial: optional(text),
  warnings: listOf(text),
});

const row = fields({
  label: text,
  title: text,
  events: number,
  sumw: number,
  sumw2: number,
  individual: optional(number),
  nMinusOne: optional(number),
});

function each<T>(items: readonly T[], entry: (item: T) => [name: string, shape: Shape]): Shape {
  return fields(Object.fromEntries(items.map(entry)));
}

/** Every variation has every cutflow and histogram, binned like those of the first dataset. */
function contentsOf(results: Results): Shape {
  const datasets = Object.entries(results.datasets);
  if (datasets.length === 0) return plain;
  const variation = variationShape(results.outline, datasets[0][1]);
  const variationsOf = ({ isData }: DatasetResults): Shape =>
    each(variationNames(results.outline, isData), (name) => [name, variation]);
  return fields({ datasets: each(datasets, ([name, found]) => [name, fields({ variations: variationsOf(found) })]) });
}

function variationShape({ regions, histograms }: Outline, model: DatasetResults): Shape {
  const binsOf = (key: string): Shape => binsShape(model.variations.nominal.histograms[key]?.axes ?? []);
  const profiles = histograms.filter(({ kind }) => kind === "profile");
  const profileSums = each(profiles, ({ key }) => [key, fields({ sumwy: binsOf(key), sumwy2: binsOf(key) })]);
  return fields({
    cutflows: each(regions, ({ name, rows }) => [name, listOf(row, rows.length)]),
    histograms: each(histograms, (histogram) => [histogram.key, histogramShape(histogram, binsOf(histogram.key))]),
    ...(profiles.length > 0 && { profileSums }),
  });
}

function binsShape(axes: readonly Axis[]): Shape {
  return axes.reduceRight((inner, outer) => listOf(inner, axisSize(outer)), number);
}

function histogramShape(histogram: HistogramOutline, bins: Shape): Shape {
  const storage: Record<string, Shape> =
    histogram.kind === "profile"
      ? { type: oneOf("weighted_mean"), sum_of_weights: bins, sum_of_weights_squared: bins }
      : { type: oneOf("weighted") };
  return fields({
    metadata: fields({ title: text, nan: number, entries: number }),
    axes: listOf(axis, histogram.axes.length),
    storage: fields({ ...storage, values: bins, variances: bins }),
  });
}
