import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { UserError } from "../io/errors.js";
import { selgenVersion } from "../io/package-files.js";
import { removeAbandonedScratch, scratchPath, withCleanup } from "../io/scratch-paths.js";
import { OWN_ENTRIES } from "../project/own-entries.js";
import type { Analysis } from "../runtime/analysis.js";
import { type PlanOptions, planRun } from "../runtime/run/plan.js";
import type { RunPlan, Unit } from "../runtime/run/run-plan.js";
import { digestOf } from "./files.js";
import { renderJobScript, type ScriptOptions } from "./script.js";
import { type Disabled, type Manifest, SERIES_FORMAT, SeriesPaths, seriesFileText } from "./series.js";
import { eventsIn, splitIntoJobs } from "./split.js";

export interface SetupOptions extends PlanOptions, ScriptOptions, Pick<Manifest, "batchSize" | "parallel"> {
  readonly jobs: number;
  readonly warn: (message: string) => void;
}

interface Contents {
  readonly manifest: Manifest;
  readonly bundle: Uint8Array;
  readonly script: string;
  readonly plan: RunPlan;
  readonly jobs: readonly (readonly Unit[])[];
}

/** Freezes an analysis and its share-out into `folder`. The series appears whole or not at all. */
export async function setUpSeries(
  folder: string,
  built: { readonly analysis: Analysis; readonly bundle: string },
  options: SetupOptions,
): Promise<Manifest> {
  refuseExisting(folder);
  const script = await renderJobScript(options);
  const bundle = readFileSync(built.bundle);
  const plan = await planRun(built.analysis, options);
  for (const warning of plan.warnings) options.warn(warning);
  if (plan.units.length === 0) throw new UserError("there is no file to read, so there are no jobs");
  const jobs = splitIntoJobs(plan.units, options.jobs);
  if (jobs.length < options.jobs) {
    options.warn(`the files can be split into only ${jobs.length}, so there are not ${options.jobs} jobs`);
  }
  const manifest: Manifest = {
    format: SERIES_FORMAT,
    id: randomBytes(6).toString("hex"),
    analysis: built.analysis.outline.name,
    selgen: selgenVersion,
    entries: OWN_ENTRIES,
    bundleDigest: digestOf(bundle),
    backend: options.backend,
    threads: options.threads,
    batchSize: options.batchSize,
    parallel: options.parallel,
    jobs: jobs.map((units) => ({ datasets: [...new Set(units.map((unit) => unit.dataset))], events: eventsIn(units) })),
  };
  await publish(folder, { manifest, bundle, script, plan, jobs });
  return manifest;
}

function refuseExisting(folder: string): void {
  const { root } = SeriesPaths.within(folder);
  if (existsSync(root))
    throw new UserError(`${folder} already holds a series. Choose another folder, or remove ${root}.`);
}

function publish(folder: string, contents: Contents): Promise<void> {
  mkdirSync(folder, { recursive: true });
  removeAbandonedScratch(folder);
  const staging = scratchPath(folder);
  const discard = (): void => rmSync(staging, { recursive: true, force: true });
  return withCleanup(discard, async () => {
    writeContents(new SeriesPaths(staging), contents);
    try {
      renameSync(staging, SeriesPaths.within(folder).root);
    } catch (error) {
      refuseExisting(folder);
      throw error;
    }
  });
}

function writeContents(paths: SeriesPaths, { manifest, bundle, script, plan, jobs }: Contents): void {
  for (const name of ["batches", "jobs", "logs"] as const) mkdirSync(paths.subfolder(name), { recursive: true });
  writeFileSync(paths.file("series.json"), seriesFileText(manifest));
  writeFileSync(paths.file("analysis.mjs"), bundle);
  writeFileSync(paths.file("job.sh"), script, { mode: 0o777 });
  writeFileSync(paths.file("setup.json"), seriesFileText(plan.setup));
  writeFileSync(paths.file("plan.json"), seriesFileText({ ...plan, setup: undefined, units: undefined }));
  writeFileSync(paths.file("disabled.json"), seriesFileText({ jobs: [], datasets: [] } satisfies Disabled));
  for (const [position, units] of jobs.entries()) {
    mkdirSync(paths.job(position + 1));
    writeFileSync(paths.units(position + 1), seriesFileText({ units }));
  }
}
