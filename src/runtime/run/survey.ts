import { BadFileError, UserError } from "../../io/errors.js";
import type { EventFile } from "../../io/event-file.js";
import { expandLocations } from "../../io/locations.js";
import type { Engine } from "../engine-types.js";
import type { Outline } from "../outline.js";
import type { DatasetSource } from "./datasets.js";
import { lumiBranchesOf } from "./event-filter.js";
import { type LumiRanges, readLumiMask } from "./lumi-mask.js";
import { demandWeightSum, needsWeightSums } from "./normalisation.js";
import type { OpenFiles } from "./open-files.js";
import { inOrder } from "./promises.js";
import type { PlannedFile, SkippedFile } from "./run-plan.js";
import { unitBoundaries } from "./unit-boundaries.js";
import { GEN_WEIGHT, generatorWeightOf, hasNumber, readStoredSums } from "./weight-sums.js";

/** The little that planning keeps of a file, so that thousands of them fit. */
export interface SurveyedFile {
  readonly planned: PlannedFile;
  readonly boundaries: readonly number[];
  /** Whether each trigger pattern matches a branch. */
  readonly triggers: ReadonlyMap<string, boolean>;
  readonly defaulted: readonly string[];
  readonly ignoresGenWeight: boolean;
}

export interface SurveyedDataset {
  readonly source: DatasetSource;
  readonly lumiMask?: LumiRanges;
  readonly files: readonly SurveyedFile[];
  readonly skippedFiles: readonly SkippedFile[];
  readonly warnings: readonly string[];
}

export interface SurveyContext {
  readonly outline: Outline;
  readonly engineFor: (isData: boolean) => Engine;
  readonly openFiles: OpenFiles;
  /** Present when bad files are skipped: those already known to be bad, by path, with the reasons. */
  readonly badFiles?: ReadonlyMap<string, string>;
  readonly signal?: AbortSignal;
}

/** Opens and binds each file of a dataset, so that faults show before the first event. */
export async function surveyDataset(source: DatasetSource, context: SurveyContext): Promise<SurveyedDataset> {
  const lumiMask = source.lumimask === undefined ? undefined : await readLumiMask(source.lumimask);
  const { locations, warnings } = await expandLocations(source.files, source.folder);
  const files: SurveyedFile[] = [];
  const skippedFiles: SkippedFile[] = [];
  for await (const found of inOrder(locations, (path, position) => surveyOrSkip(path, position, source, context))) {
    context.signal?.throwIfAborted();
    if ("reason" in found) skippedFiles.push(found);
    else files.push(found);
  }
  return { source, lumiMask, files, skippedFiles, warnings };
}

async function surveyOrSkip(
  path: string,
  position: number,
  source: DatasetSource,
  context: SurveyContext,
): Promise<SurveyedFile | SkippedFile> {
  const known = context.badFiles?.get(path);
  if (known !== undefined) return { path, reason: known };
  try {
    return await context.openFiles.use(path, source.tree, (file) => surveyFile(file, path, position, source, context));
  } catch (error) {
    if (context.badFiles && error instanceof BadFileError) return { path, reason: reasonFor(error) };
    throw error;
  }
}

async function surveyFile(
  file: EventFile,
  path: string,
  position: number,
  source: DatasetSource,
  { outline, engineFor }: SurveyContext,
): Promise<SurveyedFile> {
  const binding = engineFor(source.isData).bind(path, file.schema);
  if (source.lumimask !== undefined) lumiBranchesOf(file);
  const stored = needsWeightSums(source) || outline.skims.length > 0 ? await readStoredSums(file) : { sums: [] };
  const planned = { position, path, identity: file.identity, entries: file.entries, ...stored };
  if (needsWeightSums(source)) demandWeightSum(source.name, planned, generatorWeightOf(outline));
  return {
    planned,
    boundaries: unitBoundaries(file),
    triggers: new Map([...binding.triggers].map(([pattern, branches]) => [pattern, branches.length > 0])),
    defaulted: binding.defaulted,
    ignoresGenWeight: hasNumber(file.schema, GEN_WEIGHT) && !binding.branches.includes(GEN_WEIGHT),
  };
}

/** The error's message without the file's name. */
export function reasonFor({ file, message }: BadFileError): string {
  return message.slice(file.length).replace(/^[,:] /, "");
}

/** A run that skipped everything would look like a selection that nothing passes. */
export function demandReadableFile(datasets: readonly SurveyedDataset[]): void {
  if (datasets.some(({ files }) => files.length > 0)) return;
  const [first] = datasets.flatMap(({ skippedFiles }) => skippedFiles);
  throw new UserError(first ? `no file can be read. ${first.path}: ${first.reason}` : "the datasets name no files");
}
