import { UserError } from "../../io/errors.js";
import type { Analysis } from "../analysis.js";
import type { Outline, ParamValue } from "../outline.js";
import { type DatasetSource, datasetSources, type InputOptions } from "./datasets.js";
import { duplicatesWithin, findDuplicates } from "./duplicates.js";
import { enginesOf } from "./engines.js";
import { type OpenFiles, withOpenFiles } from "./open-files.js";
import type { PlannedDataset, RunPlan, Unit } from "./run-plan.js";
import {
  demandReadableFile,
  reasonFor,
  type SurveyContext,
  type SurveyedDataset,
  type SurveyedFile,
  surveyDataset,
} from "./survey.js";
import { surveyWarnings, unmatchedTriggers } from "./survey-warnings.js";

export interface PlanOptions extends InputOptions {
  /** Read at most this many events of each dataset. */
  readonly maxEvents?: number;
  readonly params?: Readonly<Record<string, ParamValue>>;
  readonly study?: boolean;
  readonly skipBadFiles?: boolean;
  /** With `skipBadFiles`: the files that failed in an earlier pass, by path, with the reasons. */
  readonly knownBadFiles?: ReadonlyMap<string, string>;
  readonly signal?: AbortSignal;
  readonly openFiles?: OpenFiles;
}

/** The first step of a run: opens and checks every file, finds duplicates, and splits the work into units. */
export async function planRun(analysis: Analysis, options: PlanOptions): Promise<RunPlan> {
  const { outline } = analysis;
  const { study = false, params = {}, maxEvents, signal } = options;
  const sources = datasetSources(analysis, options);
  return withOpenFiles(options.openFiles, async (openFiles) => {
    const badFiles = options.skipBadFiles ? new Map(options.knownBadFiles) : undefined;
    const context = { outline, engineFor: enginesOf(analysis, { study, params }), openFiles, badFiles, signal };
    for (;;) {
      const surveyed = await surveyAll(sourcesToOpen(sources, outline), context);
      const chosen = surveyed.filter(({ source }) => source.isChosen);
      demandReadableFile(chosen);
      await demandTriggers(chosen, sources, context);
      const stops = new Map(surveyed.flatMap(({ files }) => entriesToRead(files, maxEvents)));
      const search = outline.deduplicate ? await findDuplicates(surveyed, stops, context) : undefined;
      if (search && search.badFiles.size > 0) {
        for (const [path, error] of search.badFiles) badFiles?.set(path, reasonFor(error));
        continue;
      }
      const datasets = chosen.map(plannedDataset);
      return {
        setup: { study, params, datasets: datasets.map(({ name, isData, lumiMask }) => ({ name, isData, lumiMask })) },
        datasets,
        units: splitIntoUnits(chosen, stops, search?.bitmaps),
        maxEvents,
        warnings: chosen.flatMap((dataset) => surveyWarnings(dataset, outline.deduplicate && dataset.source.isData)),
      };
    }
  });
}

/** A dataset loses the same duplicates in a subset as in a full run, so the data that comes before it is indexed too. */
function sourcesToOpen(sources: readonly DatasetSource[], { deduplicate }: Outline): DatasetSource[] {
  const lastChosenData = deduplicate ? sources.findLastIndex(({ isChosen, isData }) => isChosen && isData) : -1;
  return sources.filter(({ isChosen, isData }, i) => isChosen || (isData && i < lastChosenData));
}

async function surveyAll(sources: readonly DatasetSource[], context: SurveyContext): Promise<SurveyedDataset[]> {
  const surveyed: SurveyedDataset[] = [];
  for (const source of sources) {
    try {
      surveyed.push(await surveyDataset(source, context));
    } catch (error) {
      if (source.isChosen || !(error instanceof UserError)) throw error;
      throw new UserError(`${error.message} (dataset ${source.name} is read to find the duplicates in later ones)`);
    }
  }
  return surveyed;
}

/** A pattern that only datasets outside the subset have is no misspelling, so those are asked before it is refused. */
async function demandTriggers(
  chosen: readonly SurveyedDataset[],
  sources: readonly DatasetSource[],
  context: SurveyContext,
): Promise<void> {
  let unmatched = unmatchedTriggers(chosen);
  for (const source of sources.filter(({ isChosen }) => !isChosen)) {
    if (unmatched.length === 0) return;
    const other = await surveyDataset(source, { ...context, badFiles: new Map() }).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
    });
    unmatched = unmatched.filter((pattern) => !other?.files.some(({ triggers }) => triggers.get(pattern)));
  }
  if (unmatched.length === 0) return;
  const patterns = unmatched.map((pattern) => `"${pattern}"`).join(" or ");
  throw new UserError(`no trigger matches ${patterns} in any file; \`selgen inspect FILE\` lists the branches`);
}

/** The files that are reached, each with the entry at which reading stops. */
function entriesToRead(files: readonly SurveyedFile[], maxEvents = Number.POSITIVE_INFINITY): [SurveyedFile, number][] {
  const stops: [SurveyedFile, number][] = [];
  let left = maxEvents;
  for (const file of files) {
    const { entries } = file.planned;
    if (left > 0 || entries === 0) stops.push([file, Math.min(entries, left)]);
    if (entries > left) break;
    left -= entries;
  }
  return stops;
}

function plannedDataset({ source, lumiMask, files, skippedFiles }: SurveyedDataset): PlannedDataset {
  const { name, isData, xsec, sumw } = source;
  return { name, isData, lumiMask, xsec, sumw, files: files.map(({ planned }) => planned), skippedFiles };
}

function splitIntoUnits(
  datasets: readonly SurveyedDataset[],
  stops: ReadonlyMap<SurveyedFile, number>,
  bitmaps: ReadonlyMap<SurveyedFile, Uint8Array> = new Map(),
): Unit[] {
  const units: Unit[] = [];
  for (const { source, files } of datasets) {
    for (const file of files) {
      const end = stops.get(file);
      if (end === undefined) continue;
      const { position, path, identity } = file.planned;
      const common = { dataset: source.name, file: position, path, tree: source.tree, identity };
      const bitmap = bitmaps.get(file);
      const starts = file.boundaries.filter((entry, i) => i === 0 || entry < end);
      for (const [i, start] of starts.entries()) {
        const stop = starts.at(i + 1) ?? end;
        units.push({
          index: units.length,
          ...common,
          start,
          stop,
          duplicates: bitmap && duplicatesWithin(bitmap, start, stop),
        });
      }
    }
  }
  return units;
}
