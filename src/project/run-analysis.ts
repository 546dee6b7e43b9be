import { existsSync, realpathSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { writeFolderAside } from "../io/write-aside.js";
import type { Results } from "../results/format.js";
import type { Analysis } from "../runtime/analysis.js";
import { addReading, type Measures, noMeasures } from "../runtime/run/measures.js";
import { type OpenEvents, OpenFiles } from "../runtime/run/open-files.js";
import { type PlanOptions, planRun } from "../runtime/run/plan.js";
import type { RunPlan, Unit } from "../runtime/run/run-plan.js";
import { runUnits, type UnitOptions } from "../runtime/run/run-units.js";
import { reasonFor } from "../runtime/run/survey.js";
import type { Totals } from "../runtime/run/totals.js";
import { fileKey } from "../runtime/run/unit-queue.js";
import { finishRun } from "./finish-run.js";
import { writeOutput } from "./write-output.js";

export interface AnalysisRunOptions
  extends Omit<PlanOptions, "knownBadFiles">,
    Pick<UnitOptions, "threads" | "batchSize" | "profile" | "onProgress" | "onNotice"> {
  /** The folder to write. Without it, nothing is written and no skim is saved. */
  readonly output?: string;
  readonly report?: boolean;
  /** Takes the place of `openEvents`. Workers cannot call it, so the run stays on this thread. */
  readonly open?: OpenEvents;
}

interface RunOutcome {
  readonly results: Results;
  readonly measures: Measures;
}

/** A whole run on this machine: plans, runs the units, finishes and writes. */
export async function runAnalysis(analysis: Analysis, options: AnalysisRunOptions): Promise<RunOutcome> {
  const openFiles = options.openFiles ?? new OpenFiles(options.open);
  const measures = noMeasures();
  const inner = { ...options, openFiles, measures, threads: options.open ? 1 : options.threads };
  try {
    const plan = await planRun(analysis, inner);
    const results =
      options.output === undefined
        ? await finishRun(analysis, ...(await runPlan(analysis, plan, inner)))
        : await runIntoFolder(analysis, plan, options.output, inner);
    addReading(measures.reading, openFiles.takeReading());
    return { results, measures };
  } finally {
    if (!options.openFiles) await openFiles.close();
  }
}

function runIntoFolder(
  analysis: Analysis,
  plan: RunPlan,
  output: string,
  options: AnalysisRunOptions,
): Promise<Results> {
  const { signal, onNotice } = options;
  const fill = async (staging: string): Promise<Results> => {
    const skimParts = join(staging, "skim-parts");
    const ran = await runPlan(analysis, plan, { ...options, skimParts });
    const results = await finishRun(analysis, ...ran, { skims: { partsOf: () => skimParts, folder: staging }, signal });
    await rm(skimParts, { recursive: true, force: true });
    await writeOutput(results, staging, options);
    signal?.throwIfAborted();
    return results;
  };
  return writeFolderAside(output, fill, { keep: skimsInUse(plan.datasets, output), warn: onNotice });
}

/** A run into the folder that its input was skimmed to must leave that skim there: all of it, whatever part is read. */
export function skimsInUse(
  datasets: readonly { readonly files: readonly { readonly path: string }[] }[],
  output: string,
): (file: string) => boolean {
  let inputs: string[] | undefined;
  const verdicts = new Map<string, boolean>();
  return (file) => {
    const skim = /^skims\/[^/]+\//.exec(file)?.[0];
    if (skim === undefined) return false;
    inputs ??= datasets.flatMap(({ files }) => files.map(({ path }) => realPath(path)));
    const prefix = join(realPath(join(output, skim)), "/");
    verdicts.set(skim, verdicts.get(skim) ?? inputs.some((input) => input.startsWith(prefix)));
    return verdicts.get(skim) === true;
  };
}

function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

/**
 * A file that turns out bad is planned away, as if it had been bad from the start. That may change the work on other
 * files, where their events were its duplicates or lay past the limit on events; only then is the work done again.
 */
async function runPlan(
  analysis: Analysis,
  firstPlan: RunPlan,
  options: PlanOptions & UnitOptions,
): Promise<[RunPlan, Totals]> {
  const knownBadFiles = new Map<string, string>();
  for (let plan = firstPlan; ; ) {
    const failed = new Map<string, number>();
    const onBadFile: UnitOptions["onBadFile"] = options.skipBadFiles
      ? (unit, error) => {
          // The first fault in the file is the one recorded, whichever thread is quickest.
          if (unit.start > (failed.get(fileKey(unit)) ?? unit.start)) return;
          failed.set(fileKey(unit), unit.start);
          knownBadFiles.set(unit.path, reasonFor(error));
        }
      : undefined;
    const totals = await runUnits(analysis, plan.setup, plan.units, { ...options, onBadFile });
    if (failed.size === 0) return [plan, totals];
    const done = plan.units.filter((unit) => !failed.has(fileKey(unit)));
    plan = await planRun(analysis, { ...options, knownBadFiles });
    if (isSameWork(done, plan.units)) return [plan, totals];
  }
}

function isSameWork(done: readonly Unit[], wanted: readonly Unit[]): boolean {
  const work = (unit: Unit): string => JSON.stringify({ ...unit, index: 0 });
  return done.length === wanted.length && done.every((unit, i) => work(unit) === work(wanted[i]));
}
