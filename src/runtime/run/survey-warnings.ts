import { ignoredGenWeightWarning } from "./normalisation.js";
import type { SurveyedDataset, SurveyedFile } from "./survey.js";

/** The trigger patterns in use that match a branch in none of the files. */
export function unmatchedTriggers(datasets: readonly SurveyedDataset[]): string[] {
  const files = datasets.flatMap((dataset) => dataset.files);
  const patterns = new Set(files.flatMap(({ triggers }) => [...triggers.keys()]));
  return [...patterns].filter((pattern) => !files.some(({ triggers }) => triggers.get(pattern)));
}

export function surveyWarnings(dataset: SurveyedDataset, deduplicates: boolean): string[] {
  const { source, files, skippedFiles } = dataset;
  const warnings = [...dataset.warnings];
  for (const { path, reason } of skippedFiles) warnings.push(`skipped ${path}: ${reason}`);
  if (skippedFiles.length > 0 && source.sumw !== undefined) {
    warnings.push(`dataset ${source.name}: its yields are too low if the given sumw includes the skipped files`);
  }
  if (skippedFiles.length > 0 && source.isData) {
    warnings.push(`dataset ${source.name}: the luminosity is not reduced for the skipped files of data`);
  }
  if (source.xsec !== undefined && files.some(({ ignoresGenWeight }) => ignoresGenWeight)) {
    warnings.push(ignoredGenWeightWarning(source.name));
  }
  const absentTriggers = ({ triggers }: SurveyedFile): string[] =>
    [...triggers.keys()].filter((key) => !triggers.get(key));
  for (const [pattern, lacking] of filesBy(files, absentTriggers)) {
    warnings.push(`no trigger matches "${pattern}" in ${describe(lacking, dataset)}, so it has not fired there`);
  }
  for (const [branch, lacking] of filesBy(files, ({ defaulted }) => defaulted)) {
    warnings.push(`${branch} is absent from ${describe(lacking, dataset)}, so its default is used there`);
  }
  for (const [, [first, ...copies]] of deduplicates ? [] : filesBy(files, identityUnlessEmpty)) {
    if (copies.length === 0) continue;
    warnings.push(`${first.planned.path} has a copy in ${describe(copies, dataset)}, and both are counted`);
  }
  return warnings;
}

function identityUnlessEmpty({ planned }: SurveyedFile): string[] {
  return planned.entries === 0 ? [] : [planned.identity];
}

function filesBy(
  files: readonly SurveyedFile[],
  keysOf: (file: SurveyedFile) => readonly string[],
): Map<string, SurveyedFile[]> {
  const groups = new Map<string, SurveyedFile[]>();
  for (const file of files) {
    for (const key of keysOf(file)) {
      const group = groups.get(key) ?? [];
      group.push(file);
      groups.set(key, group);
    }
  }
  return groups;
}

function describe(some: readonly SurveyedFile[], { source, files }: SurveyedDataset): string {
  const { path } = some[0].planned;
  return some.length === 1 ? path : `${some.length} of the ${files.length} files of ${source.name}, such as ${path}`;
}
