import { UserError } from "../io/errors.js";
import { writeFolderAside } from "../io/write-aside.js";
import { finishRun } from "../project/finish-run.js";
import { skimsInUse } from "../project/run-analysis.js";
import { writeOutput } from "../project/write-output.js";
import type { Results } from "../results/format.js";
import type { RunPlan } from "../runtime/run/run-plan.js";
import { Totals } from "../runtime/run/totals.js";
import { readJobOutput } from "./output.js";
import { describeJobs } from "./selection.js";
import { loadFrozenAnalysis, readPlan, readRunSetup, type Series } from "./series.js";
import { JOB_STATES, type JobStatus, type SeriesStatus } from "./status.js";

export interface MergeOptions {
  /** Merge the jobs that are ok although others are not. */
  readonly force?: boolean;
  readonly report?: boolean;
  readonly warn: (message: string) => void;
}

/** Adds the jobs' outputs, one at a time, and writes to the series' folder what a local run would. */
export async function mergeSeries(series: Series, status: SeriesStatus, options: MergeOptions): Promise<Results> {
  const jobs = jobsToMerge(status.jobs, options.force === true);
  const analysis = await loadFrozenAnalysis(series);
  const stored = await readPlan(series);
  const datasets = stored.datasets.filter(({ name }) => !status.disabled.datasets.includes(name));
  const totals = new Totals();
  const skimFolders: string[] = [];
  const releases = new Set<string>();
  for (const last of jobs.flatMap((job) => job.tries.slice(-1))) {
    const output = await readJobOutput(series, last);
    totals.merge(output.totals);
    releases.add(output.header.selgen);
    const folder = series.paths.try(last, "skims");
    for (const { index } of output.totals.units) skimFolders[index] = folder;
  }
  const mixing = releases.size > 1 ? [mixedReleasesWarning(releases)] : [];
  const warnings = [...stored.warnings, ...mixing];
  const plan: RunPlan = { ...stored, setup: await readRunSetup(series), datasets, warnings, units: [] };
  const fill = async (staging: string): Promise<Results> => {
    const skims = { partsOf: (unit: number): string => skimFolders[unit], folder: staging };
    const results = markPartial(await finishRun(analysis, plan, totals, { skims }), status);
    await writeOutput(results, staging, options);
    return results;
  };
  return writeFolderAside(series.folder, fill, {
    keep: skimsInUse(stored.datasets, series.folder),
    warn: options.warn,
  });
}

function mixedReleasesWarning(releases: ReadonlySet<string>): string {
  const names = [...releases].sort().join(" and ");
  return `the jobs ran under selgen ${names}; should a correction lie between them, \`selgen jobs retry DIR all\` runs all anew`;
}

function jobsToMerge(all: readonly JobStatus[], force: boolean): JobStatus[] {
  const enabled = all.filter((job) => !job.isDisabled);
  const ok = enabled.filter((job) => job.state === "ok");
  if (ok.length > 0 && (force || ok.length === enabled.length)) return ok;
  const obstacles = JOB_STATES.filter((state) => state !== "ok").flatMap((state) => {
    const jobs = enabled.filter((job) => job.state === state);
    const cause = state === "failed" && jobs.length > 0 ? ` (job ${jobs[0].job}: ${jobs[0].cause})` : "";
    return jobs.length > 0 ? [`  ${state}: ${describeJobs(jobs)}${cause}`] : [];
  });
  const remedy = "Wait for them or retry them; --force merges the others as partial results.";
  if (ok.length > 0) throw new UserError(["cannot merge while a job is not ok", ...obstacles, remedy].join("\n"));
  throw new UserError(["cannot merge, as no enabled job is ok", ...obstacles].join("\n"));
}

/** Missing entries are noticed without this; missing datasets, and jobs over files with no events, are not. */
function markPartial(results: Results, { jobs, disabled }: SeriesStatus): Results {
  const isWanted = (job: JobStatus): boolean => job.datasets.some((name) => !disabled.datasets.includes(name));
  const missing = jobs.filter((job) => isWanted(job) && (job.isDisabled || job.state !== "ok"));
  const reasons = [
    ...(missing.length > 0 ? [`merged without ${describeJobs(missing)}`] : []),
    ...disabled.datasets.map((name) => `dataset ${name} is disabled`),
    ...(results.partial === undefined ? [] : [results.partial]),
  ];
  return reasons.length === 0 ? results : { ...results, partial: reasons.join("; ") };
}
