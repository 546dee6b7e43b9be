import { ExactTally } from "../runtime/exact-tally.js";
import type { Outline } from "../runtime/outline.js";
import { total } from "../runtime/run/normalisation.js";
import { buildResults, type DatasetSums } from "./build.js";
import { fillWarnings } from "./fill-warnings.js";
import type { DatasetResults, InputFileRecord, Normalisation, Results } from "./format.js";
import {
  type Run,
  requireAddable,
  requireOneDataRun,
  requireSameAnalysis,
  type Share,
  wasUsed,
} from "./merge-checks.js";
import { datasetNames } from "./processes.js";
import { unscaledTally } from "./unscale.js";

export interface MergeOptions {
  /** The user vouches that no event is in the data of two runs. */
  readonly assumeDistinct?: boolean;
}

/** Adds runs of one analysis over different files, and scales the sums as one run over all files would. */
export function mergeResults(runs: readonly Run[], options: MergeOptions = {}): Results {
  const model = runs.find((run) => !run.results.outline.dataOnly) ?? runs[0];
  const { outline, params } = model.results;
  for (const run of runs) requireSameAnalysis(model, run);
  const datasets = sharesByDataset(runs, outline).map((shares) => addShares(shares, outline));
  if (outline.deduplicate && !options.assumeDistinct) requireOneDataRun(runs);
  const study = runs.every((run) => run.results.study);
  const warnings = new Set(runs.flatMap(({ results }) => warningsOfInput(results)));
  if (!study && runs.some((run) => run.results.study)) {
    warnings.add("not every merged run used --study, so its columns are left out");
  }
  const reasons = runs.flatMap(({ location, results }) => (results.partial ? [`${location}: ${results.partial}`] : []));
  const partial = reasons.length > 0 ? reasons.join("; ") : undefined;
  return buildResults({ outline, params, study, datasets, partial, warnings: [...warnings] });
}

/** Those about the sums are left out, since the merged sums get their own. */
function warningsOfInput(results: Results): string[] {
  const aboutSums = new Set(fillWarnings(results.datasets));
  return results.warnings.filter((warning) => !aboutSums.has(warning));
}

function sharesByDataset(runs: readonly Run[], outline: Outline): Share[][] {
  const shares = new Map<string, Share[]>(outline.datasets.map(({ name }) => [name, []]));
  for (const run of runs) {
    for (const name of datasetNames(run.results)) {
      shares.set(name, [...(shares.get(name) ?? []), { ...run, name, dataset: run.results.datasets[name] }]);
    }
  }
  return [...shares.values()].filter((ofDataset) => ofDataset.length > 0);
}

function addShares(shares: readonly Share[], outline: Outline): DatasetSums {
  requireAddable(shares);
  const [{ name }] = shares;
  const parts = shares.map((share) => share.dataset);
  const tally = new ExactTally();
  for (const share of shares) tally.add(unscaledTally(share.results, name));
  const files = allFiles(parts);
  const pathsRead = new Set(files.map((file) => file.path));
  const skipped = new Map(parts.flatMap((part) => part.skippedFiles).map((file) => [file.path, file]));
  return {
    name,
    tally: tally.rounded(),
    isData: parts[0].isData,
    eventsRead: total(parts, (part) => part.eventsRead),
    masked: total(parts, (part) => part.masked),
    duplicates: total(parts, (part) => part.duplicates),
    normalisation: addNormalisations(parts, files, outline.datasets.find((dataset) => dataset.name === name)?.sumw),
    lumimask: parts[0].lumimask,
    files,
    skippedFiles: [...skipped.values()].filter((file) => !pathsRead.has(file.path)),
  };
}

/** A file that a partial run listed but did not reach may have been read by another run. */
function allFiles(parts: readonly DatasetResults[]): InputFileRecord[] {
  const files = parts.flatMap((part) => part.files);
  const listed = new Set(files.filter(wasUsed).map((file) => file.identity));
  return files.filter((file) => wasUsed(file) || (!listed.has(file.identity) && listed.add(file.identity)));
}

function addNormalisations(
  parts: readonly DatasetResults[],
  files: readonly InputFileRecord[],
  given: number | undefined,
): Normalisation | undefined {
  const terms = parts.flatMap((part) => part.normalisation ?? []);
  if (terms.length <= 1) return terms[0];
  if (given === undefined) {
    const from = terms.every((term) => term.from === "files") ? "files" : "events";
    return { sumw: total(terms, (term) => term.sumw), from };
  }
  // A given sum is that of the whole dataset, so it counts once, however many runs used it.
  const entries = total(files, (file) => file.entries);
  const shareRead = entries === 0 ? 1 : total(files, (file) => file.entriesRead) / entries;
  return { sumw: given * shareRead, from: "given" };
}
