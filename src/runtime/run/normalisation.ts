import { UserError } from "../../io/errors.js";
import type { DatasetOutline } from "../outline.js";
import type { PlannedDataset, PlannedFile } from "./run-plan.js";
import type { UnitRecord } from "./totals.js";
import { GEN_WEIGHT, sumOf, UNIT_WEIGHT, type WeightSum } from "./weight-sums.js";

/** A file with the units of it that were run, in the order of their entries. */
export interface FileOutcome {
  readonly file: PlannedFile;
  readonly records: readonly UnitRecord[];
  readonly entriesRead: number;
}

export function total<T>(items: readonly T[], amount: (item: T) => number): number {
  return items.reduce((sum, item) => sum + amount(item), 0);
}

export function needsWeightSums({ xsec, sumw }: Pick<DatasetOutline, "xsec" | "sumw">): boolean {
  return xsec !== undefined && sumw === undefined;
}

/** Refuses, before the first event, a file whose sum of `weight` is neither stored nor to be had from its events. */
export function demandWeightSum(dataset: string, file: PlannedFile, weight: string): void {
  if (file.skimEvidence === undefined || sumOf(file.sums, weight) !== undefined) return;
  const wanted = weight === UNIT_WEIGHT ? "the number of events" : `the sum of the generator weight ${weight}`;
  throw new UserError(
    `${file.path} is a skim (${file.skimEvidence}) and does not hold ${wanted} from before the skim. ` +
      `Give that sum for all files of dataset ${dataset} with \`sumw N\`.`,
  );
}

/** The sums before any skim that belong to the entries that were read. A file read in part gives that part of them. */
export function sumsBehind({ file, records, entriesRead }: FileOutcome): WeightSum[] {
  if (records.length === 0) return [];
  const share = entriesRead === file.entries ? 1 : entriesRead / file.entries;
  const sums = new Map(file.sums.map(({ weight, sum }) => [weight, sum * share]));
  if (file.skimEvidence === undefined) {
    for (const { weight } of records[0].sums.filter(({ weight }) => !sums.has(weight))) {
      sums.set(
        weight,
        total(records, (record) => sumOf(record.sums, weight) ?? Number.NaN),
      );
    }
  }
  return [...sums].filter(([, sum]) => Number.isFinite(sum)).map(([weight, sum]) => ({ weight, sum }));
}

/** The divisor in xsec × luminosity / sumw, reduced to the part of the input that was read. */
export function normalisationOf(
  dataset: PlannedDataset,
  outcomes: readonly FileOutcome[],
  weight: string,
): { sumw: number; from: "given" | "files" | "events" } | undefined {
  if (dataset.xsec === undefined) return undefined;
  if (dataset.sumw !== undefined) {
    const entries = total(outcomes, ({ file }) => file.entries);
    const read = total(outcomes, ({ entriesRead }) => entriesRead);
    return { sumw: read === entries ? dataset.sumw : dataset.sumw * (read / entries), from: "given" };
  }
  const isStored = outcomes.every(({ file }) => sumOf(file.sums, weight) !== undefined);
  const sumw = total(outcomes, (outcome) => sumOf(sumsBehind(outcome), weight) ?? 0);
  return { sumw, from: isStored ? "files" : "events" };
}

export function ignoredGenWeightWarning(dataset: string): string {
  return (
    `dataset ${dataset} has an xsec and its files have ${GEN_WEIGHT}, which no weight uses, so every event counts alike. ` +
    `Add \`weight generator: ${GEN_WEIGHT}\`.`
  );
}
