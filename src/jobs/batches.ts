import { existsSync } from "node:fs";
import { UserError } from "../io/errors.js";
import { listOf, number } from "../results/shape.js";
import { createOnce, readIfPresent } from "./files.js";
import { readSeriesFile, type Series, seriesFileText } from "./series.js";

/**
 * Whether a batch counts as submitted. It is decided once, by whoever comes first: the submitting command or a job
 * that starts accepts it, and a later command that finds no trace of it withdraws it. The jobs of a withdrawn batch do
 * nothing if they start after all, so a command may die at any point without a job running twice.
 */
export type Verdict = "accepted" | "withdrawn";

/** Jobs that are submitted together. It is recorded before the batch system hears of it. */
export interface Batch {
  /** From 1, without gaps. */
  readonly number: number;
  /** By task. */
  readonly jobs: readonly number[];
  readonly verdict?: Verdict;
}

/** The name under which the batch system knows a batch. */
export function batchName({ manifest }: Series, batch: number): string {
  return `selgen-${manifest.id}-${batch}`;
}

export async function readBatch({ paths }: Series, batch: number): Promise<Batch> {
  const { jobs } = await readSeriesFile<Pick<Batch, "jobs">>(paths.batch(batch, "json"), { jobs: listOf(number) });
  return { number: batch, jobs, verdict: readIfPresent(paths.batch(batch, "verdict")) as Verdict | undefined };
}

export async function readBatches(series: Series): Promise<Batch[]> {
  const batches: Batch[] = [];
  while (existsSync(series.paths.batch(batches.length + 1, "json")))
    batches.push(await readBatch(series, batches.length + 1));
  return batches;
}

/** Fails if another command took that number, and so may have submitted these jobs, despite the lock. */
export function recordBatch(series: Series, batch: number, jobs: readonly number[]): void {
  if (createOnce(series.paths.batch(batch, "json"), seriesFileText({ jobs }))) return;
  throw new UserError(`another command is submitting jobs of ${series.folder}; try again`);
}

/** Gives the verdict that stands, which is `proposed` unless there was one already. */
export function decideBatch({ paths }: Series, batch: number, proposed: Verdict): Verdict {
  const path = paths.batch(batch, "verdict");
  if (!existsSync(path) && createOnce(path, proposed)) return proposed;
  return readIfPresent(path) === "accepted" ? "accepted" : "withdrawn";
}
