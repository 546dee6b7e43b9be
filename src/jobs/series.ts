import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { UserError } from "../io/errors.js";
import { loadBundle } from "../project/bundle.js";
import { type Entries, relinked } from "../project/own-entries.js";
import { boolean, fields, listOf, number, oneOf, optional, type Shape, text } from "../results/shape.js";
import { readStoredJson } from "../results/stored-json.js";
import type { Analysis } from "../runtime/analysis.js";
import type { RunPlan, RunSetup, Unit } from "../runtime/run/run-plan.js";
import { BACKEND_NAMES, type BackendName } from "./backends/backend.js";
import { digestOfFile } from "./files.js";

/** Of the whole folder: every file in it, and the jobs' outputs. */
export const SERIES_FORMAT = 1;

/** `series.json`, which never changes after set-up. */
export interface Manifest {
  readonly format: typeof SERIES_FORMAT;
  /** Random, so that two series never take each other's jobs or outputs for their own. */
  readonly id: string;
  readonly analysis: string;
  readonly selgen: string;
  /** Of the selgen that set it up. */
  readonly entries: Entries;
  readonly bundleDigest: string;
  readonly backend: BackendName;
  readonly threads: number;
  readonly batchSize?: number;
  /** How many jobs of one submission may run at once. */
  readonly parallel?: number;
  /** The job numbered n is at n - 1. */
  readonly jobs: readonly JobSummary[];
}

export interface JobSummary {
  readonly datasets: readonly string[];
  readonly events: number;
}

export interface Disabled {
  readonly jobs: readonly number[];
  readonly datasets: readonly string[];
}

/** One submission of one job: a task of a batch. */
export interface Try {
  readonly job: number;
  readonly batch: number;
  readonly task: number;
}

export interface Series {
  /** As the user gave it. Merged results go here. */
  readonly folder: string;
  readonly paths: SeriesPaths;
  readonly manifest: Manifest;
}

/** Where everything lies below a series' own subfolder. */
export class SeriesPaths {
  constructor(readonly root: string) {}

  static within(folder: string): SeriesPaths {
    return new SeriesPaths(resolve(folder, "series"));
  }

  file(name: "series.json" | "analysis.mjs" | "job.sh" | "plan.json" | "setup.json" | "disabled.json"): string {
    return join(this.root, name);
  }

  subfolder(name: "batches" | "jobs" | "local" | "lock" | "logs"): string {
    return join(this.root, name);
  }

  batch(batch: number, kind: "json" | "verdict"): string {
    return join(this.subfolder("batches"), `${batch}.${kind}`);
  }

  job(job: number): string {
    return join(this.subfolder("jobs"), String(job));
  }

  units(job: number): string {
    return join(this.job(job), "units.json");
  }

  try({ job, batch }: Try, kind: "output" | "skims" | "checked" | "failure"): string {
    return join(this.job(job), `batch-${batch}.${kind}`);
  }

  /** A back end adds the task's number and `.log`. */
  logPrefix(batch: number): string {
    return join(this.subfolder("logs"), `${batch}-`);
  }

  log({ batch, task }: Try): string {
    return `${this.logPrefix(batch)}${task}.log`;
  }
}

export function readSeriesFile<T>(path: string, shapes: Readonly<Record<string, Shape>>): Promise<T> {
  return readStoredJson(path, { description: "part of a job series", version: SERIES_FORMAT, shape: fields(shapes) });
}

export function seriesFileText(content: object): string {
  return `${JSON.stringify({ format: SERIES_FORMAT, ...content })}\n`;
}

export async function openSeries(folder: string): Promise<Series> {
  const paths = SeriesPaths.within(folder);
  if (!existsSync(paths.file("series.json"))) {
    throw new UserError(`${folder} holds no job series; \`selgen jobs setup\` makes one`);
  }
  const manifest = await readSeriesFile<Manifest>(paths.file("series.json"), {
    id: text,
    analysis: text,
    selgen: text,
    entries: fields({ selgen: text, "selgen/runtime/v1": text }),
    bundleDigest: text,
    backend: oneOf(...BACKEND_NAMES),
    threads: number,
    batchSize: optional(number),
    parallel: optional(number),
    jobs: listOf(fields({ datasets: listOf(text), events: number })),
  });
  return { folder, paths, manifest };
}

export async function loadFrozenAnalysis({ paths, manifest }: Series): Promise<Analysis> {
  const bundle = paths.file("analysis.mjs");
  if ((await digestOfFile(bundle)) !== manifest.bundleDigest) {
    throw new UserError(`${bundle} has changed since the series was set up; set up a new one`);
  }
  return loadBundle(await relinked(bundle, manifest.entries));
}

export function readRunSetup({ paths }: Series): Promise<RunSetup> {
  return readSeriesFile(paths.file("setup.json"), { study: boolean, datasets: listOf(fields({ name: text })) });
}

/** The units are kept with their jobs. */
export function readPlan({ paths }: Series): Promise<Omit<RunPlan, "setup" | "units">> {
  const dataset = fields({ name: text, files: listOf(fields({ path: text, entries: number })) });
  return readSeriesFile(paths.file("plan.json"), { datasets: listOf(dataset), warnings: listOf(text) });
}

export async function readUnits({ paths }: Series, job: number): Promise<Unit[]> {
  const unit = fields({ index: number, dataset: text, path: text, identity: text, start: number, stop: number });
  return (await readSeriesFile<{ units: Unit[] }>(paths.units(job), { units: listOf(unit) })).units;
}

export function readDisabled({ paths }: Series): Promise<Disabled> {
  return readSeriesFile(paths.file("disabled.json"), { jobs: listOf(number), datasets: listOf(text) });
}
