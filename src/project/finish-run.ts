import { createHash } from "node:crypto";
import { join } from "node:path";
import { fileNamesFor } from "../io/file-names.js";
import { buildResults, type DatasetSums } from "../results/build.js";
import type { Results } from "../results/format.js";
import type { Analysis } from "../runtime/analysis.js";
import type { Outline } from "../runtime/outline.js";
import { enginesOf } from "../runtime/run/engines.js";
import { type FileOutcome, normalisationOf, total } from "../runtime/run/normalisation.js";
import type { PlannedDataset, RunPlan } from "../runtime/run/run-plan.js";
import { joinSkim, skimFileName } from "../runtime/run/skims.js";
import type { Totals, UnitRecord } from "../runtime/run/totals.js";
import { fileKey } from "../runtime/run/unit-queue.js";
import { generatorWeightOf } from "../runtime/run/weight-sums.js";

interface SkimFolders {
  /** The folder that holds a unit's parts. They are left there. */
  readonly partsOf: (unitIndex: number) => string;
  /** The output folder, in which `skims/` is made. */
  readonly folder: string;
}

interface FinishOptions {
  readonly skims?: SkimFolders;
  readonly signal?: AbortSignal;
}

interface DatasetOutcome {
  readonly dataset: PlannedDataset;
  readonly files: readonly FileOutcome[];
}

/** The last step of a run: normalises, and joins the skims. Units may be missing; the results then say so. */
export async function finishRun(
  analysis: Analysis,
  plan: RunPlan,
  totals: Totals,
  { skims, signal }: FinishOptions = {},
): Promise<Results> {
  const { outline } = analysis;
  const outcomes = outcomesOf(plan, totals);
  const datasets = outcomes.map((outcome) => datasetSums(outline, outcome, totals));
  const params = {
    ...Object.fromEntries(outline.params.map(({ name, value }) => [name, value])),
    ...plan.setup.params,
  };
  const warnings = [...plan.warnings, ...datasets.flatMap(emptinessWarnings)];
  const partial = whyPartial(plan, datasets);
  const results = buildResults({ outline, params, study: plan.setup.study, datasets, partial, warnings });
  if (skims) await joinSkims(analysis, plan, outcomes, skims, signal);
  return results;
}

function outcomesOf(plan: RunPlan, totals: Totals): DatasetOutcome[] {
  const byFile = new Map<string, UnitRecord[]>();
  for (const record of totals.units.toSorted((a, b) => a.start - b.start)) {
    const records = byFile.get(fileKey(record)) ?? [];
    records.push(record);
    byFile.set(fileKey(record), records);
  }
  return plan.datasets.map((dataset) => ({
    dataset,
    files: dataset.files.map((file) => {
      const records = byFile.get(fileKey({ dataset: dataset.name, file: file.position })) ?? [];
      return { file, records, entriesRead: total(records, ({ entries }) => entries) };
    }),
  }));
}

function datasetSums(outline: Outline, { dataset, files }: DatasetOutcome, totals: Totals): DatasetSums {
  const { name, isData, lumiMask, skippedFiles } = dataset;
  const records = files.flatMap((file) => file.records);
  return {
    name,
    isData,
    tally: totals.tallies.get(name)?.rounded() ?? new Map(),
    eventsRead: total(records, ({ entries }) => entries),
    masked: total(records, ({ masked }) => masked),
    duplicates: total(records, ({ duplicates }) => duplicates),
    normalisation: normalisationOf(dataset, files, generatorWeightOf(outline)),
    lumimask: lumiMask && createHash("sha256").update(JSON.stringify(lumiMask)).digest("hex"),
    files: files.map(({ file: { path, identity, entries }, entriesRead }) => ({
      path,
      identity,
      entries,
      entriesRead,
    })),
    skippedFiles: [...skippedFiles],
  };
}

function emptinessWarnings({ name, eventsRead, masked, normalisation }: DatasetSums): string[] {
  if (eventsRead === 0) return [`dataset ${name}: no event was read`];
  if (masked === eventsRead) return [`dataset ${name}: its lumi mask removed every event. Is it for another period?`];
  const isNegative = normalisation !== undefined && normalisation.sumw < 0;
  return isNegative ? [`dataset ${name}: its generator weights add up to less than 0, so its scale is negative`] : [];
}

function whyPartial(plan: RunPlan, datasets: readonly DatasetSums[]): string | undefined {
  const entriesOf = ({ files }: DatasetSums): number => total(files, ({ entries }) => entries);
  const incomplete = datasets.filter((dataset) => dataset.eventsRead < entriesOf(dataset));
  if (incomplete.length === 0) return undefined;
  const read = total(datasets, ({ eventsRead }) => eventsRead);
  const limit = plan.maxEvents === undefined ? "" : ` (at most ${plan.maxEvents} of each dataset)`;
  const scaled = incomplete.filter(({ normalisation }) => normalisation).map(({ name }) => name);
  const unscaled = incomplete.filter(({ normalisation }) => !normalisation).map(({ name }) => name);
  return [
    `only ${read} of ${total(datasets, entriesOf)} events were read${limit}`,
    ...(scaled.length > 0 ? [`the weighted sums of ${scaled.join(", ")} estimate the full yield`] : []),
    ...(unscaled.length > 0 ? [`the sums of ${unscaled.join(", ")} cover only the events read`] : []),
  ].join("; ");
}

async function joinSkims(
  analysis: Analysis,
  plan: RunPlan,
  outcomes: readonly DatasetOutcome[],
  { partsOf, folder }: SkimFolders,
  signal?: AbortSignal,
): Promise<void> {
  const { skims, datasets } = analysis.outline;
  const engineFor = enginesOf(analysis, plan.setup);
  const skimFolders = fileNamesFor(skims.map(({ name }) => name));
  const datasetFolders = fileNamesFor([...datasets, ...plan.datasets].map(({ name }) => name));
  for (const skim of skims) {
    for (const { dataset, files } of outcomes) {
      const branches = engineFor(dataset.isData).skimBranches(skim.name);
      const place = join(folder, "skims", `${skimFolders.get(skim.name)}`, `${datasetFolders.get(dataset.name)}`);
      for (const outcome of files.filter(({ records }) => records.length > 0)) {
        await joinSkim(join(place, skimFileName(outcome.file, skim)), outcome, { skim, branches, partsOf, signal });
      }
    }
  }
}
