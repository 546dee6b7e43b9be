import { join } from "node:path";
import { expect } from "vitest";
import { packageFile } from "../../src/io/package-files.js";
import { buildAnalysis } from "../../src/project/build.js";
import { type AnalysisRunOptions, runAnalysis } from "../../src/project/run-analysis.js";
import { axisEdges, flatBins } from "../../src/results/bins.js";
import type { Histogram, VariationResults } from "../../src/results/format.js";
import { type ToyProcess, writeToySample } from "../../src/toy/toy-sample.js";

export const examplePath = (name: string) => packageFile("examples", name);

export async function toyFile(folder: string, process: ToyProcess, events: number) {
  const path = join(folder, `${process}.root`);
  await writeToySample(path, { process, events, compression: "none" });
  return path;
}

/** Compiles an analysis, which must give no diagnostic, against the files' schema and runs it over them. */
export async function runSel(path: string, files: string[], options: AnalysisRunOptions = {}) {
  const { built, diagnostics } = await buildAnalysis(path, { data: files, isData: options.isData });
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
  const { results } = await runAnalysis(built?.analysis, { files, threads: 1, ...options });
  return results;
}

export async function nominalOf(path: string, file: string, options: AnalysisRunOptions = {}) {
  return (await runSel(path, [file], options)).datasets.input.variations.nominal;
}

export const lastRow = ({ cutflows }: VariationResults, region: string) =>
  cutflows[region][cutflows[region].length - 1];
export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
/** With the flow bins. */
export const valuesOf = (histogram: Histogram) => flatBins(histogram.storage.values);
export const total = (histogram: Histogram) => sum(valuesOf(histogram));

function centresOf(histogram: Histogram) {
  const edges = axisEdges(histogram.axes[0]);
  return edges.slice(1).map((upper, bin) => (edges[bin] + upper) / 2);
}

export function peakOf(histogram: Histogram) {
  const values = valuesOf(histogram).slice(1, -1);
  return centresOf(histogram)[values.indexOf(Math.max(...values))];
}

/** The mean of `f` over the bins in range. */
export function meanOf(histogram: Histogram, f = (centre: number) => centre) {
  const values = valuesOf(histogram).slice(1, -1);
  return sum(centresOf(histogram).map((centre, bin) => f(centre) * values[bin])) / sum(values);
}

/** The content of the bins whose centres lie in the range. */
export function between(histogram: Histogram, low: number, high: number) {
  const values = valuesOf(histogram);
  return sum(centresOf(histogram).map((centre, bin) => (centre > low && centre < high ? values[bin + 1] : 0)));
}

/** Of an efficiency plot, over a slice of its bins, flow bins included. */
export function efficiencyOf(histogram: Histogram, from?: number, to?: number) {
  const bins = (histogram.storage.values as number[][]).slice(from, to);
  return sum(bins.map(([, passed]) => passed)) / sum(bins.flat());
}
